import { isAccelerator } from "../model/device_kinds.ts";
import type { PciGroup } from "../model/records.generated.ts";
import { parseAerTotal, parseLinkRate, parseLinkWidth } from "../procfs/pci.ts";
import { extremes, mapLimited, sumKnown, withoutUnknown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import type { KernelFiles } from "./kernel_files.ts";
import { readDriver } from "./network.ts";

export const PCI_DEVICES = "/sys/bus/pci/devices";
const ADDRESS = /^[0-9a-f]{4,}:[0-9a-f]{2}:[0-9a-f]{2}\.[0-7]$/;

/** The class of each function on the bus, by address. Throws if there is no bus. */
export function readPciClasses(files: KernelFiles): Map<string, string> {
  return new Map(
    files.list(PCI_DEVICES).sort().map((address) => [address, files.valueNow(`${PCI_DEVICES}/${address}/class`) ?? ""]),
  );
}

function roleOf(pciClass: string, vendorId: () => string | undefined): PciGroup["role"] | undefined {
  if (/^0x(?:02|0c06)/.test(pciClass)) return "card";
  if (pciClass.startsWith("0x0108")) return "drive";
  if (/^0x010[47]/.test(pciClass)) return "controller";
  return /^0x(?:03|12)/.test(pciClass) && isAccelerator({ pci_class: pciClass, vendor_id: vendorId() })
    ? "gpu"
    : undefined;
}

interface PciFunction {
  role: PciGroup["role"];
  directory: string;
}

/** A captured tree may lack the bus, and still have the devices behind its interfaces and drives. */
function findFunctions(files: KernelFiles, classes: ReadonlyMap<string, string>): Map<string, PciFunction> {
  const found = new Map<string, PciFunction>();
  for (const [address, pciClass] of classes) {
    const directory = `${PCI_DEVICES}/${address}`, role = roleOf(pciClass, () => files.valueNow(`${directory}/vendor`));
    if (role) found.set(address, { role, directory });
  }
  for (
    const [kind, role] of files.isLive ? [] : [["net", "card"], ["infiniband", "card"], ["nvme", "drive"]] as const
  ) {
    for (const name of files.names(`/sys/class/${kind}`)) {
      const directory = `/sys/class/${kind}/${name}/device`, address = files.linkName(directory) ?? name;
      if (!found.has(address) && files.exists(`${directory}/current_link_width`)) {
        found.set(address, {
          role,
          directory,
        });
      }
    }
  }
  return found;
}

/** The devices that matter to I/O, with like ones taken together, which keeps a large host's record small. */
export async function readPci(
  files: KernelFiles,
  classes: ReadonlyMap<string, string>,
): Promise<PciGroup[] | undefined> {
  const functions = [...findFunctions(files, classes)].filter(([, { directory }]) =>
    !files.exists(`${directory}/physfn`)
  );
  if (classes.size + functions.length === 0) return undefined;
  const links = new Map<string, Promise<Link>>();
  const described = await mapLimited(functions, 8, async ([address, { role, directory }]) => {
    const path = await Promise.all(
      linksAbove(files, address, directory).map(([name, place]) => {
        if (!links.has(name)) links.set(name, readLink(files, place));
        return links.get(name) as Promise<Link>;
      }),
    );
    return { address, group: describe(files, role, directory, path) };
  });
  return Array.from(
    Map.groupBy(described, ({ group }) => JSON.stringify(group)).values(),
    (alike) => ({ ...alike[0].group, addresses: alike.map(({ address }) => address) }),
  );
}

interface Link {
  lanes?: number | null;
  speed?: number | null;
}

/** The device's own directory, and then each bridge's on the way to the CPU. The narrow link may be any of them. */
function linksAbove(files: KernelFiles, address: string, directory: string): [address: string, directory: string][] {
  const bridges = (files.link(`${PCI_DEVICES}/${address}`) ?? "").split("/").filter((step) => ADDRESS.test(step)).slice(
    0,
    -1,
  ).reverse();
  return [
    [address, directory],
    ...bridges.map((bridge, at): [string, string] => [bridge, directory + "/..".repeat(at + 1)]),
  ];
}

/** Reading these wakes a suspended device, and so can wait. */
async function readLink(files: KernelFiles, directory: string): Promise<Link> {
  if (!files.exists(`${directory}/current_link_width`)) return {};
  const [lanes, speed] = await Promise.all([
    files.value(`${directory}/current_link_width`, parseLinkWidth),
    files.value(`${directory}/current_link_speed`, parseLinkRate),
  ]);
  return { lanes, speed };
}

function describe(
  files: KernelFiles,
  role: PciGroup["role"],
  directory: string,
  path: Link[],
): Omit<PciGroup, "addresses"> {
  const [vendor, device] = ["vendor", "device"].map((name) =>
    files.valueNow(`${directory}/${name}`)?.replace(/^0x/, "")
  );
  const [own] = path, hasSpeed = role !== "gpu" && known(own.speed);
  const errors = own.lanes === undefined && !files.exists(`${directory}/aer_dev_fatal`)
    ? []
    : ["fatal", "nonfatal"].map((kind) => files.valueNow(`${directory}/aer_dev_${kind}`, parseAerTotal));
  return {
    role,
    id: vendor && device ? `${vendor}:${device}` : null,
    ...withoutUnknown({
      driver: readDriver(files, directory),
      lanes: own.lanes && extremes(path.map(({ lanes }) => lanes)).min,
      max_lanes: own.lanes && files.valueNow(`${directory}/max_link_width`, parseLinkWidth),
      speed_gts: hasSpeed ? extremes(path.map(({ speed }) => speed)).min : null,
      max_speed_gts: hasSpeed ? files.valueNow(`${directory}/max_link_speed`, parseLinkRate) : null,
      iommu: files.exists(`${directory}/iommu_group`) ? files.valueNow(`${directory}/iommu_group/type`) : "none",
      uncorrected_errors: sumKnown(errors),
    }),
  };
}
