import type { Sample } from "../model/records.generated.ts";
import { withoutUnknown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { round } from "../util/units.ts";
import { diffHost } from "./diff_host.ts";
import type { Reading } from "./reading.ts";

/** What a host did between two readings, as a sample that ends at `atSeconds`; none if no time passed. */
export function sampleBetween(before: Reading, after: Reading, atSeconds: number): Sample | undefined {
  const { elapsed_seconds, totals, evidence, cpu } = diffHost(before, after);
  if (!elapsed_seconds) return undefined;
  const isCovered = !evidence.read.blind_spot;
  return withoutUnknown({
    host: after.hostname,
    at_seconds: round(atSeconds, 2),
    elapsed_seconds,
    disk_read_bytes: totals.disk_read_bytes,
    disk_write_bytes: totals.disk_write_bytes,
    data_read_bytes: isCovered ? evidence.read.bytes : null,
    data_write_bytes: isCovered ? evidence.write.bytes : null,
    network_rx_bytes: totals.network_rx_bytes,
    network_tx_bytes: totals.network_tx_bytes,
    rdma_rx_bytes: totals.rdma_rx_bytes,
    rdma_tx_bytes: totals.rdma_tx_bytes,
    cpu_percent: known(cpu.busy_percent) ? round(cpu.busy_percent, 1) : null,
    iowait_percent: known(cpu.iowait_percent) ? round(cpu.iowait_percent, 1) : null,
    cached_bytes: after.cachedBytes,
    dirty_bytes: after.dirtyBytes,
  });
}
