import { TimedOutError } from "./errors.ts";

/** Timers overflow past 2^31 ms and then fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1000;

/** Calls `expire` after `ms`, and returns what cancels that. */
type Timer = (expire: () => void, ms: number) => () => void;

function ordinaryTimer(expire: () => void, ms: number): () => void {
  const timer = setTimeout(expire, ms);
  return () => clearTimeout(timer);
}

/** A light timer fires so much late, so that a rank's dozens of reads can share one. */
const SLACK_MS = 20;

let latestLight: { dueMs: number; signal: AbortSignal } | undefined;

/** The first setTimeout loads Node's timers, a tenth of a rank's time. This does not. */
function lightTimer(expire: () => void, ms: number): () => void {
  const dueMs = performance.now() + ms;
  if (!latestLight || latestLight.signal.aborted || latestLight.dueMs < dueMs || latestLight.dueMs > dueMs + SLACK_MS) {
    latestLight = { dueMs: dueMs + SLACK_MS, signal: AbortSignal.timeout(Math.ceil(ms) + SLACK_MS) };
  }
  const { signal } = latestLight;
  signal.addEventListener("abort", expire);
  return () => signal.removeEventListener("abort", expire);
}

function race<T>(work: Promise<T>, timer: Timer, ms: number, what: string, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = timer(
      () => finish(reject, new TimedOutError(`${what}: no answer within ${Number((ms / 1000).toFixed(1))} s`)),
      Math.min(Math.max(ms, 0), LONGEST_TIMER_MS),
    );
    function abort(): void {
      finish(reject, signal?.reason);
    }
    function finish<V>(settle: (value: V) => void, value: V): void {
      cancel();
      signal?.removeEventListener("abort", abort);
      settle(value);
    }
    work.then((value) => finish(resolve, value), (error) => finish(reject, error));
    if (signal?.aborted) abort();
    else signal?.addEventListener("abort", abort);
  });
}

/** Settles like a file operation, unless `ms` pass or `signal` aborts first. It is then abandoned, not stopped. */
export function withDeadline<T>(operation: Promise<T>, ms: number, what: string, signal?: AbortSignal): Promise<T> {
  return race(operation, lightTimer, ms, what, signal);
}

/** Waits for anything for at most `ms`, and says whether it finished. Rejects if `signal` aborts. */
export async function finishesWithin(work: Promise<unknown>, ms: number, signal?: AbortSignal): Promise<boolean> {
  try {
    await race(work, ordinaryTimer, ms, "waiting", signal);
    return true;
  } catch (error) {
    if (error instanceof TimedOutError) return false;
    throw error;
  }
}

export async function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  await finishesWithin(new Promise(() => {}), ms, signal);
}

/** Like {@link finishesWithin}, for a deadline on the performance clock that may move later meanwhile. */
export async function finishesBy(
  work: Promise<unknown>,
  deadline: () => number,
  signal?: AbortSignal,
): Promise<boolean> {
  do {
    if (await finishesWithin(work, deadline() - performance.now(), signal)) return true;
  } while (performance.now() < deadline());
  return false;
}
