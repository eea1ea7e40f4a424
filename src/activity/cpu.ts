import { CPU_STATES } from "../model/counter_names.ts";
import type { BusiestCpu, CpuTimes } from "../model/records.generated.ts";
import { extremes, sumKnown } from "../util/collections.ts";
import { growth, known } from "../util/counter.ts";
import { ratio } from "../util/units.ts";
import type { CpuActivity } from "./types.ts";

/** Guest time is left out, as user and nice include it. */
const STATES = CPU_STATES.slice(0, 8);

export function diffCpu(before: CpuTimes | null | undefined, after: CpuTimes | null | undefined): CpuActivity {
  // iowait, idle and steal can step back a little; that is neither a wrap nor a reboot.
  const spent = STATES.map((state) =>
    known(before?.[state]) && known(after?.[state]) ? growth(before[state], after[state]) ?? 0 : null
  );
  const total = sumKnown(spent);
  const [user, nice, system, idle, iowait, irq, softirq, steal] = spent;
  return {
    busy_percent: ratio(sumKnown([user, nice, system, irq, softirq, steal]), total, 100),
    user_percent: ratio(user, total, 100),
    nice_percent: ratio(nice, total, 100),
    system_percent: ratio(system, total, 100),
    idle_percent: ratio(idle, total, 100),
    iowait_percent: ratio(iowait, total, 100),
    irq_percent: ratio(irq, total, 100),
    softirq_percent: ratio(softirq, total, 100),
    steal_percent: ratio(steal, total, 100),
  };
}

/** The largest share that any CPU spent in interrupts. */
export function mostInInterrupts(
  before: Map<number, CpuTimes>,
  after: Map<number, CpuTimes>,
  seconds: number,
): number | null {
  const ticks = Array.from(
    after,
    ([id, { irq, softirq }]) => sumKnown([growth(before.get(id)?.irq, irq), growth(before.get(id)?.softirq, softirq)]),
  );
  // A tick is a hundredth of a second.
  return ratio(extremes(ticks).max, seconds);
}

/** Among the CPUs that were online at both times. */
export function busiestCpu(before: Map<number, CpuTimes>, after: Map<number, CpuTimes>): BusiestCpu {
  let busiest: BusiestCpu = { id: null, percent: null };
  for (const [id, times] of after) {
    const percent = diffCpu(before.get(id), times).busy_percent;
    if (known(percent) && percent > (busiest.percent ?? -1)) busiest = { id, percent };
  }
  return busiest;
}
