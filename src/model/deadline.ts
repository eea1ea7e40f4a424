import { TimedOutError } from "./errors.ts";

/** Timers overflow past 2^31 ms and then fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Settles like `work`, unless `ms` pass or `signal` aborts first. The work itself is abandoned, not stopped. */
export function withDeadline<T>(work: Promise<T>, ms: number, what: string, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => finish(reject, new TimedOutError(`${what}: no answer within ${Number((ms / 1000).toFixed(1))} s`)),
      Math.min(Math.max(ms, 0), LONGEST_TIMER_MS),
    );
    function abort(): void {
      finish(reject, signal?.reason);
    }
    function finish<V>(settle: (value: V) => void, value: V): void {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      settle(value);
    }
    work.then((value) => finish(resolve, value), (error) => finish(reject, error));
    if (signal?.aborted) abort();
    else signal?.addEventListener("abort", abort);
  });
}

/** Waits for `work` for at most `ms`, and says whether it finished. Rejects if `signal` aborts. */
export async function finishesWithin(work: Promise<unknown>, ms: number, signal?: AbortSignal): Promise<boolean> {
  try {
    await withDeadline(work, ms, "waiting", signal);
    return true;
  } catch (error) {
    if (error instanceof TimedOutError) return false;
    throw error;
  }
}

export async function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  await finishesWithin(new Promise(() => {}), ms, signal);
}
