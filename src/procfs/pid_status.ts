// Format: https://man7.org/linux/man-pages/man5/proc_pid_status.5.html
import { KIB } from "../util/units.ts";
import { integer, malformed } from "./text.ts";

export interface PidStatus {
  /** The real user id. */
  uid: number;
  /** Differs from the pid asked for if that was a thread's id. */
  groupId: number | null;
  cpusAllowed: string | null;
  residentBytes: number | null;
  peakResidentBytes: number | null;
  sharedBytes: number | null;
  swapBytes: number | null;
}

/** The text of /proc/PID/status. Kernel threads and zombies have no memory lines. */
export function parsePidStatus(text: string): PidStatus {
  function word(key: string): string | null {
    const start = text.indexOf(`\n${key}:`);
    if (start < 0) return null;
    const end = text.indexOf("\n", start + 1);
    return text.slice(start + key.length + 2, end < 0 ? undefined : end).trim().split(/\s/, 1)[0];
  }
  function scaled(key: string, unit: number): number | null {
    const value = word(key);
    return value === null ? null : integer(value, `a number for ${key}`) * unit;
  }
  const uid = scaled("Uid", 1), file = scaled("RssFile", KIB);
  if (uid === null) throw malformed('a "Uid" line', undefined);
  return {
    uid,
    groupId: scaled("Tgid", 1),
    cpusAllowed: word("Cpus_allowed_list"),
    residentBytes: scaled("VmRSS", KIB),
    peakResidentBytes: scaled("VmHWM", KIB),
    sharedBytes: file === null ? null : file + (scaled("RssShmem", KIB) ?? 0),
    swapBytes: scaled("VmSwap", KIB),
  };
}
