// Format: https://man7.org/linux/man-pages/man5/proc_pid_fdinfo.5.html
import { integer, keyedLines, malformed } from "./text.ts";

export interface FdInfo {
  reads: boolean;
  writes: boolean;
  isDirect: boolean;
  isDirectory: boolean;
  /** The first column of mountinfo. */
  mountId: number;
  /** Where the next plain read or write goes. */
  position: number;
}

const ACCESS_MODE = 0o3, READ_ONLY = 0, WRITE_ONLY = 1, O_PATH = 0o10000000;
/** A file without a name is opened by its directory, so O_TMPFILE is this bit together with O_DIRECTORY. */
const NAMELESS = 0o20000000;

/** The text of /proc/PID/fdinfo/FD. ARM has the bits of O_DIRECT and O_DIRECTORY the other way round. */
export function parsePidFdinfo(text: string, isArm = false): FdInfo {
  const lines = keyedLines(text), octal = lines.get("flags");
  if (!octal || !/^[0-7]{1,11}$/.test(octal)) throw malformed("flags in octal", octal);
  const flags = parseInt(octal, 8), mode = flags & ACCESS_MODE, isUsable = (flags & O_PATH) === 0;
  const [direct, directory] = isArm ? [0o200000, 0o40000] : [0o40000, 0o200000];
  return {
    reads: isUsable && mode !== WRITE_ONLY,
    writes: isUsable && mode !== READ_ONLY,
    isDirect: (flags & direct) !== 0,
    isDirectory: (flags & (directory | NAMELESS)) === directory,
    mountId: integer(lines.get("mnt_id"), "a mount's id"),
    position: Number(lines.get("pos")) || 0,
  };
}
