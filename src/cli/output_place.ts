import { absolute } from "../host/absolute_path.ts";
import { ignoreFault, KernelFiles } from "../host/kernel_files.ts";
import { readMountTable } from "../host/mounts.ts";
import { isObjectUrl } from "../model/file_systems.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { withDeadline } from "../util/deadline.ts";
import { attempt } from "../util/errors.ts";
import { TERMINAL } from "./output.ts";

const PATIENCE_MS = 1000;

async function deviceOf(path: string, orAbove: boolean): Promise<number | undefined> {
  const info = await withDeadline(Deno.stat(path), PATIENCE_MS, path).catch((error) =>
    error instanceof Deno.errors.NotFound ? null : undefined
  );
  return info === null && orAbove && path !== "/" ? await deviceOf(absolute(`${path}/..`), true) : info?.dev;
}

/** Our own files would add to the I/O that is measured, and would be lost with the file system if it hung. */
export async function warnIfUnderTest({ dir, dataDir }: CollectSettings): Promise<void> {
  const place = dir && attempt(() => absolute(dir));
  if (!place || !dataDir || isObjectUrl(dataDir)) return;
  // Asking a file system that hangs would keep this process from ending.
  const table = await readMountTable(new KernelFiles()).catch(ignoreFault);
  const data = new KernelFiles().resolve(dataDir, (step) => Boolean(table?.mayHang(step)));
  const isSame = table?.mayHang(data)
    ? table.holding(data) === table.holding(place)
    : await deviceOf(dataDir, false).then(async (device) =>
      device !== undefined && device === await deviceOf(place, true)
    );
  if (isSame) {
    TERMINAL.warn(
      `--dir ${dir} is on the file system under test. Give a directory on another one, so that its I/O is not measured.`,
    );
  }
}
