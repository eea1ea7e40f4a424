import plotScript from "npm:uplot@1.6.32/dist/uPlot.iife.min.js" with { type: "text" };
import plotStyle from "npm:uplot@1.6.32/dist/uPlot.min.css" with { type: "text" };
import type { Timeline } from "../../activity/timeline.ts";
import type { Activity } from "../../activity/types.ts";
import type { Examination } from "../../examine/examination.ts";
import { counted } from "../../util/text.ts";
import { formatDuration } from "../../util/units.ts";
import { allChanges, changeRows, runRows, totalRows } from "../activity.ts";
import { bottleneckNotes, BOTTLENECKS_TITLE } from "../bottlenecks.ts";
import { Markup, markup } from "../markup.ts";
import { describeMethod } from "../summary.ts";
import { type HostDetails, hostTableData } from "./host_table.ts";
import { auditCards, banner, definitionList, equipmentList, findingList, groupTable, tiles } from "./overview.ts";
import { renderPage, sortableTable } from "./page.ts";
import { formatInPage, showCharts } from "./page_charts.ts";
import type { PageData } from "./page_data.ts";
import { showHeatMap } from "./page_heat.ts";
import { showHostTable } from "./page_table.ts";
import { chartsOf, heatOf } from "./series.ts";

const PLOTS = { script: plotScript, style: plotStyle, credit: "Charts by uPlot (MIT licence, Leon Sorokin)." };
const MOST_CHANGES = 200;

/** The page of one result. */
export function renderReport(examination: Examination, details: HostDetails, timeline: Timeline | undefined): string {
  const { cluster, verification, run, activity, audit } = examination;
  const data: PageData = {
    table: hostTableData(examination, details),
    seconds: timeline?.seconds ?? [],
    charts: timeline ? chartsOf(timeline) : [],
    marks:
      activity?.bottlenecks.flatMap(({ kind, stretches }) => stretches.map(([start, end]) => ({ kind, start, end }))) ??
        [],
    heat: timeline ? heatOf(timeline) : null,
  };
  const script = `const format = ${formatInPage};
(${showHostTable})(data.table);
if (data.charts.length > 0) (${showCharts})(uPlot, data.seconds, data.charts, data.marks, format);
if (data.heat) (${showHeatMap})(data.heat, format);
onbeforeprint = () => document.querySelector("details")?.setAttribute("open", "");`;
  const skipped = verification.not_checked;
  const body = markup`${banner(examination)}
${activity && heldBack(activity)}
${tiles(examination)}
${definitionList([...run ? runRows(run) : [], ["Collected", describeMethod(cluster.header)]])}
${findingList(verification.findings)}
${audit && auditCards(audit)}
${groupTable(examination)}
${equipmentList(cluster.hosts)}
${timeline && overTime(data, timeline)}
${activity && activityTables(activity)}
${cluster.hosts.length > 0 && sortableTable("Hosts", "name, kernel, finding")}
${
    skipped.length > 0 &&
    markup`<details><summary>Not checked (${skipped.length})</summary>${
      definitionList(skipped.map(({ rule, reason }) => [rule, reason]))
    }</details>`
  }`;
  const title = `Cluster report: ${verification.verdict}, ${counted(cluster.header.num_hosts ?? 0, "host")}`;
  return renderPage({ title, body, data, script, library: timeline && PLOTS });
}

function heldBack(activity: Activity): Markup | false {
  const notes = bottleneckNotes(activity).map(({ message, remedy }) => markup`<li><b>${message}.</b> ${remedy}</li>`);
  return notes.length > 0 && markup`<h2>${BOTTLENECKS_TITLE}</h2><ul id="bottlenecks">${notes}</ul>`;
}

function overTime({ charts, heat }: PageData, { pointSeconds, cellSeconds }: Timeline): Markup {
  return markup`<h2>Over time</h2>
<p class="faint">All hosts together. A point is the peak of ${
    formatDuration(pointSeconds)
  }. <span class="controls">Hover or use the arrow keys for values, and drag to zoom.</span></p>
<div class="pair">${
    charts.map(({ title }) =>
      markup`<figure><figcaption>${title}</figcaption><div class="chart" tabindex="0" role="group" aria-label="${title}"></div></figure>`
    )
  }</div>${
    heat && markup`<figure><h2>Hosts over time</h2>
<p><select id="measure" aria-label="What the heat map shows">${
      heat.maps.map(({ label }) => markup`<option>${label}</option>`)
    }</select>
&nbsp; 0 <i class="ramp"></i> <span id="scale"></span> &nbsp; <i class="gap"></i> no sample
<span class="faint">&nbsp; A cell is the peak of ${
      formatDuration(cellSeconds)
    }; beside each name is the mean of its cells.</span></p>
<div id="heat"></div><p id="readout" role="status">&nbsp;</p></figure>`
  }`;
}

function activityTables(activity: Activity): Markup {
  const changes = changeRows(allChanges(activity));
  const rows = changes.slice(0, MOST_CHANGES).map((cells) =>
    markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`
  );
  return markup`<h2>Between the snapshots</h2>${
    definitionList([...totalRows(activity.totals), ["Changes", String(changes.length || "none")]])
  }${
    rows.length > 0 &&
    markup`<div class="scroll"><table><tr><th>Hosts</th><th>What</th><th>Before</th><th>After</th></tr>${rows}</table></div>`
  }`;
}
