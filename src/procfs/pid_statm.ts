// Format: https://man7.org/linux/man-pages/man5/proc_pid_statm.5.html
import { fields, integer } from "./text.ts";

/** A process's resident pages. */
export interface PidStatm {
  anonymousPages: number;
  /** Of files and of shared memory. */
  sharedPages: number;
}

/** The text of /proc/PID/statm. */
export function parsePidStatm(text: string): PidStatm {
  const [, resident, shared] = fields(text);
  const sharedPages = integer(shared, "the shared pages");
  return { anonymousPages: Math.max(integer(resident, "the resident pages") - sharedPages, 0), sharedPages };
}
