import type { KernelFiles } from "../host/kernel_files.ts";
import { listIds, livingTask } from "../host/process_table.ts";

/** What a process's descriptors lead to. Reading a link does not touch the file, and so cannot hang. */
export function descriptorsOf(files: KernelFiles, pid: number): { descriptor: number; target: string; link: string }[] {
  let task = `/proc/${pid}`, ids = listIds(files, `${task}/fd`);
  if (ids.length === 0 && (task = livingTask(files, pid)) !== `/proc/${pid}`) ids = listIds(files, `${task}/fd`);
  return ids.flatMap((descriptor) => {
    const link = `${task}/fd/${descriptor}`, target = files.link(link);
    return target === undefined ? [] : [{ descriptor, target, link }];
  });
}

export const DELETED = " (deleted)";
