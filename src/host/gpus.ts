import type { Gpu } from "../model/records.generated.ts";
import { integer, keyedLines } from "../procfs/text.ts";
import { withoutUnknown } from "../util/collections.ts";
import { NotSupportedError } from "../util/errors.ts";
import type { KernelFiles } from "./kernel_files.ts";
import { readDriver } from "./network.ts";
import { PCI_DEVICES } from "./pci.ts";

const NVIDIA = "/proc/driver/nvidia";
/** Display controllers and processing accelerators. */
const GPU_CLASS = /^0x(?:03|12)/;

const VENDORS = new Map([
  ["0x10de", "NVIDIA"],
  ["0x1002", "AMD"],
  ["0x8086", "Intel"],
  ["0x1da3", "Habana"],
  ["0x19e5", "Huawei"],
  ["0x1a03", "ASPEED"],
  ["0x102b", "Matrox"],
]);

export function readGpus(files: KernelFiles, classes: ReadonlyMap<string, string> | undefined): Promise<Gpu[]> {
  const driven = files.names(`${NVIDIA}/gpus`);
  if (!classes && driven.length === 0) throw new NotSupportedError(`${PCI_DEVICES}: no such file or directory`);
  const onBus = [...classes ?? []].filter(([, pciClass]) => GPU_CLASS.test(pciClass)).map(([address]) => address);
  return Promise.all(
    [...new Set([...onBus, ...driven])].sort().map(async (address) => {
      const directory = `${PCI_DEVICES}/${address}`, vendorId = files.valueNow(`${directory}/vendor`);
      const [information, version] = driven.includes(address)
        ? await Promise.all([
          files.value(`${NVIDIA}/gpus/${address}/information`, keyedLines),
          files.value(`${NVIDIA}/version`),
        ])
        : [];
      return withoutUnknown({
        pci_address: address,
        pci_class: files.valueNow(`${directory}/class`),
        vendor_id: vendorId,
        device_id: files.valueNow(`${directory}/device`),
        vendor: driven.includes(address) ? "NVIDIA" : VENDORS.get(vendorId ?? ""),
        model: information?.get("Model"),
        driver: readDriver(files, directory),
        driver_version: /\s(\d+\.\d+(?:\.\d+)?)(?:\s|$)/.exec(version ?? "")?.[1],
        numa_node: files.valueNow(`${directory}/numa_node`, (node) => integer(node, "a node")),
      });
    }),
  );
}
