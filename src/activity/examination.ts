import type { RunFile } from "../model/records.ts";
import type { Survey } from "../model/survey.ts";
import type { Verification } from "../rules/findings.ts";
import type { Activity, IoAudit } from "./types.ts";

/** All that the rules make of a result. */
export interface Examination {
  survey: Survey;
  verification: Verification;
  run?: RunFile;
  activity?: Activity;
  audit?: IoAudit;
}
