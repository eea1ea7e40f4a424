import { IN_MEMORY } from "../activity/evidence.ts";
import type { Compared } from "../activity/totals.ts";
import type { Evidence } from "../activity/types.ts";
import type { DataDir, Sample, Workload } from "../model/records.generated.ts";
import { listSome } from "../util/text.ts";
import type { AuditBasis, AuditCause } from "./types.ts";

/** All that is known of one host's part in a run. */
export interface HostCase extends Compared {
  workload?: Workload;
  samples: readonly Sample[];
  /** Its part of the stated bytes, in proportion to what its counters saw. */
  statedBytes?: number;
}

/** How much of one host's I/O in one direction reached storage, as bounds, since evidence is rarely exact. */
export interface Reach {
  basis: AuditBasis;
  /** Which counters, and the devices or the server behind them. */
  source: string;
  storage: string;
  observed: number | null;
  /** What reached storage, at least and at most. The most is infinite where no counter is known to cover the path. */
  least: number;
  most: number;
  /** What was asked for, where that was seen, and how much of it surely and possibly did not reach storage. */
  asked: number | null;
  surelyShort: number;
  possiblyShort: number;
  /** True if nearly all that was asked for is only presumed to be from the data. */
  isPresumed?: boolean;
  /** Why it was short of what it asked for, and why it would be short of more than that. */
  cause: AuditCause | null;
  causeIfStated: AuditCause | null;
  foreign: number | null;
  /** Whether those are known to be another process's, rather than the file system's own or ours unseen. */
  isForeignSure?: boolean;
  /** Why it may be neither passed nor accused. */
  doubt: string | null;
  /** What a pass would rest on, besides the benchmark's own counters. */
  caveat?: string;
  cachedFromSeconds?: number;
}

/** What a reason calls the storage behind some counters. */
export function storageName({ devices, source, basis }: Evidence, dir: DataDir | null | undefined): string {
  if (basis === "device" && devices?.length) return listSome(devices, 3);
  if (basis === "mount" && !source.startsWith(IN_MEMORY)) return dir?.device ?? source;
  return basis === "network" ? "the network" : source;
}
