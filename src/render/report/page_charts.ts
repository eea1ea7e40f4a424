/// <reference lib="dom" />
// These functions run in the page, from their own text: each must refer to nothing outside itself.
import type uPlot from "npm:uplot@1.6.32";
import type { ChartData, Format, Mark, Unit } from "./page_data.ts";

export function formatInPage(value: number | null | undefined, unit: Unit | "time"): string {
  if (value === null || value === undefined) return "no data";
  if (unit === "time") {
    const clock = new Date(value * 1000).toISOString().slice(14, 19), hours = Math.floor(value / 3600);
    return value < 60 ? `${Number(value.toFixed(1))} s` : hours > 0 ? `${hours}:${clock}` : clock.replace(/^0/, "");
  }
  if (unit === "percent" || unit === "count") {
    return `${Number(value < 1 ? value.toPrecision(2) : value.toFixed(1))}${unit === "percent" ? "%" : ""}`;
  }
  const power = Math.min(Math.max(Math.floor(Math.log2(value) / 10), 0), 5);
  return `${Number((value / 1024 ** power).toFixed(1))} ${["B", "KiB", "MiB", "GiB", "TiB", "PiB"][power]}${
    unit === "rate" ? "/s" : ""
  }`;
}

export function showCharts(
  Plot: typeof uPlot,
  seconds: number[],
  charts: ChartData[],
  marks: Mark[],
  format: Format,
): void {
  // Mid tones that show on light and dark alike. The dashes tell the lines apart without colour.
  const colours = ["#2f81d6", "#d9730d", "#1f9e74", "#b45fc4", "#d6456b"];
  const dashes = [[], [7, 4], [2, 3], [10, 3, 2, 3]];
  const axis = { stroke: "#7d8590", grid: { stroke: "#7d859030", width: 1 }, ticks: { show: false } };
  const binarySteps = Array.from({ length: 60 }, (_, power) => 2 ** power);
  const decimalSteps = Array.from({ length: 12 }, (_, power) => [1, 2, 5].map((step) => Number(`${step}e${power - 3}`)))
    .flat();
  const timeSteps = [
    0.1,
    0.2,
    0.5,
    1,
    2,
    5,
    10,
    15,
    30,
    60,
    120,
    300,
    600,
    900,
    1800,
    3600,
    7200,
    21600,
    86400,
    604800,
  ];
  document.querySelectorAll<HTMLElement>(".chart").forEach((place, index) => {
    const { unit, series } = charts[index];
    const isOfBytes = unit === "rate" || unit === "bytes";
    const least = isOfBytes ? 1024 : 0.01;
    const own = marks.filter(({ kind }) => charts[index].kinds.includes(kind)),
      kinds = [...new Set(own.map(({ kind }) => kind))];
    place.dataset.marks = kinds.join(" ");
    function drawMarks(chart: uPlot): void {
      const { ctx, bbox } = chart, lineHeight = 12 * devicePixelRatio;
      ctx.save();
      Object.assign(ctx, { font: `${lineHeight - 2}px sans-serif`, textAlign: "left", textBaseline: "top" });
      for (const { kind, start, end } of own) {
        const [left, right] = [start, end].map((time) =>
          Math.min(Math.max(chart.valToPos(time, "x", true), bbox.left), bbox.left + bbox.width)
        );
        ctx.fillStyle = "#d9730d22";
        ctx.fillRect(left, bbox.top, right - left, bbox.height);
        ctx.fillStyle = "#d9730d";
        if (right - left > ctx.measureText(kind).width) {
          ctx.fillText(kind, left + 3, bbox.top + bbox.height - (kinds.indexOf(kind) + 1) * lineHeight);
        }
      }
      ctx.restore();
    }
    const plot = new Plot(
      {
        width: place.clientWidth,
        height: 190,
        padding: [10, 24, 0, 0],
        hooks: { drawAxes: [drawMarks] },
        cursor: { y: false, sync: { key: "run" } },
        scales: {
          x: { time: false },
          y: { range: (_, __, max) => [0, unit === "percent" ? 100 : Math.max(max * 1.08, least)] },
        },
        axes: [
          {
            ...axis,
            size: 28,
            space: 70,
            incrs: timeSteps,
            values: (_, ticks) => ticks.map((tick) => format(tick, "time")),
          },
          {
            ...axis,
            size: 78,
            incrs: isOfBytes ? binarySteps : decimalSteps,
            values: (_, ticks) => ticks.map((tick) => format(tick, unit)),
          },
        ],
        series: [
          { label: "time", value: (_, at) => at === null ? "-" : format(at, "time") },
          ...series.map(({ label }, line): uPlot.Series => ({
            label,
            stroke: colours[line % colours.length],
            dash: dashes[line % 4].map((length) => length * devicePixelRatio),
            width: 1.75,
            // A sample between two gaps has no line to be part of.
            points: {
              size: 4,
              filter: (chart, own) =>
                [...chart.data[own].keys()].filter((at) =>
                  [-1, 1].every((step) => (chart.data[own][at + step] ?? null) === null)
                ),
              show: false,
            },
            value: (_, value, __, at) => at === null ? "-" : format(value, unit),
          })),
        ],
        legend: { markers: { dash: (_, line) => ["solid", "dashed", "dotted", "double"][(line - 1) % 4] } },
      },
      [seconds, ...series.map(({ values }) => values)],
      place,
    );
    new ResizeObserver(() => requestAnimationFrame(() => plot.setSize({ width: place.clientWidth, height: 190 })))
      .observe(place);
    place.onkeydown = (event): void => {
      const step = event.key === "ArrowRight" ? 1 : event.key === "ArrowLeft" ? -1 : 0;
      if (!step) return;
      const at = Math.min(Math.max((plot.cursor.idx ?? -1) + step * (event.shiftKey ? 20 : 1), 0), seconds.length - 1);
      plot.setCursor({ left: plot.valToPos(seconds[at], "x"), top: 10 });
      event.preventDefault();
    };
  });
}
