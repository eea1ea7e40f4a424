// Several runs on one page.
import { DIRECTIONS } from "../../activity/evidence.ts";
import type { Timeline } from "../../activity/timeline.ts";
import { directionTitle } from "../../audit/wording.ts";
import type { RunComparison } from "../../compare/types.ts";
import { extremes } from "../../util/collections.ts";
import { known } from "../../util/counter.ts";
import { differenceSentences, phaseTable, runTable, spreadSentences } from "../comparison.ts";
import { type Markup, markup, prose } from "../markup.ts";
import { chartFigures, plainTable } from "./page.ts";
import type { ChartData } from "./page_data.ts";

/** One run's rates over time. */
export interface Curve {
  name: string;
  seconds: number[];
  pointSeconds: number;
  read?: (number | null)[];
  write?: (number | null)[];
}

const MOST_POINTS = 600;

export function curveOf(name: string, { seconds, pointSeconds, series }: Timeline): Curve {
  const reads = [series.asked_read_bytes, series.fetched_read_bytes, series.data_read_bytes, series.disk_read_bytes];
  const writes = [series.asked_write_bytes, series.data_write_bytes, series.disk_write_bytes];
  const [read, write] = [reads, writes].map((choices) => choices.find((values) => values?.some(Boolean)));
  return { name, seconds, pointSeconds, read, write };
}

/** The runs' curves on one time line, in the directions that they used. */
export function overlaid(
  { runs }: RunComparison,
  curves: readonly Curve[],
): { seconds: number[]; charts: ChartData[] } {
  const end = extremes(curves.map(({ seconds, pointSeconds }) => (seconds.at(-1) ?? 0) + pointSeconds / 2)).max ?? 0;
  const step = Math.max(extremes(curves.map(({ pointSeconds }) => pointSeconds)).min ?? 1, end / MOST_POINTS);
  const seconds = Array.from(
    { length: Math.max(Math.round(end / step), 1) },
    (_, at) => Number(((at + 0.5) * step).toFixed(2)),
  );
  const used = DIRECTIONS.filter((direction) => runs.some((run) => known(run[`${direction}_bytes_per_second`])));
  const charts = used.map((direction): ChartData => ({
    title: directionTitle(direction),
    unit: "rate",
    kinds: [],
    series: curves.filter((curve) => curve[direction]).map((curve) => ({
      label: curve.name,
      values: seconds.map((time) => curve[direction]?.[Math.floor(time / curve.pointSeconds)] ?? null),
    })),
  }));
  return { seconds, charts: charts.filter(({ series }) => series.length > 0) };
}

export function comparisonSection(comparison: RunComparison, charts: ChartData[]): Markup {
  const [runs, phases] = [runTable(comparison), phaseTable(comparison)];
  const drawn = extremes(charts.map(({ series }) => series.length)).max ?? 0;
  return markup`<h2>Side by side</h2>${plainTable("compared", runs.headings, runs.rows)}
${spreadSentences(comparison).map((sentence) => markup`<p><b>${sentence}</b></p>`)}
${plainTable("phases", phases.headings, phases.rows)}
${differenceSentences(comparison, Infinity).map((sentence) => markup`<p>${prose(sentence)}</p>`)}
${
    charts.length > 0 &&
    markup`<h2>Over time</h2>${
      drawn < comparison.runs.length && markup`<p class="faint">The curves of ${drawn} runs are drawn.</p>`
    }${chartFigures(charts)}`
  }`;
}
