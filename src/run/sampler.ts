import { busiestCpu } from "../activity/cpu.ts";
import { sampleBetween } from "../activity/samples.ts";
import { CounterReader } from "../host/counter_reader.ts";
import { KernelFiles } from "../host/kernel_files.ts";
import type { Host, Sample } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { sleep } from "../util/deadline.ts";
import { round } from "../util/units.ts";

/** One reading of a sampler. The first has no sample, and says that sampling has begun. */
export interface Tick {
  uptimeSeconds: number | null;
  sample?: Sample;
}

/** Samples on a fixed schedule until `stop` aborts, and once more then. A turn that was missed is not made up for. */
export async function* sampleHost(
  host: Host,
  root: string | undefined,
  seconds: number,
  stop: AbortSignal,
): AsyncGenerator<Tick> {
  const reader = new CounterReader(new KernelFiles({ root }), host), stepMs = seconds * 1000;
  const started = performance.now(), first = await reader.read();
  yield { uptimeSeconds: first.uptimeSeconds };
  for (let previous = first, turn = 1, isLast = false; !isLast;) {
    await sleep(started + turn * stepMs - performance.now(), stop).catch(() => {});
    isLast = stop.aborted;
    const current = await reader.read(), sample = sampleBetween(previous, current, 0);
    const busy = busiestCpu(previous.perCpu, current.perCpu).percent;
    if (sample && known(busy)) sample.busiest_cpu_percent = round(busy, 1);
    if (sample) previous = current;
    yield { uptimeSeconds: current.uptimeSeconds, sample };
    turn = Math.max(turn + 1, Math.ceil((performance.now() - started) / stepMs));
  }
}
