// Format: https://man7.org/linux/man-pages/man5/proc_pid_limits.5.html
import type { Limit } from "../model/records.generated.ts";
import { counter, malformed } from "./text.ts";

export function parseLimit(text: string): Limit {
  return text === "unlimited" ? text : counter(text, "a limit");
}

/** Soft and hard limits by name, such as "open files", from /proc/PID/limits. */
export function parsePidLimits(text: string): Map<string, { soft: Limit; hard: Limit }> {
  const limits = new Map<string, { soft: Limit; hard: Limit }>();
  for (const [, name, soft, hard] of text.matchAll(/^Max ((?:[a-z]+ )*?[a-z]+) +(\d+|unlimited) +(\d+|unlimited)/gm)) {
    limits.set(name, { soft: parseLimit(soft), hard: parseLimit(hard) });
  }
  if (limits.size === 0) throw malformed("a table of limits", text.trim());
  return limits;
}
