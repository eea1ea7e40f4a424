// Format: https://man7.org/linux/man-pages/man7/cgroups.7.html
import type { CgroupController } from "../model/records.generated.ts";
import { counter, fields, integer, malformed, type OnBadLine, rows, trimmed } from "./text.ts";

/** The rows of /proc/cgroups. */
export function parseCgroups(text: string, onBadLine?: OnBadLine): CgroupController[] {
  return rows(text, (line) => {
    if (line.startsWith("#")) return undefined;
    const [name, hierarchy, groups, enabled] = fields(line);
    return {
      subsys_name: name,
      hierarchy: integer(hierarchy, "a hierarchy"),
      num_cgroups: integer(groups, "a count of cgroups"),
      enabled: enabled === "1",
    };
  }, onBadLine);
}

/** A process's place in one hierarchy. Version 2 lists no controllers. */
export interface CgroupMembership {
  controllers: string[];
  path: string;
}

/** The rows of /proc/PID/cgroup. */
export function parsePidCgroup(text: string, onBadLine?: OnBadLine): CgroupMembership[] {
  return rows(text, (line) => {
    const match = /^\d+:([^:]*):(\/.*)$/.exec(line);
    if (!match) throw malformed('"id:controllers:path"', line);
    return { controllers: match[1].split(",").filter(Boolean), path: match[2] };
  }, onBadLine);
}

/** Bytes, from memory.max or memory.limit_in_bytes. Version 1 spells "none" as nearly 2^63, by page size. */
export function parseMemoryLimit(text: string): number {
  if (trimmed(text) === "max") return Infinity;
  const bytes = counter(trimmed(text), "bytes");
  return typeof bytes === "bigint" ? Infinity : bytes;
}

/** Cores, from cpu.max, or from cpu.cfs_quota_us and cpu.cfs_period_us joined by a space. */
export function parseCpuLimit(text: string): number {
  const [quota, period] = fields(text);
  if (quota === "max" || quota === "-1") return Infinity;
  const periodUs = integer(period, "a period");
  if (periodUs === 0) throw malformed("a period", period);
  return integer(quota, "a quota") / periodUs;
}
