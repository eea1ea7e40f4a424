import { absolute } from "../host/absolute_path.ts";
import { ignoreFault, KernelFiles } from "../host/kernel_files.ts";
import { type MountTable, readMountTable } from "../host/mounts.ts";
import { measureInChild } from "../host/space.ts";
import { isObjectUrl } from "../clients/objects.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { withDeadline } from "../util/deadline.ts";
import { attempt } from "../util/errors.ts";
import { TERMINAL } from "./output.ts";

const PATIENCE_MS = 1000;

/** Null if it does not exist, and undefined if that cannot be told. */
function statOf(path: string): Promise<Deno.FileInfo | null | undefined> {
  return withDeadline(Deno.stat(path), PATIENCE_MS, path).catch((error) =>
    error instanceof Deno.errors.NotFound ? null : undefined
  );
}

async function deviceOf(path: string, orAbove: boolean): Promise<number | undefined> {
  const info = await statOf(path);
  return info === null && orAbove && path !== "/" ? await deviceOf(absolute(`${path}/..`), true) : info?.dev;
}

/** Asking a file system that hangs would keep this process from ending, so of those only the table of mounts is asked. */
async function remoteMountsOf(path: string): Promise<{ table: MountTable; resolved: string } | undefined> {
  const table = await readMountTable(new KernelFiles()).catch(ignoreFault);
  const resolved = new KernelFiles().resolve(path, (step) => Boolean(table?.mayHang(step)));
  return table?.mayHang(resolved) ? { table, resolved } : undefined;
}

export async function isKnownToBeAbsent(path: string): Promise<boolean> {
  const remote = await remoteMountsOf(path);
  if (!remote) return await statOf(path) === null;
  const [answer] = await measureInChild([path]);
  return /^no such file/.test(answer?.fault ?? "");
}

/** Whether `dir`, which need not exist yet, is on the file system that holds the data. */
export async function isOnFileSystemOf(dataDir: string, dir: string): Promise<boolean> {
  const place = attempt(() => absolute(dir));
  if (!place || isObjectUrl(dataDir)) return false;
  const remote = await remoteMountsOf(dataDir);
  if (remote) return remote.table.holding(remote.resolved) === remote.table.holding(place);
  const device = await deviceOf(dataDir, false);
  return device !== undefined && device === await deviceOf(place, true);
}

/** Our own files would add to the I/O that is measured, and would be lost with the file system if it hung. */
export async function warnIfUnderTest({ dir, dataDir }: CollectSettings): Promise<void> {
  if (!dir || !dataDir || !await isOnFileSystemOf(dataDir, dir)) return;
  TERMINAL.warn(
    `--dir ${dir} is on the file system under test. Give a directory on another one, so that its I/O is not measured.`,
  );
}
