import { ignoreFault, type KernelFiles } from "../host/kernel_files.ts";
import { readMountTable } from "../host/mounts.ts";
import { listIds, livingTask, waitChannelOf } from "../host/process_table.ts";
import { parsePidStat, type PidStat } from "../procfs/pid_stat.ts";
import { mapLimited } from "../util/collections.ts";
import { withDeadline } from "../util/deadline.ts";
import { attempt } from "../util/errors.ts";
import { isWithin } from "../util/paths.ts";
import { SECTOR_BYTES } from "../util/units.ts";
import { DELETED, descriptorsOf } from "./descriptors.ts";
import type { DeletedFile, Holder, Sleeper } from "./overview_types.ts";

/** Anonymous memory that only looks like a deleted file. */
const NOT_A_FILE = /^\/(?:memfd:|SYSV|dev\/zero|\[aio\]|dmabuf)/;

/** Within `top`'s interval of a second. */
const STAT_DEADLINE_MS = 700;

/** The tasks in uninterruptible sleep. A process's own state is only its first thread's. */
export function findSleepers(files: KernelFiles, stats: PidStat[]): Sleeper[] {
  return stats.flatMap((stat) => {
    const directory = `/proc/${stat.pid}`;
    const others = stat.threads > 1
      ? attempt(() => listIds(files, `${directory}/task`))?.filter((id) => id !== stat.pid)
      : [];
    const threads = (others ?? []).flatMap((id) =>
      attempt(() => files.parseNow(`${directory}/task/${id}/stat`, parsePidStat)) ?? []
    );
    return [stat, ...threads].filter(({ state }) => state === "D").map((task) => ({
      pid: stat.pid,
      thread_id: task.pid,
      name: stat.name,
      wait_channel: waitChannelOf(files, task === stat ? directory : `${directory}/task/${task.pid}`),
    }));
  });
}

/** The files that a process has mapped. Reading this waits for a process that is stuck in a page fault. */
async function mappingsOf(files: KernelFiles, pid: number): Promise<{ target: string; link: string }[]> {
  const text = await files.text(`${livingTask(files, pid)}/maps`).catch(ignoreFault) ?? "";
  const ranges = new Map(
    Array.from(
      text.matchAll(/^0*(\w+)-0*(\w+) [^/\n]* (\/.*)/gm),
      ([, start, end, target]) => [target, `${start}-${end}`],
    ),
  );
  return Array.from(ranges, ([target, range]) => ({ target, link: `/proc/${pid}/map_files/${range}` }));
}

/** What `find` makes of each process and its descriptors, and how many processes' descriptors were hidden. */
async function lookInto<T>(
  files: KernelFiles,
  stats: PidStat[],
  find: (stat: PidStat, descriptors: ReturnType<typeof descriptorsOf>) => Promise<T[]>,
): Promise<{ found: T[]; unseen: number }> {
  let unseen = 0;
  const found = await mapLimited(stats.filter((stat) => !stat.isKernelThread), 8, (stat) => {
    const descriptors = attempt(() => descriptorsOf(files, stat.pid));
    if (!descriptors && files.exists(`/proc/${stat.pid}`)) unseen++;
    return find(stat, descriptors ?? []);
  });
  return { found: found.flat(), unseen };
}

/** The mounts that have yet to answer a question about a file. */
export type StalledMounts = Set<string | undefined>;

/** Each question that hangs takes one of the runtime's few threads, so a mount is asked nothing more until it answers. */
async function statUnlessStalled(
  files: KernelFiles,
  link: string,
  mount: string | undefined,
  stalled: StalledMounts,
): Promise<Deno.FileInfo | undefined> {
  if (stalled.has(mount)) return undefined;
  stalled.add(mount);
  return await files.within(
    link,
    (path) => withDeadline(Deno.stat(path).finally(() => stalled.delete(mount)), STAT_DEADLINE_MS, link),
  ).catch(ignoreFault);
}

/** Deleted files that are still held, largest first, and how many processes could not be looked into. */
export async function findDeletedFiles(
  files: KernelFiles,
  stats: PidStat[],
  withMapped: boolean,
  stalled: StalledMounts = new Set(),
): Promise<{ files: DeletedFile[]; unseen: number }> {
  const { found: held, unseen } = await lookInto(files, stats, async ({ pid, name }, descriptors) => {
    const mapped = (withMapped ? await mappingsOf(files, pid) : []).filter(({ target }) =>
      !descriptors.some((open) => open.target === target)
    );
    return [...descriptors, ...mapped].filter(({ target }) => target.endsWith(DELETED) && !NOT_A_FILE.test(target))
      .map((open) => ({ pid, name, ...open }));
  });
  const byInode = new Map<string, DeletedFile>();
  const table = held.length > 0 ? await readMountTable(files).catch(ignoreFault) : undefined;
  const byMount = Map.groupBy(held, ({ target }) => table?.holding(target)?.mount_point);
  await Promise.all(Array.from(byMount, async ([mount, group]) => {
    for (const { pid, name, link, target } of group) {
      const info = await statUnlessStalled(files, link, mount, stalled);
      // A file may just be named so.
      if (info && (info.nlink !== 0 || !info.isFile)) continue;
      const key = info ? `${info.dev} ${info.ino}` : target, path = target.slice(0, -DELETED.length);
      const bytes = info ? (info.blocks ?? 0) * SECTOR_BYTES : null;
      const file = byInode.get(key) ?? { path, size_bytes: info?.size ?? null, disk_bytes: bytes, holders: [] };
      if (!file.holders.some((holder) => holder.pid === pid)) file.holders.push({ pid, name });
      byInode.set(key, file);
    }
  }));
  return { files: [...byInode.values()].sort((a, b) => (b.disk_bytes ?? 0) - (a.disk_bytes ?? 0)), unseen };
}

/** The processes that have something at or below `path` open, mapped, or as their directory or program. */
export async function findUsersOf(
  files: KernelFiles,
  stats: PidStat[],
  path: string,
): Promise<{ holders: Holder[]; unseen: number }> {
  const { found: holders, unseen } = await lookInto(files, stats, async ({ pid, name }, descriptors) => {
    const task = livingTask(files, pid), program = files.link(`${task}/exe`);
    const uses = [
      { use: "directory", target: files.link(`${task}/cwd`) },
      { use: "program", target: program },
      ...descriptors.map(({ descriptor, target }) => ({ use: `fd ${descriptor}`, target })),
      ...(await mappingsOf(files, pid)).filter(({ target }) => target !== program).map(({ target }) => ({
        use: "mapped",
        target,
      })),
    ];
    return uses.flatMap(({ use, target }) =>
      target && isWithin(target.replace(DELETED, ""), path) ? [{ pid, name, use, path: target }] : []
    );
  });
  return { holders, unseen };
}
