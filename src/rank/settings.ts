import type { Expectations } from "../model/records.generated.ts";
import type { Listener } from "../util/listener.ts";

/** What every way of collecting takes. */
export interface CollectSettings {
  /** Where rank files go; none are written without it. */
  dir?: string;
  /** When to give up, on the performance clock. */
  deadline: number;
  /** Where no timeout was given: progress moves the deadline to so long after it. */
  idleMs?: number;
  root?: string;
  hostname?: string;
  /** Absolute. */
  dataDir?: string;
  /** Present when the hosts are servers: where they keep the data, if the user said. */
  serverDirs?: string[];
  expectations?: Expectations;
  signal?: AbortSignal;
  listener: Listener;
}

export const DEFAULT_TIMEOUT_SECONDS = 60;

export function remainingMs({ deadline }: Pick<CollectSettings, "deadline">): number {
  return Math.max(deadline - performance.now(), 0);
}
