/// <reference lib="dom" />
import type { Format, HeatData } from "./page_data.ts";

/** Runs in the page, from its own text: it must refer to nothing outside itself. */
export function showHeatMap({ hosts, columns, startSeconds, cellSeconds, maps }: HeatData, format: Format): void {
  const [place, readout, scale] = ["#heat", "#readout", "#scale"].map((id) =>
    document.querySelector(id) as HTMLElement
  );
  const choice = document.querySelector("#measure") as HTMLSelectElement;
  const labelledHosts = 32, lowestHosts = 6, tallest = 400;

  function draw(): void {
    const { unit, peak, cells } = maps[choice.selectedIndex],
      bytes = Uint8Array.from(atob(cells), (byte) => byte.charCodeAt(0));
    function valueAt(host: number, column: number): number | null {
      const byte = bytes[host * columns + column];
      return byte ? peak * ((byte - 1) / 254) ** 2 : null;
    }
    // A few peaks must not wash out the rest.
    const top = peak * ((Math.max(bytes.toSorted()[Math.floor(bytes.length * 0.99)], 2) - 1) / 254) ** 2;
    const means = hosts.map((_, host) =>
      Array.from({ length: columns }, (_, column) => valueAt(host, column) ?? 0).reduce((a, b) => a + b) / columns
    );
    const all = [...hosts.keys()], ranked = all.toSorted((a, b) => means[a] - means[b]);

    function block(rows: number[], labels: string[], rowPixels: number): void {
      const canvas = Object.assign(document.createElement("canvas"), {
        width: columns,
        height: rows.length,
        tabIndex: 0,
        role: "img",
      });
      canvas.ariaLabel = `${choice.value} by host and time. Arrow keys read the values.`;
      canvas.style.height = `${rows.length * rowPixels}px`;
      const image = new ImageData(columns, rows.length);
      rows.forEach((host, row) => {
        for (let column = 0; column < columns; column++) {
          const value = valueAt(host, column), share = Math.min((value ?? 0) / (top || 1), 1);
          if (value !== null) {
            image.data.set([255 - 237 * share, 240 - 170 * share, 190 - 50 * share, 255], (row * columns + column) * 4);
          }
        }
      });
      canvas.getContext("2d")?.putImageData(image, 0, 0);
      let row = 0, column = 0;
      function point(toRow: number, toColumn: number): void {
        [row, column] = [Math.min(Math.max(toRow, 0), rows.length - 1), Math.min(Math.max(toColumn, 0), columns - 1)];
        const value = valueAt(rows[row], column), time = format(startSeconds + column * cellSeconds, "time");
        readout.textContent = `${hosts[rows[row]]} at ${time}: ${
          value === null ? "no sample" : `about ${format(value, unit)}`
        }`;
      }
      canvas.onmousemove = ({ offsetX, offsetY }): void =>
        point(Math.floor(offsetY / rowPixels), Math.floor(offsetX / canvas.clientWidth * columns));
      canvas.onkeydown = (event): void => {
        const [down, right] = [["ArrowUp", "", "ArrowDown"], ["ArrowLeft", "", "ArrowRight"]].map((keys) =>
          keys.includes(event.key) ? keys.indexOf(event.key) - 1 : 0
        );
        if (!down && !right) return;
        point(row + down, column + right);
        event.preventDefault();
      };
      const names = document.createElement("div");
      names.append(...labels.map((textContent) => Object.assign(document.createElement("div"), { textContent })));
      place.append(names, canvas);
    }
    function labelsOf(rows: number[]): string[] {
      return rows.map((host) => `${hosts[host]}  ${format(means[host], unit)}`);
    }
    place.replaceChildren();
    if (hosts.length <= labelledHosts) block(all, labelsOf(all), 20);
    else {
      const lowest = ranked.slice(0, lowestHosts), middle = [ranked[ranked.length >> 1]];
      block(lowest, labelsOf(lowest), 20);
      block(middle, [`median: ${labelsOf(middle)}`], 20);
      block(ranked, [`all ${hosts.length}, lowest first`], Math.min(tallest / hosts.length, 8));
    }
    const times = Object.assign(document.createElement("div"), { className: "times" });
    times.append(
      ...[0, 1, 2, 3, 4].map((quarter) =>
        Object.assign(document.createElement("span"), {
          textContent: format(startSeconds + quarter / 4 * columns * cellSeconds, "time"),
        })
      ),
    );
    place.append(document.createElement("div"), times);
    scale.textContent = format(top, unit);
  }
  choice.onchange = draw;
  draw();
}
