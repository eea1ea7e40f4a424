// A small file that one host writes to the data directory, and that the others look for.
import type { DataDir, Host } from "../model/records.generated.ts";
import { sleep, withDeadline } from "../util/deadline.ts";
import { OutputError, reasonOf } from "../util/errors.ts";

/** NFS may go on believing for a while that a directory has not changed. */
const SEEK_MS = 8000, PAUSE_MS = 200, OPERATION_MS = 5000;

function pathOf(dir: string, token: string): string {
  return `${dir}/.collector-shared-${token}`;
}

/** Throws with the cause if it cannot be written. Disposing of the result removes the file. */
export async function writeToken(dir: string, token: string): Promise<AsyncDisposable> {
  const path = pathOf(dir, token);
  async function remove(): Promise<void> {
    await withDeadline(Deno.remove(path), OPERATION_MS, path).catch(() => {});
  }
  try {
    await withDeadline(Deno.writeTextFile(path, token, { createNew: true }), OPERATION_MS, "the file system");
  } catch (cause) {
    await remove();
    throw new OutputError(`cannot write to ${dir}: ${reasonOf(cause)}`, { cause });
  }
  return { [Symbol.asyncDispose]: remove };
}

/** The record with whether this host sees the token. Only an answer that there is no such file counts against it. */
export async function withTokenSought(host: Host, token: string, mostMs: number): Promise<Host> {
  const dir = host.data_dir;
  if (dir?.status !== "ok") return host;
  for (const deadline = performance.now() + Math.min(SEEK_MS, mostMs);; await sleep(PAUSE_MS)) {
    try {
      // Opening the directory makes NFS ask the server whether it has changed.
      await withDeadline(Deno.open(dir.path).then((handle) => handle.close(), () => {}), OPERATION_MS, dir.path);
      if (await withDeadline(Deno.readTextFile(pathOf(dir.path, token)), OPERATION_MS, dir.path) === token) {
        return withSharing(host, { sharing: "seen" });
      }
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) return withSharing(host, { sharing_error: reasonOf(error) });
    }
    if (performance.now() >= deadline) return withSharing(host, { sharing: "unseen" });
  }
}

export function withSharing(host: Host, sharing: Pick<DataDir, "sharing" | "sharing_error" | "sharing_token">): Host {
  return host.data_dir ? { ...host, data_dir: { ...host.data_dir, ...sharing } } : host;
}
