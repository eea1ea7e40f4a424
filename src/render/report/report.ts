import type { Timeline } from "../../activity/timeline.ts";
import type { Activity } from "../../activity/types.ts";
import type { Examination } from "../../examine/examination.ts";
import { tellingBottlenecks } from "../../examine/run_figures.ts";
import { serversOf } from "../../facts/cluster_digest.ts";
import { counted } from "../../util/text.ts";
import { formatDuration } from "../../util/units.ts";
import { allChanges, changeRows, runRows, totalRows } from "../activity.ts";
import { bottleneckNotes, BOTTLENECKS_TITLE } from "../bottlenecks.ts";
import { type Markup, markup, prose } from "../markup.ts";
import { untoldFindings } from "../run_screen.ts";
import { describeMethod } from "../summary.ts";
import { answerSection } from "./answer.ts";
import { type HostDetails, hostTableData } from "./host_table.ts";
import { banner, definitionList, equipmentList, findingList, groupTable, tiles } from "./overview.ts";
import { chartFigures, PLOTS, renderPage, sortableTable } from "./page.ts";
import { formatInPage, showCharts } from "./page_charts.ts";
import type { PageData } from "./page_data.ts";
import { showHeatMap } from "./page_heat.ts";
import { showHostTable } from "./page_table.ts";
import { chartsOf, heatOf } from "./series.ts";

const MOST_CHANGES = 200;

/** The page of one result. */
export function renderReport(examination: Examination, details: HostDetails, timeline: Timeline | undefined): string {
  const { cluster, verification, run, activity } = examination;
  const { servers: ofServers = [], clients: ofClients = [] } = Object.groupBy(
    verification.findings,
    ({ group }) => group ?? "clients",
  );
  const servers = serversOf(cluster.header);
  const data: PageData = {
    table: hostTableData(examination, details),
    seconds: timeline?.seconds ?? [],
    charts: timeline ? chartsOf(timeline) : [],
    marks: tellingBottlenecks(examination).flatMap(({ kind, stretches }) =>
      stretches.map(([start, end]) => ({ kind, start, end }))
    ),
    heat: timeline ? heatOf(timeline) : null,
  };
  const script = `const format = ${formatInPage};
(${showHostTable})(data.table);
if (data.charts.length > 0) (${showCharts})(uPlot, data.seconds, data.charts, data.marks, format);
if (data.heat) (${showHeatMap})(data.heat, format);
onbeforeprint = () => document.querySelector("details")?.setAttribute("open", "");`;
  const skipped = verification.not_checked;
  const body = markup`${banner(examination)}
${answerSection(examination, timeline)}
${heldBack(examination)}
${findingList(untoldFindings(examination))}
${timeline && overTime(data, timeline)}
${run && markup`<h2>The cluster</h2>`}
${tiles(examination)}
${definitionList([...run ? runRows(run) : [], ["Collected", describeMethod(cluster.header)]])}
${groupTable(cluster.hosts, ofClients, "host")}
${equipmentList(cluster.hosts)}
${servers && groupTable(servers.hosts, ofServers, "server")}
${activity && activityTables(activity)}
${cluster.hosts.length > 0 && sortableTable("Hosts", "name, kernel, finding")}
${
    skipped.length > 0 &&
    markup`<details><summary>Not checked (${skipped.length})</summary>${
      definitionList(skipped.map(({ rule, reason }) => [rule, prose(reason)]))
    }</details>`
  }`;
  const title = `Cluster report: ${verification.verdict}, ${counted(cluster.header.num_hosts ?? 0, "host")}`;
  return renderPage({ title, body, data, script, library: timeline && PLOTS });
}

function heldBack(examination: Examination): Markup | false {
  const notes = bottleneckNotes(examination).map(({ message, remedy }) =>
    markup`<li><b>${prose(message)}.</b> ${prose(remedy)}</li>`
  );
  return notes.length > 0 && markup`<h2>${BOTTLENECKS_TITLE}</h2><ul id="bottlenecks">${notes}</ul>`;
}

function overTime({ charts, heat }: PageData, { pointSeconds, cellSeconds }: Timeline): Markup {
  return markup`<h2>Over time</h2>
<p class="faint">All hosts together. A point is the peak of ${
    formatDuration(pointSeconds)
  }. <span class="controls">Hover or use the arrow keys for values, and drag to zoom.</span></p>
${chartFigures(charts)}${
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
