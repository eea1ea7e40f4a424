// What `compare`, `report` and `export` share where they are given several runs.
import { relative, resolve, sep } from "node:path";
import { buildTimeline } from "../activity/timeline.ts";
import { Comparer } from "../compare/comparer.ts";
import type { ComparedRun, RunComparison } from "../compare/types.ts";
import { numbered } from "../privacy/stand_in.ts";
import { type Curve, curveOf } from "../render/report/comparison.ts";
import { findResults } from "../store/find_results.ts";
import { unique } from "../util/collections.ts";
import { SILENT } from "../util/listener.ts";
import { readExpectations } from "./expectation_flags.ts";
import type { Given } from "./flags.ts";
import { TERMINAL } from "./output.ts";
import { readTree, type Tree } from "./tree.ts";

export interface ComparedTree extends Tree {
  comparison: RunComparison;
  /** In the order of `runs`. A result that is no run has none. */
  compared: (ComparedRun | undefined)[];
  curves: Curve[];
}

/** A page cannot tell more curves apart. */
const MOST_CURVES = 12;

/** Whether the command's paths lead to several results. */
export function namesSeveral({ operands }: Given): boolean {
  return operands.length > 1 || findResults(operands[0], SILENT, true).length > 1;
}

export async function compareResults(given: Given, wantsCurves = false): Promise<ComparedTree> {
  const paths = unique(given.operands.flatMap((path) => findResults(path, TERMINAL)));
  const names = given.has("redact") ? paths.map((_, index) => numbered("run", index)) : shortNames(paths);
  const comparer = new Comparer();
  const compared: ComparedTree["compared"] = [];
  const curves: Curve[] = [];
  const tree = readTree(paths, given, {
    expectations: await readExpectations(given),
    onHost: (host, digest) => comparer.addHost(host, digest),
    observer: {
      begin: () => comparer.begin(),
      end(index, { samples }, examination): void {
        if (!examination.run && !examination.mlperf?.length) return;
        compared[index] = comparer.addRun(names[index], examination);
        const timeline = wantsCurves && samples && curves.length < MOST_CURVES && buildTimeline(() => samples());
        if (timeline) curves.push(curveOf(names[index], timeline));
      },
    },
  });
  return { ...tree, comparison: comparer.finish(), compared, curves };
}

/** Each path from the directory that all are in. */
export function shortNames(paths: string[]): string[] {
  const whole = paths.map((path) => resolve(path).replace(/[\\/]run\.json(?:\.gz)?$/, ""));
  const steps = whole.map((path) => path.split(sep).slice(0, -1));
  const firstUnlike = steps[0].findIndex((step, at) => steps.some((other) => other[at] !== step));
  const top = steps[0].slice(0, firstUnlike < 0 ? undefined : firstUnlike).join(sep) || sep;
  return whole.map((path) => relative(top, path));
}
