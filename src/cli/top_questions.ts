import { absolute } from "../host/absolute_path.ts";
import { KernelFiles } from "../host/kernel_files.ts";
import { isPartial, scanProcesses } from "../host/process_table.ts";
import { foldNumbers } from "../model/host_ranges.ts";
import { scrubCommand } from "../privacy/secrets.ts";
import { findDeletedFiles, findSleepers, findUsersOf } from "../process/holders.ts";
import { heldBytes } from "../process/overview_types.ts";
import { openProcess } from "../process/process.ts";
import { readSockets, type Socket } from "../process/sockets.ts";
import type { PidStat } from "../procfs/pid_stat.ts";
import { pairs } from "../render/pairs.ts";
import { type Section, sectionLines } from "../render/sections.ts";
import { indented, paragraphs } from "../render/terminal.ts";
import { deletedLines, sleeperLines } from "../render/top.ts";
import { withDeadline } from "../util/deadline.ts";
import { CollectorError, InputError, ProcessNotRunningError } from "../util/errors.ts";
import { counted, shellCommand } from "../util/text.ts";
import { formatNumber } from "../util/units.ts";
import type { Given } from "./flags.ts";
import { screen } from "./output.ts";

export const QUESTIONS = ["pid", "path", "port", "stuck", "deleted"] as const;

interface Answer {
  json: object;
  lines: string[];
}

export async function answer(question: typeof QUESTIONS[number], given: Given, seconds: number): Promise<Answer> {
  const root = given.text("root"), files = new KernelFiles({ root });
  if (question === "pid") return await describeProcess(given.number("pid", 1, 2 ** 31, true) ?? 1, root, seconds);
  if (question === "port") return await findListeners(files, given.number("port", 1, 65_535, true) ?? 1);
  const table = scanProcesses(files), { stats } = table, partial = isPartial(files, table);
  const { json, lines } = question === "path"
    ? await findUsers(files, stats, given.text("path") ?? "")
    : question === "stuck"
    ? findStuck(files, stats)
    : await findDeleted(files, stats);
  return {
    json: { ...json, partial },
    lines: paragraphs(lines, partial ? ["Some processes are hidden from this user, so there may be more."] : []),
  };
}

function findStuck(files: KernelFiles, stats: PidStat[]): Answer {
  const sleepers = findSleepers(files, stats);
  return { json: { uninterruptible: sleepers }, lines: sleeperLines(screen(), sleepers) };
}

async function findDeleted(files: KernelFiles, stats: PidStat[]): Promise<Answer> {
  const { files: deleted, unseen } = await findDeletedFiles(files, stats, true);
  return {
    json: { deleted_files: deleted, deleted_bytes: heldBytes(deleted), num_processes_unseen: unseen },
    lines: paragraphs(deletedLines(screen(), deleted), unseenLines(unseen)),
  };
}

function unseenLines(unseen: number): string[] {
  return unseen > 0 ? [`The open files of ${counted(unseen, "process", "processes")} are hidden from this user.`] : [];
}

async function findUsers(files: KernelFiles, stats: PidStat[], typed: string): Promise<Answer> {
  // The path may be the very mount that hangs; it is then taken as written.
  const path = !files.isLive
    ? absolute(typed)
    : await withDeadline(Deno.realPath(typed), 2000, typed).catch((error) => {
      if (error instanceof Deno.errors.NotFound) {
        throw new InputError(`--path: ${typed} does not exist. For removed files, use --deleted.`);
      }
      return absolute(typed);
    });
  const others = stats.filter(({ pid }) => !files.isLive || pid !== Deno.pid);
  const { holders, unseen } = await findUsersOf(files, others, path);
  const rows = holders.map(({ pid, name, use, path }) => [String(pid), name, use, path]);
  return {
    json: { path, holders, num_processes_unseen: unseen },
    lines: paragraphs(
      rows.length > 0
        ? sectionLines(screen(), [{ title: `Using ${path}`, headings: [">PID", "NAME", "AS", "PATH"], rows }])
        : indented(screen(), `No process is seen to use ${path}.`, 0),
      unseenLines(unseen),
    ),
  };
}

function socketSection(title: string, sockets: Socket[], ownerOf?: (socket: Socket) => string): Section {
  function endpoint(address: string | null, port: number | null): string {
    return address === null ? "-" : `${address.includes(":") ? `[${address}]` : address}:${port}`;
  }
  return {
    title,
    headings: ["PROTOCOL", "LOCAL", "REMOTE", "STATE", ...ownerOf ? ["HELD BY"] : []],
    rows: sockets.map((socket) => [
      socket.protocol,
      endpoint(socket.local_address, socket.local_port),
      endpoint(socket.remote_address, socket.remote_port),
      socket.state,
      ...ownerOf ? [ownerOf(socket)] : [],
    ]),
  };
}

async function findListeners(files: KernelFiles, port: number): Promise<Answer> {
  const names = new Map(scanProcesses(files).stats.map(({ pid, name }) => [pid, name]));
  const onPort = (await readSockets(files)).filter(({ local_port }) => local_port === port);
  const listeners = onPort.filter(({ remote_port }) => remote_port === null),
    connections = onPort.length - listeners.length;
  const section = socketSection(
    `Listening on port ${port}`,
    listeners,
    ({ pids, uid }) =>
      pids.map((pid) => `${names.get(pid)} (${pid})`).join(", ") || `uid ${uid}; hidden from this user`,
  );
  return {
    json: {
      port,
      listeners: listeners.map((socket) => ({ ...socket, names: socket.pids.map((pid) => names.get(pid)) })),
      num_connections: connections,
    },
    lines: paragraphs(
      listeners.length > 0 ? sectionLines(screen(), [section]) : [`Nothing listens on port ${port}.`],
      connections > 0 ? [`${counted(connections, "connection")} on that port.`] : [],
    ),
  };
}

async function describeProcess(pid: number, root: string | undefined, seconds: number): Promise<Answer> {
  const process = await openProcess(pid, { root }), errors: Record<string, string> = {};
  function part<T>(name: string, reading: Promise<T>): Promise<T | null> {
    return reading.catch((error) => {
      if (!(error instanceof CollectorError) || error instanceof ProcessNotRunningError) throw error;
      errors[name] = error.message;
      return null;
    });
  }
  const cpu_percent = await process.cpuPercent({ intervalMs: seconds * 1000 });
  const [info, words, memory, io, affinity, limits, oom_score, wait_channel, threads, open_files, sockets] =
    await Promise.all([
      process.info(),
      part("command_line", process.commandLine()),
      part("memory", process.memory()),
      part("io", process.io()),
      part("affinity", process.affinity()),
      part("limits", process.limits()),
      part("oom_score", process.oomScore()),
      part("wait_channel", process.waitChannel()),
      part("threads", process.threads()),
      part("open_files", process.openFiles()),
      part("sockets", process.sockets()),
    ]);
  const command_line = words && scrubCommand(words), { resident_bytes: _, ...rest } = info;
  const sections = [
    pairs(`Process ${pid}`, {
      ...rest,
      command: shellCommand(command_line ?? []),
      cpu_percent,
      affinity: foldNumbers(affinity ?? []).join(","),
      wait_channel,
      oom_score,
    }),
    pairs("Memory", memory),
    pairs("I/O", io),
    pairs("Cgroup and limits", limits),
    {
      title: "Threads",
      headings: [">ID", "NAME", "S", ">USER S", ">SYSTEM S", "WAITING IN"],
      rows: (threads ?? []).map((
        each,
      ) => [
        String(each.id),
        each.name,
        each.state,
        formatNumber(each.user_seconds, 2),
        formatNumber(each.system_seconds, 2),
        each.wait_channel ?? "-",
      ]),
    },
    {
      title: "Open files",
      headings: [">FD", "PATH"],
      rows: (open_files ?? []).map((
        { descriptor, path, deleted },
      ) => [String(descriptor), path + (deleted ? " (deleted)" : "")]),
    },
    socketSection("Sockets", sockets ?? []),
    pairs("Not read", errors),
  ];
  return {
    json: {
      ...info,
      command_line,
      cpu_percent,
      affinity,
      wait_channel,
      oom_score,
      memory,
      io,
      limits,
      threads,
      open_files,
      sockets,
      errors,
    },
    lines: sectionLines(screen(), sections),
  };
}
