import type { AuditFigures } from "../audit/types.ts";
import type { Validation } from "../model/records.generated.ts";

export interface ComparedPhase {
  name: string;
  direction: "read" | "write";
  bytes_per_second: number | null;
  verdict: AuditFigures["verdict"];
}

/** One run, in the few terms by which it is set beside others. */
export interface ComparedRun {
  name: string;
  verdict: Validation;
  duration_seconds: number | null;
  read_bytes_per_second: number | null;
  write_bytes_per_second: number | null;
  /** The audit's verdicts; null for a direction that the benchmark did not use. */
  read_audit: AuditFigures["verdict"] | null;
  write_audit: AuditFigures["verdict"] | null;
  /** Why it is not part of the medians, if it is not. */
  left_out: string | null;
  held_back_by: string[];
  /** Hosts on which other processes took CPUs or storage. */
  neighbours: string[];
  /** Of MLPerf Storage's own results: the benchmark, the model and the accelerators. */
  command: string[];
  phases: ComparedPhase[];
}

export interface Spread {
  median_bytes_per_second: number | null;
  /** (most - least) / median. */
  spread_percent: number | null;
  /** The run that lies far from all the others, if one does. */
  odd_run: string | null;
}

/** Something that is not the same in two runs that follow each other. Nothing says that it caused anything. */
export interface RunDifference {
  runs: [earlier: string, later: string];
  kind: "fact" | "hosts" | "command" | "audit" | "bottleneck" | "neighbour";
  message: string;
  hosts: string[];
}

export interface RunComparison {
  runs: ComparedRun[];
  /** If false, there are no medians. */
  is_same_command: boolean;
  read: Spread;
  write: Spread;
  phases: (Spread & Pick<ComparedPhase, "name" | "direction">)[];
  differences: RunDifference[];
}
