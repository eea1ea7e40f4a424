import { libc } from "../host/libc.ts";

/** Polls between samples may take this share of a core, which leaves the rest of 1% to the samples. */
const SHARE = 0.002;
/** They may spend so much at once, so that the short processes at a command's start are seen. */
const RESERVE_MS = 300;
const CLOCK_PROCESS_CPUTIME_ID = 2;

/** The CPU time that the watcher may still spend. Wall time would not do, since on a busy host most of that is waiting. */
export class PollBudget {
  #leftMs = RESERVE_MS;
  #filledMs = performance.now();

  get isSpent(): boolean {
    return this.#refill() <= 0;
  }

  /** Books CPU time, and returns how long the budget takes to earn as much. */
  spend(cpuMs: number): number {
    this.#leftMs = this.#refill() - cpuMs;
    return cpuMs / SHARE;
  }

  #refill(): number {
    const now = performance.now();
    this.#leftMs = Math.min(this.#leftMs + (now - this.#filledMs) * SHARE, RESERVE_MS);
    this.#filledMs = now;
    return this.#leftMs;
  }
}

/** The CPU time of this process so far. */
export function cpuMs(): number {
  const time = new BigInt64Array(2);
  libc("clock_gettime")(CLOCK_PROCESS_CPUTIME_ID, time);
  return Number(time[0]) * 1e3 + Number(time[1]) / 1e6;
}
