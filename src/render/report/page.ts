// The frame that every page has.
import plotScript from "npm:uplot@1.6.32/dist/uPlot.iife.min.js" with { type: "text" };
import plotStyle from "npm:uplot@1.6.32/dist/uPlot.min.css" with { type: "text" };
import style from "./report.css" with { type: "text" };
import { VERSION } from "../../model/version.ts";
import { unicodeEscape } from "../../util/text.ts";
import { Markup, markup } from "../markup.ts";
import type { ChartData } from "./page_data.ts";

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

export const PLOTS = { script: plotScript, style: plotStyle, credit: "Charts by uPlot (MIT licence, Leon Sorokin)." };

export interface Page {
  title: string;
  body: Markup;
  /** What `script` finds in its `data`. */
  data: unknown;
  script: string;
  /** A library that the script needs. */
  library?: { script: string; style: string; credit: string };
}

/** One page that needs nothing else. */
export function renderPage({ title, body, data, script, library }: Page): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}"><link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup((library?.style ?? "") + style)}</style></head><body><main>
${body}
</main><footer><p class="faint">Written by collector ${VERSION}. ${library?.credit}</p></footer>
<script type="application/json" id="data">${new Markup(JSON.stringify(data).replace(/[<>&]/g, unicodeEscape))}</script>
${library && markup`<script>${new Markup(library.script)}</script>`}
<script>const data = JSON.parse(document.querySelector("#data").textContent);
${new Markup(script)}</script>
</body></html>
`.text;
}

/** Where {@link showHostTable} draws. `hint` says what the filter can find. */
export function sortableTable(title: string, hint: string): Markup {
  return markup`<h2>${title}</h2>
<p><label class="controls">Filter <input id="filter" type="search" placeholder="${hint}"></label>
<span id="count" class="faint" role="status"></span></p>
<noscript><p>This table and any charts need JavaScript.</p></noscript>
<div class="scroll"><table id="hosts"></table></div><p class="controls"><button id="more" hidden>Show more</button></p>`;
}

/** A heading that begins with ">" is aligned right. Without rows there is no table. */
export function plainTable(id: string, headings: string[], rows: string[][]): Markup | false {
  const styles = headings.map((heading) => heading.startsWith(">") && "number");
  const head = headings.map((heading, column) =>
    markup`<th class="${styles[column]}">${heading.replace(/^>/, "")}</th>`
  );
  const body = rows.map((cells) =>
    markup`<tr>${cells.map((cell, column) => markup`<td class="${styles[column]}">${cell}</td>`)}</tr>`
  );
  return rows.length > 0 && markup`<div class="scroll"><table id="${id}"><tr>${head}</tr>${body}</table></div>`;
}

/** Where {@link showCharts} draws. */
export function chartFigures(charts: ChartData[]): Markup {
  const figures = charts.map(({ title }) =>
    markup`<figure><figcaption>${title}</figcaption><div class="chart" tabindex="0" role="group" aria-label="${title}"></div></figure>`
  );
  return markup`<div class="pair">${figures}</div>`;
}
