import type { Gpu } from "../model/records.generated.ts";
import { integer, keyedLines } from "../procfs/text.ts";
import { withoutUnknown } from "../util/collections.ts";
import type { KernelFiles } from "./kernel_files.ts";
import { readDriver } from "./network.ts";

const PCI = "/sys/bus/pci/devices", NVIDIA = "/proc/driver/nvidia";
/** Display controllers and processing accelerators. */
const GPU_CLASS = /^0x(?:03|12)/;

const VENDORS = new Map([
  ["0x10de", "NVIDIA"],
  ["0x1002", "AMD"],
  ["0x8086", "Intel"],
  ["0x1da3", "Habana"],
  ["0x1a03", "ASPEED"],
  ["0x102b", "Matrox"],
]);

export function readGpus(files: KernelFiles): Promise<Gpu[]> {
  const driven = files.names(`${NVIDIA}/gpus`);
  const onBus = (driven.length > 0 ? files.names(PCI) : files.list(PCI))
    .filter((address) => GPU_CLASS.test(files.valueNow(`${PCI}/${address}/class`) ?? ""));
  return Promise.all(
    [...new Set([...onBus, ...driven])].sort().map(async (address) => {
      const directory = `${PCI}/${address}`, vendorId = files.valueNow(`${directory}/vendor`);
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
        driver_version: /\s(\d+\.\d+(?:\.\d+)?)\s/.exec(version ?? "")?.[1],
        numa_node: files.valueNow(`${directory}/numa_node`, (node) => integer(node, "a node")),
      });
    }),
  );
}
