// The frame that every page has.
import style from "./report.css" with { type: "text" };
import { VERSION } from "../../model/version.ts";
import { unicodeEscape } from "../../util/text.ts";
import { Markup, markup } from "../markup.ts";

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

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
