// Made-up hosts whose processes were followed. Amounts are in MiB.
import { type AuditedHost, diskAt, LOCAL, mounted, place } from "./audits.ts";
import type { Patch } from "./clusters.ts";
import type { MadeCase } from "./host_cases.ts";

export const FILES = { read_bytes: 1000 };

/** A host whose processes did this on a disk that saw `device` MiB. */
export function doing(io: Patch, device: number, rest: Partial<AuditedHost> = {}): AuditedHost {
  return { places: [place(io)], counters: (n) => ({ disks: [diskAt("sda", n * device)] }), ...rest };
}

export function reading(asked: number, fetched: number, io: Patch = {}, rest: Partial<AuditedHost> = {}) {
  const amounts = { asked_bytes: asked, fetched_bytes: fetched, unfetched_bytes: Math.max(asked - fetched, 0) };
  return doing({ ...amounts, reads_direct: false, files: FILES, ...io }, fetched, rest);
}

export function writing(io: Patch, device: number, workload: Patch = {}) {
  return doing({ written_bytes: 1000, dirtied_bytes: 1000, ...io }, device, {
    workload: { dirty_after_bytes: 5000, ...workload },
  });
}

export function files(dirty_bytes: number, written_bytes = 1000) {
  return { files: { written_bytes, dirty_bytes, own_dirty_bytes: dirty_bytes } };
}

/** Processes that did this on the data's file system, and perhaps more on others. */
export function seen(io: Patch, rest: MadeCase = {}, ...others: Patch[]): MadeCase {
  return { saw: 5000, places: [io, ...others].map(place), ...rest };
}

export const ELSEWHERE = { ...LOCAL, mount_point: "/x" }, FUSE = { ...mounted("fuse"), mount_point: "/x" };
export const RAM_DISK = { evidence: { source: "memory (RAM disk)", is_in_memory: true }, saw: 0 },
  BLIND = { evidence: { blind_spot: "a gap" } };
export const STATED = { stated: 1000 }, IN_DIR = { stated: 1000, dir: LOCAL }, DIRECT = { reads_direct: true };
