import { interfaceKindByName } from "../model/device_kinds.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { InterfaceKind, NetworkInterface } from "../model/records.generated.ts";
import { parseLinkSpeed } from "../procfs/sysfs.ts";
import { fields, integer } from "../procfs/text.ts";
import { mapLimited, withoutUnknown } from "../util/collections.ts";
import { attempt } from "../util/errors.ts";
import type { KernelFiles } from "./kernel_files.ts";

const NET = "/sys/class/net";
const ARPHRD_INFINIBAND = "32", ARPHRD_LOOPBACK = "772";

/** Adds to the rows of /proc/net/dev what each interface is. Without those rows, sysfs still lists the interfaces. */
export async function describeInterfaces(
  files: KernelFiles,
  rows: NetworkInterface[] | undefined,
): Promise<NetworkInterface[] | undefined> {
  const listed = rows ?? files.names(NET).filter((name) => name !== "bonding_masters").sort(naturalCompare)
    .map((name): NetworkInterface => ({ interface_name: name }));
  if (!rows && listed.length === 0) return undefined;
  const assigned = Map.groupBy(files.isLive && attempt(Deno.networkInterfaces) || [], ({ name }) => name.split(":")[0]);
  const described = await mapLimited(listed, 8, async (row): Promise<NetworkInterface> => {
    const name = row.interface_name, own = assigned.get(name);
    const attributes = await readAttributes(files, name);
    // A process that entered a network namespace without mounting sysfs anew sees another namespace's devices there.
    const mac = own?.[0].mac;
    const isForeign = mac && mac !== "00:00:00:00:00:00" && attributes.mac_address?.length === mac.length &&
      attributes.mac_address !== mac;
    return { ...row, ...(isForeign ? {} : attributes), addresses: own?.map(({ cidr }) => cidr) };
  });
  for (const link of described) {
    link.kind ??= interfaceKindByName(link.interface_name);
    if (link.kind !== "bond") continue;
    for (const member of described) {
      if (link.sits_on?.includes(member.interface_name)) member.master ??= link.interface_name;
    }
  }
  return described.map(withoutUnknown);
}

async function readAttributes(files: KernelFiles, name: string): Promise<Partial<NetworkInterface>> {
  const directory = `${NET}/${name}`;
  const entries = files.names(directory);
  if (entries.length === 0) return {};
  const isBond = entries.includes("bonding");
  const kind = kindOf(files, name, entries);
  const [operstate, speed_mbps, bond_mode, members] = await Promise.all([
    files.value(`${directory}/operstate`),
    kind === "loopback" ? null : files.value(`${directory}/speed`, parseLinkSpeed),
    isBond ? files.value(`${directory}/bonding/mode`, (mode) => fields(mode)[0]) : undefined,
    isBond ? files.value(`${directory}/bonding/slaves`, fields) : undefined,
  ]);
  const lower = members ?? entries.filter((entry) => entry.startsWith("lower_")).map((entry) => entry.slice(6));
  // Many cloud and virtual drivers never set the state; the carrier tells.
  const hasCarrier = operstate === "unknown" && await files.value(`${directory}/carrier`) === "1";
  return {
    kind,
    state: hasCarrier ? "up" : operstate,
    speed_mbps,
    mtu: files.valueNow(`${directory}/mtu`, (mtu) => integer(mtu, "bytes")),
    mac_address: kind === "loopback" ? undefined : await files.value(`${directory}/address`),
    driver: entries.includes("device") ? readDriver(files, `${directory}/device`) : undefined,
    master: entries.includes("master") ? files.linkName(`${directory}/master`) : undefined,
    sits_on: lower.length > 0 ? lower.sort(naturalCompare) : undefined,
    bond_mode,
    ...await readBonding(files, directory, entries),
    ipoib_mode: kind === "ipoib" ? files.valueNow(`${directory}/mode`) : undefined,
    is_virtual_function: (entries.includes("device") && files.exists(`${directory}/device/physfn`)) || undefined,
    carrier_losses: kind === "loopback" ? undefined : readCarrierLosses(files, name) || undefined,
  };
}

export function readCarrierLosses(files: KernelFiles, name: string): number | undefined {
  return files.valueNow(`${NET}/${name}/carrier_down_count`, (times) => integer(times, "a count"));
}

async function readBonding(
  files: KernelFiles,
  directory: string,
  entries: string[],
): Promise<Partial<NetworkInterface>> {
  if (entries.includes("bonding")) {
    return {
      bond_hash_policy: await files.value(`${directory}/bonding/xmit_hash_policy`, (policy) => fields(policy)[0]),
    };
  }
  if (!entries.includes("bonding_slave")) return {};
  return {
    member_state: await files.value(`${directory}/bonding_slave/mii_status`),
    member_aggregator: await files.value(`${directory}/bonding_slave/ad_aggregator_id`, (id) => integer(id, "an id")),
  };
}

/** A captured tree may have lost its links, but keeps `uevent`. */
export function readDriver(files: KernelFiles, device: string): string | undefined {
  return files.linkName(`${device}/driver`) ?? /^DRIVER=(.+)/m.exec(files.valueNow(`${device}/uevent`) ?? "")?.[1];
}

function kindOf(files: KernelFiles, name: string, entries: string[]): InterfaceKind {
  const type = files.valueNow(`${NET}/${name}/type`);
  if (type === ARPHRD_LOOPBACK) return "loopback";
  if (entries.includes("bonding")) return "bond";
  if (entries.includes("bridge")) return "bridge";
  if (type === ARPHRD_INFINIBAND) return "ipoib";
  if (entries.includes("device")) return "physical";
  const byName = interfaceKindByName(name);
  if (entries.some((entry) => entry.startsWith("lower_"))) return byName === "bond" ? "bond" : "vlan";
  return files.link(`${NET}/${name}`)?.includes("/virtual/") ? "virtual" : byName;
}
