// Format: https://man7.org/linux/man-pages/man5/proc_uptime.5.html
import { decimal, fields } from "./text.ts";

/** Seconds since boot, from the text of /proc/uptime. */
export function parseUptime(text: string): number {
  return decimal(fields(text)[0], "seconds since boot");
}
