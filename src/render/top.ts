import { type DeletedFile, heldBytes, type Overview, type Sleeper } from "../process/overview_types.ts";
import { counted, listSome } from "../util/text.ts";
import { formatBytes, formatDuration, formatNumber, formatPercent, formatRate } from "../util/units.ts";
import { describeCpu, deviceSections } from "./activity.ts";
import { drawTable } from "./table.ts";
import { labelled, paint, paragraphs, type Screen } from "./terminal.ts";

const MOST_DEVICES = 3, MOST_STUCK = 4, FEWEST_PROCESSES = 5;

function headRows(view: Overview): [string, string | false][] {
  const { load, cpu, memory, swap } = view, busy = describeCpu(cpu);
  const stalls = Object.entries(view.pressure).map(([resource, { some_percent }]) =>
    `${resource} ${formatPercent(some_percent ?? view.pressure[resource].full_percent)}`
  );
  return [
    [
      "Host",
      `${view.hostname}, up ${formatDuration(view.uptime_seconds)}, ${
        counted(view.num_processes, "process", "processes")
      }` +
      `${view.partial ? " (some are hidden)" : ""}, over ${view.interval_seconds} s`,
    ],
    [
      "Load",
      load
        ? `${load.load_average_1min} ${load.load_average_5min} ${load.load_average_15min} on ${view.num_cpus} CPUs; busiest CPU ${
          formatPercent(cpu.busiest_cpu_percent)
        }`
        : "-",
    ],
    ["CPU", busy || "-"],
    [
      "Memory",
      `${formatBytes(memory.available)} of ${formatBytes(memory.total)} available, cache ${
        formatBytes(memory.cached)
      }, dirty ${formatBytes(memory.dirty)}`,
    ],
    ["Swap", Boolean(swap.total_bytes) && `${formatBytes(swap.used_bytes)} of ${formatBytes(swap.total_bytes)} used`],
    ["Pressure", stalls.join(", ") || "not offered by this kernel"],
  ];
}

export function sleeperLines(screen: Screen, sleepers: Sleeper[], most = Infinity): string[] {
  const byPlace = [...Map.groupBy(sleepers, ({ name, wait_channel }) => `${name}\0${wait_channel}`).values()].sort((
    a,
    b,
  ) => b.length - a.length);
  const rows = byPlace.slice(0, most).map((tasks) => [
    listSome([...new Set(tasks.map(({ pid }) => String(pid)))], 3),
    tasks[0].name,
    String(tasks.length),
    tasks[0].wait_channel ?? "(not shown to this user)",
  ]);
  const title = `Uninterruptible sleep: ${counted(sleepers.length, "task")}${
    byPlace.length > most ? "; --stuck lists all" : ""
  }`;
  return [paint(screen, "bold", title), ...drawTable(screen, ["PID", "NAME", ">TASKS", "WAITING IN"], rows)];
}

export function deletedLines(screen: Screen, files: DeletedFile[], most = Infinity): string[] {
  const rows = files.slice(0, most).map(({ disk_bytes, holders, path }) => [
    formatBytes(disk_bytes),
    listSome(holders.map(({ pid, name }) => `${name} (${pid})`), 2),
    path,
  ]);
  const bytes = heldBytes(files), isPartial = files.some((file) => file.disk_bytes === null);
  const space = bytes === null ? "size not known" : `${isPartial ? "at least " : ""}${formatBytes(bytes)}`;
  const title = `Deleted but open: ${counted(files.length, "file")}, ${space}${
    files.length > most ? "; --deleted lists all" : ""
  }`;
  return [paint(screen, "bold", title), ...drawTable(screen, [">SPACE", "HELD BY", "FILE"], rows)];
}

/** One screen. The processes get the lines that the rest leaves of `height`. */
export function overviewLines(screen: Screen, view: Overview, height: number): string[] {
  const before = paragraphs(
    labelled(screen, headRows(view)),
    ...deviceSections([view], view.interval_seconds, MOST_DEVICES).map(({ headings = [], rows }) =>
      drawTable(screen, headings, rows)
    ),
  );
  const after = paragraphs(
    view.uninterruptible.length > 0 ? sleeperLines(screen, view.uninterruptible, MOST_STUCK) : [],
    view.deleted_files.length > 0 ? deletedLines(screen, view.deleted_files, MOST_DEVICES) : [],
  );
  const room = Math.max(height - before.length - after.length - 4, FEWEST_PROCESSES);
  const processes = drawTable(
    screen,
    [">PID", "USER", "S", ">CPU%", ">MEMORY", ">READ", ">WRITE", "NAME"],
    view.processes.slice(0, room).map((row) => [
      String(row.pid),
      row.user ?? "-",
      row.state,
      formatNumber(row.cpu_percent, 1),
      formatBytes(row.memory_bytes),
      formatRate(row.read_bytes_per_second),
      formatRate(row.write_bytes_per_second),
      row.name,
    ]),
  );
  return paragraphs(before, processes, after);
}
