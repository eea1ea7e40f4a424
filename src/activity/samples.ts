import type { Sample } from "../model/records.generated.ts";
import { withoutUnknown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { round } from "../util/units.ts";
import { diffHost } from "./diff_host.ts";
import type { SeenPlaces } from "./evidence.ts";
import type { Reading } from "./reading.ts";
import { grownOver, strainBetween } from "./strain.ts";
import type { HostActivity } from "./types.ts";

/** What the benchmark's own processes moved. A read counts once, whether it was seen asked for or fetched. */
export function ownBytes({ asked_read_bytes, fetched_read_bytes, asked_write_bytes }: Sample): number {
  return Math.max(asked_read_bytes ?? 0, fetched_read_bytes ?? 0) + (asked_write_bytes ?? 0);
}

/** What a host did between two readings, as a sample that ends at `atSeconds`; none if no time passed. */
export function sampleBetween(
  before: Reading,
  after: Reading,
  atSeconds: number,
  seen?: SeenPlaces,
): Sample | undefined {
  return sampleOf(before, after, diffHost(before, after, seen), atSeconds);
}

/** The same, where the difference has been worked out. */
export function sampleOf(before: Reading, after: Reading, moved: HostActivity, atSeconds: number): Sample | undefined {
  const { elapsed_seconds, totals, evidence, cpu } = moved;
  if (!elapsed_seconds) return undefined;

  return withoutUnknown({
    host: after.hostname,
    at_seconds: round(atSeconds, 2),
    elapsed_seconds,
    disk_read_bytes: totals.disk_read_bytes,
    disk_write_bytes: totals.disk_write_bytes,
    data_read_bytes: evidence.read.blind_spot ? null : evidence.read.bytes,
    data_write_bytes: evidence.write.blind_spot ? null : evidence.write.bytes,
    asked_read_bytes: evidence.read.asked_bytes,
    asked_write_bytes: evidence.write.asked_bytes,
    network_rx_bytes: totals.network_rx_bytes,
    network_tx_bytes: totals.network_tx_bytes,
    rdma_rx_bytes: totals.rdma_rx_bytes,
    rdma_tx_bytes: totals.rdma_tx_bytes,
    nfs_requests: grownOver(before.nfs, after.nfs, (mount) => mount.mount_point, (mount) => mount.total_ops),
    cpu_percent: known(cpu.busy_percent) ? round(cpu.busy_percent, 1) : null,
    iowait_percent: known(cpu.iowait_percent) ? round(cpu.iowait_percent, 1) : null,
    cached_bytes: after.cachedBytes,
    dirty_bytes: after.dirtyBytes,
    ...strainBetween(before, after, moved),
  });
}
