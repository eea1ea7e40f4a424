import type { Expectations } from "../model/records.generated.ts";
import type { Listener } from "../util/listener.ts";

/** What every way of collecting takes. */
export interface CollectSettings {
  /** Where rank files go; none are written without it. */
  dir?: string;
  /** When to give up, on the performance clock. */
  deadline: number;
  root?: string;
  hostname?: string;
  /** Absolute. */
  dataDir?: string;
  expectations?: Expectations;
  signal?: AbortSignal;
  listener: Listener;
}

export const DEFAULT_TIMEOUT_SECONDS = 60;

export function remainingMs({ deadline }: Pick<CollectSettings, "deadline">): number {
  return Math.max(deadline - performance.now(), 0);
}

/** A path as seen from any directory. It is not resolved here, as it may lead into a mount that hangs. */
export function absolute(path: string): string {
  const steps: string[] = [];
  for (const step of (path.startsWith("/") ? path : `${Deno.cwd()}/${path}`).split("/")) {
    if (step === "..") steps.pop();
    else if (step && step !== ".") steps.push(step);
  }
  return `/${steps.join("/")}`;
}
