// Format: https://docs.kernel.org/admin-guide/abi.html
import { decimal, integer, malformed, trimmed } from "./text.ts";

/** Several times the kernel's largest NR_CPUS, so that a damaged range cannot exhaust memory. */
const MAX_CPUS = 65_536;

/** The ids of a list such as `0-3,8`. */
export function parseCpuList(text: string): number[] {
  const ids: number[] = [];
  for (const span of trimmed(text).split(",").filter(Boolean)) {
    const [first, last = first] = span.split("-").map((id) => integer(id, "a CPU id"));
    if (last < first || last >= MAX_CPUS || ids.length > MAX_CPUS) throw malformed("a range of CPUs", span);
    for (let id = first; id <= last; id++) ids.push(id);
  }
  return ids;
}

/** The ids of a mask such as `00000000,0000ffff`. */
export function parseCpuMask(text: string): number[] {
  const digits = trimmed(text).replaceAll(",", "");
  if (!/^[0-9a-f]+$/i.test(digits) || digits.length > MAX_CPUS / 4) throw malformed("a mask of CPUs", digits);
  return [...digits].reverse()
    .flatMap((digit, index) =>
      [0, 1, 2, 3].filter((bit) => parseInt(digit, 16) >> bit & 1).map((bit) => index * 4 + bit)
    );
}

/** The bracketed one of `always [madvise] never`, or the only one. */
export function parseChoice(text: string): string {
  return /\[([^[\]]+)\]/.exec(text)?.[1] ?? trimmed(text);
}

/** Mbit/s, or null for the values with which drivers say that they do not know. */
export function parseLinkSpeed(text: string): number | null {
  const speed = trimmed(text);
  return ["-1", "0", "65535", "4294967295"].includes(speed) ? null : integer(speed, "Mbit/s");
}

/** An RDMA port's `4: ACTIVE`. */
export function parsePortState(text: string): { state: string; state_id: number } {
  const match = /^(\d{1,3}): *(\w+)/.exec(trimmed(text));
  if (!match) throw malformed('a state such as "4: ACTIVE"', text);
  return { state: match[2].toLowerCase(), state_id: Number(match[1]) };
}

/** Gbit/s, from an RDMA port's `56 Gb/sec (4X FDR)`. */
export function parsePortRate(text: string): number {
  return decimal(trimmed(text).split(" ")[0], "Gb/sec");
}

const DMI_PLACEHOLDERS = new Set([
  "",
  "to be filled by o.e.m.",
  "default string",
  "system product name",
  "system manufacturer",
  "none",
  "not specified",
  "not applicable",
  "oem",
  "unknown",
]);

/** A DMI string, or null for a board maker's placeholder. */
export function parseDmiString(text: string): string | null {
  const value = trimmed(text);
  return DMI_PLACEHOLDERS.has(value.toLowerCase()) ? null : value;
}
