import { diskKindByName, diskOfPartition, namespaceOfPath } from "../model/device_kinds.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { Counter, Disk } from "../model/records.generated.ts";
import { parseChoice } from "../procfs/sysfs.ts";
import { counter, integer } from "../procfs/text.ts";
import { mapLimited, withoutUnknown } from "../util/collections.ts";
import { scaleCounter } from "../util/counter.ts";
import { KIB, SECTOR_BYTES } from "../util/units.ts";
import { readFabric } from "./fabric_drives.ts";
import type { KernelFiles } from "./kernel_files.ts";

/** sysfs cannot have a slash in a name, so cciss/c0d0 is cciss!c0d0 there. */
function sysfsName(name: string): string {
  return name.replaceAll("/", "!");
}

function deviceName(name: string): string {
  return name.replaceAll("!", "/");
}

/** Adds to the rows of /proc/diskstats what each device is. `wholeDevices` are the entries of /sys/block. */
export async function describeDisks(files: KernelFiles, rows: Disk[], wholeDevices: string[]): Promise<Disk[]> {
  const whole = new Set(wholeDevices.map(deviceName));
  const names = new Set([...rows.map((row) => row.device_name), ...whole]);
  const paths = Map.groupBy(names, namespaceOfPath);
  const multipathMembers = new Set<string>();
  const disks = await mapLimited(rows, 8, async (row): Promise<Disk> => {
    const name = row.device_name, directory = `/sys/block/${sysfsName(name)}`;
    const parent = whole.has(name) ? undefined : diskOfPartition(name, names);
    if (parent) {
      const size = files.valueNow(`/sys/block/${sysfsName(parent)}/${sysfsName(name)}/size`, parseSize);
      return { ...row, kind: "partition", sits_on: [parent], size_bytes: size };
    }
    const disk: Disk = { ...row, kind: diskKindByName(name), sits_on: paths.get(name) };
    if (!whole.has(name)) return disk;
    disk.size_bytes = files.valueNow(`${directory}/size`, parseSize);
    // Most hosts have many loop and RAM devices that are not in use.
    if (disk.size_bytes === 0) {
      return disk.kind === "md" ? { ...disk, raid_state: stoppedState(files, directory) } : disk;
    }
    const slaves = files.names(`${directory}/slaves`).map(deviceName).sort(naturalCompare);
    if (slaves.length > 0) disk.sits_on = slaves;
    if (slaves.length > 0 && disk.kind === "disk" && !slaves.some(namespaceOfPath)) disk.kind = "stacked";
    if (disk.kind === "dm" && files.valueNow(`${directory}/dm/uuid`)?.startsWith("mpath-")) {
      for (const slave of slaves) multipathMembers.add(slave);
    }
    return { ...disk, ...await readAttributes(files, directory, disk) };
  });
  for (const disk of disks) if (multipathMembers.has(disk.device_name)) disk.kind = "multipath_path";
  return disks.map(withoutUnknown);
}

/** An array that was assembled and not started has no size. A container of Intel's or DDF's arrays never runs. */
function stoppedState(files: KernelFiles, directory: string): string | undefined {
  const hasMembers = files.names(`${directory}/md`).some((name) => name.startsWith("dev-"));
  const isContainer = /^external:(?:imsm|ddf)/.test(files.valueNow(`${directory}/md/metadata_version`) ?? "");
  return hasMembers && !isContainer ? files.valueNow(`${directory}/md/array_state`) : undefined;
}

function parseSize(sectors: string): Counter {
  return scaleCounter(counter(sectors, "sectors"), SECTOR_BYTES);
}

async function readAttributes(
  files: KernelFiles,
  directory: string,
  { kind, device_name }: Disk,
): Promise<Partial<Disk>> {
  function at(path: string, applies = true): Promise<string | undefined> | undefined {
    return applies ? files.value(`${directory}/${path}`) : undefined;
  }
  const isHardware = kind === "disk" || kind === "multipath_path";
  const [vendor, model, serial, label, raid_level, backing_file, rotational, scheduler, readAhead, queue_requests] =
    await Promise.all([
      at("device/vendor", isHardware),
      at("device/model", isHardware),
      isHardware ? readSerial(files, directory) : undefined,
      at("dm/name", kind === "dm"),
      at("md/level", kind === "md"),
      at("loop/backing_file", kind === "loop"),
      at("queue/rotational"),
      files.value(`${directory}/queue/scheduler`, parseChoice),
      files.value(`${directory}/queue/read_ahead_kb`, (size) => integer(size, "kB") * KIB),
      files.value(`${directory}/queue/nr_requests`, (requests) => integer(requests, "requests")),
    ]);
  const isRaid = kind === "md", controller = /^nvme\d+/.exec(device_name)?.[0];
  const [firmware, raid_action, raid_missing] = await Promise.all([
    isHardware ? readFirmware(files, directory, controller) : undefined,
    at("md/sync_action", isRaid),
    isRaid ? files.value(`${directory}/md/degraded`, (members) => integer(members, "members")) : undefined,
  ]);
  return {
    // virtio puts a PCI id here, which is not a name.
    vendor: vendor?.startsWith("0x") ? undefined : vendor,
    model: model ?? (isHardware && controller ? files.valueNow(`/sys/class/nvme/${controller}/model`) : undefined),
    sector_bytes: isHardware
      ? files.valueNow(`${directory}/queue/logical_block_size`, (size) => integer(size, "bytes"))
      : undefined,
    serial,
    firmware,
    ...isHardware && readFabric(files, device_name, directory),
    label,
    raid_level,
    raid_missing,
    raid_action,
    raid_state: isRaid && !raid_action && files.valueNow(`${directory}/md/array_state`) === "inactive"
      ? stoppedState(files, directory)
      : undefined,
    backing_file,
    rotational: rotational === undefined ? undefined : rotational === "1",
    scheduler,
    read_ahead_bytes: Number.isSafeInteger(readAhead) ? readAhead : undefined,
    queue_requests,
    is_uncounted: files.valueNow(`${directory}/queue/iostats`) === "0" || undefined,
  };
}

async function readFirmware(
  files: KernelFiles,
  directory: string,
  controller: string | undefined,
): Promise<string | undefined> {
  const places = [
    `${directory}/device/firmware_rev`,
    `${directory}/device/rev`,
    controller && `/sys/class/nvme/${controller}/firmware_rev`,
  ];
  const path = places.find((each) => each && files.exists(each));
  return path ? await files.value(path) : undefined;
}

async function readSerial(files: KernelFiles, directory: string): Promise<string | undefined> {
  if (files.exists(`${directory}/device/vpd_pg80`)) {
    // SCSI's unit serial number page has a header of four bytes.
    const page = await files.within(`${directory}/device/vpd_pg80`, Deno.readFile).catch(() => undefined);
    const serial = new TextDecoder().decode(page?.subarray(4)).replaceAll("\0", "").trim();
    if (serial) return serial;
  }
  return await files.value(`${directory}/device/serial`) ?? await files.value(`${directory}/serial`);
}
