// Format: https://man7.org/linux/man-pages/man5/proc_pid_smaps.5.html
import { KIB } from "../util/units.ts";

/** A part of a file in a process's memory. */
export interface FileMapping {
  /** The addresses, as map_files names them. */
  range: string;
  path: string;
  offset: number;
  isExecutable: boolean;
  isSharedWritable: boolean;
  /** The file's own pages that are present, without private copies. Only smaps has this. */
  residentBytes?: number;
}

const HEADING = /^0*([0-9a-f]+)-0*([0-9a-f]+) ([r-][w-][x-][sp]) ([0-9a-f]{1,16}) \S+ \d+ +(\/.*)/gm;
const RESIDENT = /\n(?:[A-Z].*\n)*?Rss: +(\d{1,15}) kB\n(?:[A-Z].*\n)*?Anonymous: +(\d{1,15}) kB/y;

/** The mappings of files in the text of /proc/PID/maps or /proc/PID/smaps. */
export function parsePidMaps(text: string): FileMapping[] {
  return Array.from(text.matchAll(HEADING), (heading) => {
    const [line, start, end, permissions, offset, path] = heading;
    RESIDENT.lastIndex = heading.index + line.length;
    const sizes = RESIDENT.exec(text);
    return {
      range: `${start}-${end}`,
      path,
      offset: parseInt(offset, 16),
      isExecutable: permissions[2] === "x",
      isSharedWritable: permissions[1] === "w" && permissions[3] === "s",
      residentBytes: sizes ? Math.max(Number(sizes[1]) - Number(sizes[2]), 0) * KIB : undefined,
    };
  });
}
