import { covering } from "../activity/counted.ts";
import type { Compared } from "../activity/totals.ts";
import type { Expectations } from "../model/records.generated.ts";
import { maxBy, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";

/** How much more than the expected writes the counters may have seen. A mirror's disks see each byte twice. */
const MOST_TIMES = { device: 2.3, network: 1.3, mount: 1.3 };

/**
 * MLPerf Storage's snapshots have no mounts, so no counter is known to cover the data. But counters that saw a run write
 * its checkpoints are on the way to them, and must see it read them back.
 */
export function withReadsCovered<T extends Compared>(
  compared: readonly T[],
  expected: Expectations,
  enough: number,
): readonly T[] {
  const writes = compared.map(({ activity }) => activity.evidence.write), stated = expected.write_bytes;
  const isUntied = writes.every(({ blind_spot, can_confirm, is_shared }) => blind_spot && can_confirm && is_shared);
  if (!stated || !expected.read_bytes || !isUntied || !compared.every(({ activity }) => activity.complete)) {
    return compared;
  }
  // A host that wrote next to nothing may have chosen other counters by chance.
  const main = maxBy(writes, ({ bytes }) => bytes ?? 0);
  const seen = sumOf(writes.filter(({ basis }) => basis === main?.basis), "bytes");
  if (!main || seen < stated * enough || seen > stated * MOST_TIMES[main.basis]) return compared;
  return compared.map((host) => {
    const { evidence, totals } = host.activity, [disks, links] = [totals.disk_read_bytes, totals.network_rx_bytes];
    const [bytes, others] = main.basis === "device" ? [disks, links] : [links, disks];
    if (!known(bytes)) return host;
    const read = evidence.read.basis === main.basis
      ? { ...evidence.read, blind_spot: null, elsewhere_bytes: evidence.read.elsewhere_bytes + (others ?? 0) }
      : { ...covering(bytes, main.source, main.basis), is_shared: true, elsewhere_bytes: others ?? 0 };
    // Enough bytes on the other counters are as good as they were.
    const isOnOthers = (others ?? 0) > Math.max(bytes, (expected.read_bytes ?? 0) / compared.length / 2);
    return isOnOthers ? host : { ...host, activity: { ...host.activity, evidence: { ...evidence, read } } };
  });
}
