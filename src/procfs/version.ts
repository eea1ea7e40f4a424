// Format: https://man7.org/linux/man-pages/man5/proc_version.5.html
import { malformed, trimmed } from "./text.ts";

/** The text of /proc/version, and the release in it. */
export function parseVersion(text: string): { kernel_version: string; kernel_release: string } {
  const version = trimmed(text);
  const release = /^\S+ version (\S+)/.exec(version)?.[1];
  if (!release) throw malformed('"Linux version ..."', version);
  return { kernel_version: version, kernel_release: release };
}
