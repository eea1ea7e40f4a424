import type { Sample, Workload } from "./records.generated.ts";

/** One reading of a sampler. The first has no sample, and says that sampling has begun. */
export interface Tick {
  uptimeSeconds: number | null;
  sample?: Sample;
  /** With a server's first tick: what it did just before the command. */
  idle?: Sample;
  /** All that has been seen of the benchmark so far. It comes now and then, and with the last tick. */
  workload?: Workload;
  launchedHosts?: string[];
  isLast?: boolean;
}
