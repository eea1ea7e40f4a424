// The other processes on a host that is busy.
import { withoutNil } from "../activity/strain.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import { cpuTicks, scanProcesses } from "../host/process_table.ts";
import type { Sample } from "../model/records.generated.ts";
import { parsePidIo } from "../procfs/pid_io.ts";
import { sumOf } from "../util/collections.ts";
import { MIB } from "../util/units.ts";
import type { Descendant } from "./process_tree.ts";
import { listPids } from "./list_numbers.ts";

/** Reading every process is costly, so it may take this share of a core. */
const BUDGET_SHARE = 0.002;
/** The first few looks are free, so that a short run gets names too. */
const FREE_LOOKS = 3;
const MOST_NAMES = 3;

interface Use {
  name: string;
  ticks: number;
  bytes: number;
}

export class NeighbourWatch {
  #uses = new Map<number, Use>();
  #lookedMs = 0;
  #dueMs = 0;
  #looks = 0;
  #figures: Partial<Sample> = {};

  constructor(readonly files: KernelFiles, readonly cpus: number) {}

  /** The latest figures, from a new look if one is due. Call it only while the host is busy. */
  look(descendants: Iterable<Descendant>, wantsIo: boolean): Partial<Sample> {
    const started = performance.now();
    if (started < this.#dueMs) return this.#figures;
    const own = new Set([Deno.pid, ...Array.from(descendants, ({ pid }) => pid)]), earlier = this.#uses;
    const others = scanProcesses(this.files, [...listPids()].filter((pid) => !own.has(pid))).stats.filter((stat) =>
      !stat.isKernelThread
    );
    this.#uses = new Map(others.map((stat) => {
      const io = wantsIo ? this.files.valueNow(`/proc/${stat.pid}/io`, parsePidIo) : undefined;
      return [stat.pid, {
        name: stat.name,
        ticks: cpuTicks(stat),
        bytes: io ? Number(io.read_bytes) + Number(io.write_bytes) : NaN,
      }];
    }));
    const grown = [...this.#uses].flatMap(([pid, { name, ticks, bytes }]) => {
      const was = earlier.get(pid);
      return was?.name === name ? { name, ticks: ticks - was.ticks, bytes: bytes - was.bytes || 0 } : [];
    });
    const seconds = (started - this.#lookedMs) / 1000;
    this.#figures = withoutNil({
      others_cpu_percent: sumOf(grown, "ticks") / seconds / this.cpus,
      others_on_cpu: foremost(grown, "ticks", 10 * seconds),
      others_on_disk: foremost(grown, "bytes", MIB * seconds),
    });
    this.#lookedMs = started;
    this.#dueMs = ++this.#looks < FREE_LOOKS ? 0 : started + (performance.now() - started) / BUDGET_SHARE;
    return this.#figures;
  }
}

function foremost(uses: Use[], key: "ticks" | "bytes", least: number): string {
  const byName = Array.from(
    Map.groupBy(uses, ({ name }) => name),
    ([name, same]) => ({ name, amount: sumOf(same, key) }),
  );
  return byName.filter(({ amount }) => amount >= least).sort((a, b) => b.amount - a.amount).slice(0, MOST_NAMES).map((
    { name },
  ) => name).join(", ");
}
