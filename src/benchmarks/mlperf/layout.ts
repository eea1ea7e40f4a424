/** Where a run lies in a submission. */
export interface Placement {
  submitter: string;
  system: string;
  /** The directory that holds `results` and `systems`. */
  top: string;
  /** The path from the system's directory to the run's. */
  run: string;
}

/**
 * From a run's full path, `…/DIVISION/SUBMITTER/results/SYSTEM/…`. A submission may have been moved out of its
 * division, and is then known by `hasSystems`, which is asked about the submitter's directory.
 */
export function placementOf(path: string, hasSystems: (top: string) => boolean): Placement | undefined {
  const steps = path.split(/[\\/]/);
  const candidates = steps.flatMap((step, at) => step === "results" && at > 0 && at + 2 < steps.length ? at : []);
  const at = candidates.findLast((each) => /^(?:closed|open|whatif)$/i.test(steps[each - 2] ?? "")) ??
    candidates.findLast((each) => hasSystems(steps.slice(0, each).join("/")));
  if (at === undefined) return undefined;
  return {
    submitter: steps[at - 1],
    system: steps[at + 1],
    top: steps.slice(0, at).join("/"),
    run: steps.slice(at + 2).join("/"),
  };
}
