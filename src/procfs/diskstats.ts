// Format: https://docs.kernel.org/admin-guide/iostats.html
import { DISK_COUNTERS } from "../model/counter_names.ts";
import type { Disk } from "../model/records.generated.ts";
import { fields, integer, malformed, namedCounters, type OnBadLine, rows } from "./text.ts";

/** Partitions had only these before Linux 2.6.25. */
const OLD_PARTITION_COUNTERS = ["reads_completed", "sectors_read", "writes_completed", "sectors_written"] as const;

/** The rows of /proc/diskstats: 7, 14, 18 or 20 columns. Further ones are ignored. */
export function parseDiskstats(text: string, onBadLine?: OnBadLine): Disk[] {
  return rows(text, (line) => {
    const columns = fields(line);
    if (columns.length < 14 && columns.length !== 7) throw malformed("at least 14 columns", line.trim());
    return {
      device_name: columns[2],
      ...namedCounters(columns.length === 7 ? OLD_PARTITION_COUNTERS : DISK_COUNTERS, columns, 3),
      device_number: `${integer(columns[0], "a major number")}:${integer(columns[1], "a minor number")}`,
    };
  }, onBadLine);
}
