import { SampleHistory } from "../activity/sample_history.ts";
import { Digest } from "../json/digest.ts";
import { encodeJson } from "../json/encode.ts";
import type { Sample, Workload } from "../model/records.generated.ts";
import type { Tick } from "../model/tick.ts";
import { writeAll } from "../store/save_file.ts";
import { finishesWithin } from "../util/deadline.ts";
import { reasonOf } from "../util/errors.ts";
import { round } from "../util/units.ts";

/** While the file system hangs, so much waits in memory; more is dropped. */
const MAX_PENDING_CHARACTERS = 32 << 20;

/** Appends samples to their file as they come, all on one time line that starts with the command. */
export class SampleLog {
  readonly history = new SampleHistory();
  /** The latest that each host has said of the benchmark's processes. */
  readonly workloads = new Map<string, Workload>();
  readonly launchedHosts = new Set<string>();
  /** Of the samples that went to the file; absent until there is one. */
  digest?: Digest;
  fault: string | undefined;
  /** From a host's uptime to the performance clock. The smallest difference seen has the least delay in it. */
  readonly #offsets = new Map<string, number>();
  /** Samples from before the command. They are saved as ending at 0. */
  readonly #idle: Sample[] = [];
  #zeroSeconds: number | undefined;
  #pending = "";
  #writing: Promise<void> | undefined;

  constructor(readonly path: string) {}

  start(): void {
    this.#zeroSeconds = performance.now() / 1000;
    for (const sample of this.#idle) this.#append(sample);
  }

  add(hostname: string, { uptimeSeconds, sample, idle, workload, launchedHosts = [] }: Tick): void {
    const now = performance.now() / 1000, own = uptimeSeconds ?? now;
    const offset = Math.min(this.#offsets.get(hostname) ?? Infinity, now - own);
    this.#offsets.set(hostname, offset);

    if (workload) this.workloads.set(hostname, { ...workload, host: hostname });
    for (const name of launchedHosts) this.launchedHosts.add(name);
    if (idle) this.#idle.push({ ...idle, host: hostname, at_seconds: 0, is_idle: true });
    if (!sample || this.#zeroSeconds === undefined) return;
    this.#append({ ...sample, host: hostname, at_seconds: round(own + offset - this.#zeroSeconds, 2) });
  }

  async finish(): Promise<void> {
    if (this.#writing && !await finishesWithin(this.#writing, 10_000)) {
      this.fault ??= `${this.path} could not be written in time`;
    }
  }

  #append(sample: Sample): void {
    this.history.add(sample);
    if (this.#pending.length > MAX_PENDING_CHARACTERS) {
      return void (this.fault ??= `${this.path} could not be written in time`);
    }
    (this.digest ??= new Digest()).add(sample);
    this.#pending += `${encodeJson(sample)}\n`;
    this.#writing ??= this.#drain();
  }

  async #drain(): Promise<void> {
    try {
      // Closing is what makes NFS send the data, so the file is not kept open.
      using file = await Deno.open(this.path, { append: true, create: true });
      while (this.#pending) {
        const bytes = new TextEncoder().encode(this.#pending);
        this.#pending = "";
        await writeAll(file, bytes);
      }
    } catch (error) {
      this.fault ??= `cannot write ${this.path}: ${reasonOf(error)}`;
      this.#pending = "";
    }
    this.#writing = undefined;
  }
}
