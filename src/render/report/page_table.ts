/// <reference lib="dom" />
import type { HostTableData } from "./page_data.ts";

/** Runs in the page, from its own text: it must refer to nothing outside itself. */
export function showHostTable({ headings, rows, sections, lines }: HostTableData): void {
  const table = document.querySelector<HTMLTableElement>("#hosts"),
    filter = document.querySelector<HTMLInputElement>("#filter");
  const more = document.querySelector<HTMLButtonElement>("#more"), count = document.querySelector("#count");
  if (!table || !filter || !more || !count) return;
  const pageRows = 1000, body = table.createTBody(), head = table.createTHead().insertRow();
  const collator = new Intl.Collator("en", { numeric: true });
  let order = rows, limit = pageRows;

  function add<K extends keyof HTMLElementTagNameMap>(parent: Element, tag: K, text = ""): HTMLElementTagNameMap[K] {
    return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
  }
  function describe(cell: HTMLElement, details: number[] | null): void {
    if (!details) add(cell, "p", "The page has no room for this host's details. Use `collector show --host`.");
    for (const [first, ...rest] of (details ?? []).map((index) => sections[index])) {
      const [title, ...columns] = lines[first], section = add(cell, "section");
      section.className = columns.length > 3 ? "wide" : "";
      add(section, "h3", title);
      const inner = add(section, "table"), top = columns.length > 0 && inner.insertRow();
      for (const column of columns) if (top) add(top, "th", column.replace(">", "").toLowerCase());
      for (const line of rest) {
        const row = inner.insertRow();
        lines[line].forEach((text, index) => add(row, !top && index === 0 ? "th" : "td", text));
      }
    }
  }
  function addRow({ cells, odd, details }: HostTableData["rows"][number]): void {
    const row = body.insertRow(), button = add(add(row, "td"), "button", cells[0]);
    cells.slice(1).forEach((text, index) => {
      const cell = add(row, "td", odd.includes(index + 1) ? "" : text);
      if (odd.includes(index + 1)) add(cell, "mark", text);
      cell.dataset.label = headings[index + 1].replace(">", "");
      if (headings[index + 1].startsWith(">")) cell.className = "number";
    });
    button.ariaExpanded = "false";
    button.onclick = (): void => {
      const isOpen = button.ariaExpanded === "true";
      button.ariaExpanded = String(!isOpen);
      if (isOpen) return row.nextElementSibling?.remove();
      const cell = body.insertRow(row.sectionRowIndex + 1).insertCell();
      cell.colSpan = cells.length;
      describe(Object.assign(add(cell, "div"), { className: "details" }), details);
    };
  }
  function draw(): void {
    if (!filter || !more || !count) return;
    const words = filter.value.toLowerCase().split(/\s+/);
    const matching = order.filter(({ cells }) =>
      words.every((word) => cells.some((text) => text.toLowerCase().includes(word)))
    );
    body.replaceChildren();
    matching.slice(0, limit).forEach(addRow);
    more.hidden = matching.length <= limit;
    count.textContent = `${Math.min(matching.length, limit)} of ${rows.length} shown`;
  }
  headings.forEach((heading, column) => {
    const cell = Object.assign(add(head, "th"), { scope: "col", className: heading.startsWith(">") ? "number" : "" });
    add(cell, "button", heading.replace(">", "")).onclick = (): void => {
      const sign = cell.ariaSort === "ascending" ? -1 : 1;
      for (const other of head.cells) other.ariaSort = null;
      cell.ariaSort = sign > 0 ? "ascending" : "descending";
      order = rows.toSorted((a, b) =>
        sign *
        (heading.startsWith(">")
          ? (a.keys[column] ?? -1) - (b.keys[column] ?? -1)
          : collator.compare(a.cells[column], b.cells[column]))
      );
      draw();
    };
  });
  filter.oninput = draw;
  more.onclick = (): void => {
    limit += pageRows;
    draw();
  };
  draw();
}
