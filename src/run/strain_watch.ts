import { mostInInterrupts } from "../activity/cpu.ts";
import { ownBytes } from "../activity/samples.ts";
import { withoutNil } from "../activity/strain.ts";
import { CgroupWatch } from "../host/cgroup_watch.ts";
import type { Counters } from "../host/counter_reader.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import type { Host, Sample } from "../model/records.generated.ts";
import type { ProcessTree } from "../process/process_tree.ts";
import { NeighbourWatch } from "../process/neighbour_watch.ts";
import { TaskWatch } from "../process/task_watch.ts";
import { maxBy } from "../util/collections.ts";
import { KIB, MIB } from "../util/units.ts";

/** From this load on, it is worth knowing who else uses the CPUs. */
const BUSY_PERCENT = 70;
/** Limits can be set on a cgroup after the benchmark has joined it. */
const REREAD_LIMITS_MS = 10_000;

/** Adds to a sample what its counters alone do not show of the strain on a host. */
export class StrainWatch {
  readonly #tasks: TaskWatch;
  readonly #neighbours: NeighbourWatch;
  #cgroup?: CgroupWatch;
  #cgroupMs = 0;

  constructor(readonly files: KernelFiles, readonly host: Host, readonly tree: ProcessTree | undefined) {
    this.#tasks = new TaskWatch(files);
    this.#neighbours = new NeighbourWatch(files, host.cpu.num_logical_cores ?? 1);
    this.#followCgroup("self");
  }

  look(sample: Sample, before: Counters, after: Counters): Partial<Sample> {
    const seconds = sample.elapsed_seconds, descendants = [...this.tree?.descendants ?? []];
    const interrupts = mostInInterrupts(before.perCpu, after.perCpu, seconds),
      limits = this.#cgroup?.look(before, after, seconds);
    this.#followCgroup(maxBy(descendants, ({ activeSample, pid }) => activeSample + pid / 1e7)?.pid ?? "self");
    const counted = { ...limits, ...withoutNil({ interrupt_percent: (interrupts ?? 0) >= 10 && interrupts }) };
    if (!this.tree) return counted;
    const own = ownBytes(sample);
    const hasOthersIo = own > 0 && (sample.data_read_bytes ?? 0) + (sample.data_write_bytes ?? 0) > own * 1.2 + MIB;
    const isBusy = hasOthersIo || (sample.cpu_percent ?? 0) >= BUSY_PERCENT;
    return {
      ...counted,
      ...this.#tasks.look(descendants, seconds, own < KIB),
      ...isBusy && descendants.length > 0 && this.#neighbours.look(descendants, hasOthersIo),
    };
  }

  /** The benchmark may be in another cgroup than the sampler. */
  #followCgroup(pid: number | "self"): void {
    const membership = this.files.valueNow(`/proc/${pid}/cgroup`), now = performance.now();
    if (!membership || (membership === this.#cgroup?.membership && now - this.#cgroupMs < REREAD_LIMITS_MS)) return;
    [this.#cgroup, this.#cgroupMs] = [new CgroupWatch(this.files, membership, this.host), now];
  }
}
