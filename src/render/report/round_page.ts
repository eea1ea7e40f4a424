import type { RunComparison } from "../../compare/types.ts";
import type { Verified } from "../../examine/examine_tree.ts";
import type { Validation } from "../../model/records.generated.ts";
import { counted, printable } from "../../util/text.ts";
import { formatBytes, formatNumber } from "../../util/units.ts";
import { markup, prose } from "../markup.ts";
import { datasetTimes, outcomeCounts, outcomeOf, ownFindings, roundNotes, ruleCounts, rulesIn } from "../round.ts";
import { comparisonSection, type Curve, overlaid } from "./comparison.ts";
import { definitionList, SIGNS } from "./overview.ts";
import { PLOTS, renderPage, sortableTable } from "./page.ts";
import { formatInPage, showCharts } from "./page_charts.ts";
import type { HostTableData } from "./page_data.ts";
import { showHostTable } from "./page_table.ts";

type Column = [
  heading: string,
  textOf: (run: Verified) => string,
  keyOf?: (run: Verified) => number | null | undefined,
];

const COLUMNS: Column[] = [
  ["Run", ({ placement, path }) => placement?.run ?? path],
  ["Submitter", ({ placement }) => placement?.submitter ?? ""],

  ["Verdict", outcomeOf],
  ["mlpstorage", ({ verification }) => verification?.mlperf_verdict?.toUpperCase() ?? ""],
  [">Hosts", ({ header }) => formatNumber(header?.num_hosts), ({ header }) => header?.num_hosts],
  [">Memory", ({ header }) => formatBytes(header?.total_memory_bytes), ({ header }) => header?.total_memory_bytes],
  [">Data/memory", (run) => datasetTimes(run)?.toFixed(2) ?? "-", datasetTimes],
  ["Findings", (run) => rulesIn([run]).join(", ")],
  // Its names can be very long.
  ["System", ({ placement }) => placement?.system ?? ""],
];
const VERDICT_COLUMN = COLUMNS.findIndex(([heading]) => heading === "Verdict");

function tableOf(runs: readonly Verified[]): HostTableData {
  const lines: string[][] = [["Findings"]];
  const sections = runs.map((run) => {
    const found = ownFindings(run).map(({ rule, validation, message }) => [`${rule} (${validation})`, message]);
    const rows = [
      ["path", run.path],
      ...found.length > 0 ? found : [[outcomeOf(run), run.skipped ?? run.error ?? "nothing of its own"]],
    ];
    return [0, ...rows.map((row) => lines.push(row) - 1)];
  });
  return {
    headings: COLUMNS.map(([heading]) => heading),
    rows: runs.map((run, index) => ({
      cells: COLUMNS.map(([, textOf]) => printable(textOf(run))),
      keys: COLUMNS.map(([, , keyOf]) => keyOf?.(run) ?? null),
      odd: ["invalid", "unreadable"].includes(outcomeOf(run)) ? [VERDICT_COLUMN] : [],
      details: [index],
    })),
    sections,
    lines,
  };
}

/** The page of a tree of results. `times` is the threshold of `dataset-size`. */
export function renderRound(
  runs: readonly Verified[],
  verdict: Validation,
  times: number,
  comparison?: RunComparison,
  curves: readonly Curve[] = [],
): string {
  const { seconds = [], charts = [] } = comparison ? overlaid(comparison, curves) : {};
  const drawCharts = `(${showCharts})(uPlot, data.seconds, data.charts, [], ${formatInPage});`;
  const counts = ruleCounts(runs).map((
    { rule, validation, runs },
  ): [string, string] => [rule, `${validation} in ${counted(runs, "run")}`]);
  const body = markup`<header class="${verdict}">
<div><h1>${SIGNS[verdict]} Verdict: ${verdict}</h1><p class="faint">${runs.length} results: ${
    outcomeCounts(runs)
  }</p></div>
<div>${roundNotes(runs, times).map((note) => markup`<p>${prose(note)}</p>`)}</div>
</header>
${comparison && comparisonSection(comparison, charts)}
${counts.length > 0 && markup`<h2>Rules</h2>${definitionList(counts)}`}
${sortableTable("Runs", "submitter, verdict, rule")}`;
  return renderPage({
    title: `Results: ${verdict}, ${counted(runs.length, "run")}`,
    body,
    data: { ...tableOf(runs), seconds, charts },
    script: `(${showHostTable})(data);${charts.length > 0 ? drawCharts : ""}`,
    library: charts.length > 0 ? PLOTS : undefined,
  });
}
