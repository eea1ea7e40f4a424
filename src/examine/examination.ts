import type { SoFar } from "../activity/so_far.ts";
import type { Activity } from "../activity/types.ts";
import type { IoAudit } from "../audit/types.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import type { MlperfRun, RunFile } from "../model/records.generated.ts";
import type { Verification } from "../rules/findings.ts";

/** All that the rules make of a result. */
export interface Examination {
  cluster: ClusterDigest;
  verification: Verification;
  run?: RunFile;
  activity?: Activity;
  audit?: IoAudit;
  mlperf?: MlperfRun[];
  /** Of a run that has not ended. */
  soFar?: SoFar;
}
