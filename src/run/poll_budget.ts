import { libc } from "../host/libc.ts";

/** Polls, inspections and memory maps may each take this share of a core, which leaves half of 1% to the samples. */
const SHARE = 0.0012;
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

  spend(cpuMs: number): void {
    this.#leftMs = this.#refill() - cpuMs;
  }

  #refill(): number {
    const now = performance.now();
    this.#leftMs = Math.min(this.#leftMs + (now - this.#filledMs) * SHARE, RESERVE_MS);
    this.#filledMs = now;
    return this.#leftMs;
  }
}

/** How long the budget takes to earn so much CPU time. */
export function timeToEarn(cpuMs: number): number {
  return cpuMs / SHARE;
}

/** The CPU time of this process so far. */
export function cpuMs(): number {
  const time = new BigInt64Array(2);
  libc("clock_gettime")(CLOCK_PROCESS_CPUTIME_ID, time);
  return Number(time[0]) * 1e3 + Number(time[1]) / 1e6;
}
