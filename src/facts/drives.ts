import type { Disk } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { formatBytes } from "../util/units.ts";
import { type Fact, fact } from "./fact.ts";

function describeDisk({ size_bytes, scheduler, read_ahead_bytes, queue_requests, serial }: Disk): string {
  return [
    formatBytes(size_bytes),
    scheduler,
    known(read_ahead_bytes) && `read-ahead ${formatBytes(read_ahead_bytes)}`,
    known(queue_requests) && `queue ${queue_requests}`,
    serial && `serial ${serial}`,
  ].filter(Boolean).join(", ");
}

export const DRIVE_FACTS: Fact[] = [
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
