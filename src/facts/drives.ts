import type { Disk, Host } from "../model/records.generated.ts";
import { remembering, rememberingLast } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { formatBytes } from "../util/units.ts";
import { dataDrivesOf } from "./data_way.ts";
import { type Fact, fact, FAULTS, type HostFacts, type Item, itemsOf, type Scalar, TUNING } from "./fact.ts";
import { isAlikeIn } from "./likeness.ts";

const sizeInWords = remembering((bytes: number) => formatBytes(bytes));

function describeDisk({ size_bytes, scheduler, read_ahead_bytes, queue_requests, serial }: Disk): string {
  return [
    sizeInWords(Number(size_bytes)),
    scheduler,
    known(read_ahead_bytes) && `read-ahead ${sizeInWords(read_ahead_bytes)}`,
    known(queue_requests) && `queue ${queue_requests}`,
    serial && `serial ${serial}`,
  ].filter(Boolean).join(", ");
}

/** Optical drives, and volumes that come and go with containers. */
const PASSING_DEVICE = /^(?:sr|fd|nbd|rbd)\d/;
/** A management controller's virtual media, and memory sticks. */
const PASSING_MODEL = /virtual (?:cd|floppy|hdisk|media)|usb|flash drive/i;

/** The like drives of a host, and of the next, are judged and named once. */
const isPassingModel = rememberingLast((vendor: Disk["vendor"], model: Disk["model"]) =>
  PASSING_MODEL.test(`${vendor} ${model}`)
);
const describeModel = rememberingLast((model: string | undefined, bytes: Disk["size_bytes"]) =>
  `${model} ${formatBytes(bytes)}`
);

function isPassing({ device_name, vendor, model }: Disk): boolean {
  return PASSING_DEVICE.test(device_name) || isPassingModel(vendor, model);
}

/** Undefined where the sizes were not recorded, as in MLPerf Storage's files. */
const drivesOf = rememberingLast(({ disks }: Host) =>
  disks?.some(({ size_bytes }) => known(size_bytes))
    ? disks.filter((disk) => (disk.kind ?? "disk") === "disk" && disk.size_bytes && !isPassing(disk))
    : undefined
);

function isRunningArray({ raid_level, size_bytes }: Disk): boolean {
  return Boolean(raid_level && size_bytes);
}

function modelOf({ model, device_name }: Disk): string | undefined {
  return model ?? (/^(?:x?vd|pmem|dasd)/.test(device_name) ? "virtual disk" : undefined);
}

/** The devices whose queues are tuned, each with the model or RAID level among which it is compared. */
const queuesOf = rememberingLast((host: Host) => {
  const layers = (host.disks ?? []).filter(({ kind, size_bytes }) => (kind === "md" || kind === "dm") && size_bytes);
  return [...drivesOf(host) ?? [], ...layers].map((disk) => ({
    disk,
    kind: modelOf(disk) ?? disk.raid_level ?? /^(?:nvme|sd|dm|md)/.exec(disk.device_name)?.[0] ?? "disk",
  }));
});

function eachQueue(
  valueOf: (disk: Disk) => Scalar | null | undefined,
): (host: Host) => { kind: string; value: Scalar | null | undefined }[] {
  return (host) => queuesOf(host).map(({ disk, kind }) => ({ kind, value: valueOf(disk) }));
}

const COUNT_THEM = {
  compare: "equal",
  rule: "hardware",
  remedy: "Look in the kernel's log for a drive that has failed or is missing.",
} as const;
/** A change to one drive's queue shows under that drive's name. */
const QUEUE = {
  compare: "as-a-set",
  rule: "host-settings",
  inChanges: "never",
  remedy: "Tune the drives' queues the same way on every host, as with a udev rule.",
} as const;

/** A cloud attaches these as pods ask for them. */
const CLOUD_VOLUME =
  /Elastic Block Store|^nvme_card-pd|^PersistentDisk|^Virtual Disk|MSFT NVMe Accelerator|^BlockVolume|Cloud Elastic Block/;
/** Makers round a size such as 4 TB in their own ways. */
const SAME_SIZE_SHARE = 0.98;

function describeDrive(drive: Disk): string {
  return describeModel(modelOf(drive) ?? "unknown model", drive.size_bytes);
}

const UNCOMPARED = { inChanges: "never", compare: "never" } as const;

const dataDrives = fact({
  name: "data.drives",
  since: "1.2.0",
  about: "The drives under the data, by model and size",
  of: (host) => dataDrivesOf(host)?.map(describeDrive),
  ...UNCOMPARED,
});

const dataFirmware = fact({
  name: "data.drive_firmware",
  since: "1.2.0",
  about: "The firmware of those",
  of: (host) => dataDrivesOf(host)?.map(({ firmware }) => firmware),
  ...UNCOMPARED,
});

const driveSizes = fact({
  name: "drive.sizes",
  since: "1.2.0",
  about: "The sizes of the drives that are not a cloud's volumes",
  unit: "bytes",
  of: (host) =>
    drivesOf(host)?.filter(({ model }) => !CLOUD_VOLUME.test(model ?? "")).map((
      { device_name, rotational, size_bytes },
    ) => ({
      kind: rotational ? "HDD" : /^[a-z]{2}/.exec(device_name)?.[0],
      value: Number(size_bytes),
    })),
  ...UNCOMPARED,
});

/** Other drives are harmless if none is missing, and they are off the data's way or could stand in for the usual ones. */
function hasHarmlessDrives(own: HostFacts, usual: HostFacts): boolean {
  const [sizes, wanted] = [own, usual].map((facts) => itemsOf(facts, driveSizes).toSorted(byKindAndSize));
  if (own.has(dataDrives) && usual.has(dataDrives)) {
    return isAlikeIn(dataDrives, own, usual) && sizes.length >= wanted.length;
  }
  return sizes.length === wanted.length &&
    wanted.every(({ kind, value }, at) =>
      sizes[at].kind === kind && Number(sizes[at].value) >= Number(value) * SAME_SIZE_SHARE
    );
}

function byKindAndSize(a: Item, b: Item): number {
  return (a.kind ?? "").localeCompare(b.kind ?? "") || Number(a.value) - Number(b.value);
}

export const driveModels = fact({
  name: "drive.models",
  about: "The drives, by model and size",
  of: (host) => drivesOf(host)?.map(describeDrive),
  ...COUNT_THEM,
  isHarmless: hasHarmlessDrives,
});

/** The model of a drive on a fabric is often only its target's software, such as `Linux`. */
export const driveSummary = fact({
  name: "drive.summary",
  since: "1.2.0",
  about: "The drives by model and size, and those on a fabric by transport and target",
  of: (host) =>
    drivesOf(host)?.map((drive) =>
      drive.transport
        ? `${drive.transport} ${formatBytes(drive.size_bytes)} from ${drive.target ?? "an unknown target"}`
        : describeDrive(drive)
    ),
  inChanges: "never",
  compare: "never",
});

export const driveCount = fact({
  name: "drive.count",
  about: "How many drives there are",
  of: (host) => drivesOf(host)?.length,
  tolerance: 0,
  ...COUNT_THEM,
  explainedBy: [driveModels],
  isHarmless: hasHarmlessDrives,
});

const driveScheduler = fact({
  name: "drive.scheduler",
  about: "The I/O scheduler of each kind of drive",
  of: eachQueue(({ scheduler }) => scheduler),
  ...QUEUE,
});

function faultOfArray({ device_name, raid_missing, raid_action, raid_state }: Disk): string[] {
  const states = [
    raid_state && `is ${raid_state}`,
    raid_missing && `is degraded, lacking ${counted(raid_missing, "member")}`,
    raid_action && !["idle", "frozen"].includes(raid_action) && `is busy with a ${raid_action}`,
  ].filter(Boolean);
  return states.length > 0 ? [`${device_name} ${states.join(" and ")}`] : [];
}

const raidFaults = fact({
  name: "raid.faults",
  about: "Software RAID that is degraded, not running, or busy with a resync or a check",
  of: ({ disks }) =>
    disks?.filter((disk) => disk.raid_missing || disk.raid_action || disk.raid_state).flatMap(faultOfArray),
  ...FAULTS,
  remedy: "Replace any failed or missing member, and wait until /proc/mdstat shows the array active and idle.",
});

export const DRIVE_FACTS: Fact[] = [
  driveModels,
  driveCount,
  driveSummary,
  driveSizes,
  dataDrives,
  dataFirmware,
  fact({
    name: "data.sector_bytes",
    since: "1.2.0",
    about: "The sector size of the drives under the data",
    unit: "bytes",
    of: (host) => dataDrivesOf(host)?.map(({ sector_bytes }) => sector_bytes),
    inChanges: "never",
    compare: "as-a-set",
    rule: "hardware",
    remedy: "Give the drives the same sector size. `nvme format --lbaf` does that, and erases them.",
  }),
  fact({
    name: "drive.firmware",
    about: "The drives' firmware, compared within one model",
    of: (host) => drivesOf(host)?.map(({ model, firmware }) => ({ kind: model ?? undefined, value: firmware })),
    compare: "as-a-set",
    rule: "firmware",
    remedy: "Bring every drive of this model to the same firmware.",
    isHarmless: (own, usual) =>
      isAlikeIn(dataFirmware, own, usual) || !own.has(dataFirmware) || !usual.has(dataFirmware),
  }),
  driveScheduler,
  fact({
    name: "drive.read_ahead",
    about: "The read-ahead of each kind of drive",
    unit: "bytes",
    of: eachQueue(({ read_ahead_bytes }) => read_ahead_bytes),
    ...QUEUE,
  }),
  fact({
    name: "drive.queue",
    about: "The requests that each kind of drive may queue",
    of: eachQueue(({ queue_requests }) => queue_requests),
    ...QUEUE,
    // Each scheduler has its own default.
    explainedBy: [driveScheduler],
  }),
  raidFaults,
  fact({
    name: "raid.levels",
    about: "The software RAID arrays that are running, by level",
    of: (host) => drivesOf(host) && host.disks?.filter(isRunningArray).map(({ raid_level }) => raid_level),
    compare: "equal",
    rule: "host-settings",
    remedy: "Assemble the same arrays on every host.",
    explainedBy: [driveCount, raidFaults],
  }),
  fact({
    name: "nvme.io_policy",
    about: "How NVMe spreads I/O over its paths",
    of: ({ nvme }) => nvme?.io_policies.join(", "),
    compare: "equal",
    ...TUNING,
    setBy: /^nvme_core\./,
  }),
  fact({
    name: "nvme.faults",
    about: "NVMe controllers that are not live, and paths that their target has closed",
    of: ({ nvme }) => nvme && Object.entries(nvme.dead_paths).map(([name, state]) => `${name} is ${state}`),
    ...FAULTS,
    remedy: "Check the drive, or the network between the host and that target.",
  }),
  fact({
    name: "disk *",
    about: "A block device's size, queue and serial number",
    of: ({ disks }) =>
      disks?.filter(({ kind, size_bytes }) => kind !== "loop" && known(size_bytes))
        .map((disk) => ({ name: disk.device_name, value: describeDisk(disk) })),
    inChanges: "only",
    compare: "never",
  }),
];
