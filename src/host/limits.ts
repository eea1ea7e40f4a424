import type { Limit, Limits, Mount } from "../model/records.generated.ts";
import { type CgroupMembership, parseCpuLimit, parseMemoryLimit, parsePidCgroup } from "../procfs/cgroups.ts";
import { parseLimit, parsePidLimits } from "../procfs/pid_limits.ts";
import { attempt } from "../util/errors.ts";
import { isWithin } from "../util/paths.ts";
import type { KernelFiles } from "./kernel_files.ts";

/** Deno raises its soft limit of open files as it starts, so the executable's script passes on the inherited one. */
export function inheritedOpenFiles(): Limit | null {
  return attempt(() => parseLimit(Deno.env.get("COLLECTOR_OPEN_FILES") ?? "")) ?? null;
}

/** The cgroup and resource limits of a process. */
export function readLimits(files: KernelFiles, mounts: readonly Mount[], pid: number | "self" = "self"): Limits {
  const memberships = files.valueNow(`/proc/${pid}/cgroup`, parsePidCgroup);
  const rlimits = memberships
    ? files.valueNow(`/proc/${pid}/limits`, parsePidLimits)
    : files.parseNow(`/proc/${pid}/limits`, parsePidLimits);
  const memory = locateCgroup("memory", memberships ?? [], mounts),
    cpu = locateCgroup("cpu", memberships ?? [], mounts);
  const openFiles = rlimits?.get("open files"), locked = rlimits?.get("locked memory");
  return {
    cgroup_version: memory?.version ?? null,
    cgroup_path: memory?.path ?? null,
    memory_bytes: tightest(
      files,
      memory,
      (directory) =>
        files.valueNow(
          `${directory}/${memory?.version === 2 ? "memory.max" : "memory.limit_in_bytes"}`,
          parseMemoryLimit,
        ),
    ),
    memory_high_bytes: memory?.version === 2
      ? tightest(files, memory, (directory) => files.valueNow(`${directory}/memory.high`, parseMemoryLimit))
      : undefined,
    cpu_cores: tightest(files, cpu, (directory) => {
      if (cpu?.version === 2) return files.valueNow(`${directory}/cpu.max`, parseCpuLimit);
      const period = files.valueNow(`${directory}/cpu.cfs_period_us`);
      return files.valueNow(`${directory}/cpu.cfs_quota_us`, (quota) => parseCpuLimit(`${quota} ${period}`));
    }),
    open_files: pid === "self" && files.isLive ? inheritedOpenFiles() : openFiles?.soft ?? null,
    open_files_hard: openFiles?.hard ?? null,
    locked_memory_bytes: locked?.soft ?? null,
    locked_memory_hard_bytes: locked?.hard ?? null,
  };
}

export interface Cgroup {
  version: 1 | 2;
  path: string;
  /** The top of the hierarchy as it is mounted, then each level down to the cgroup's own. */
  directories: string[];
}

export function locateCgroup(
  controller: string,
  memberships: CgroupMembership[],
  mounts: readonly Mount[],
): Cgroup | undefined {
  const own = memberships.find(({ controllers }) => controllers.includes(controller));
  const path = (own ?? memberships.find(({ controllers }) => controllers.length === 0))?.path;
  if (path === undefined) return undefined;
  const candidates = mounts.filter(({ fs_type, options }) =>
    own ? fs_type === "cgroup" && options.split(",").includes(controller) : fs_type === "cgroup2"
  );
  // Containers and network plugins mount it again elsewhere, and may mount only another cgroup's part.
  const mount = candidates.findLast(({ mount_point }) => isWithin(mount_point, "/sys/fs/cgroup")) ??
    candidates.findLast(({ root }) => isWithin(path, root ?? "/"));
  // A container may see only its own part of the hierarchy, mounted at the top.
  const visible = mount?.root && isWithin(path, mount.root) ? path.slice(mount.root.length) : path;
  const directories = [mount?.mount_point ?? (own ? `/sys/fs/cgroup/${controller}` : "/sys/fs/cgroup")];
  for (const level of visible.split("/")) {
    if (level && level !== "..") directories.push(`${directories.at(-1)}/${level}`);
  }
  return { version: own ? 1 : 2, path, directories };
}

function tightest(
  files: KernelFiles,
  cgroup: Cgroup | undefined,
  limitAt: (directory: string) => number | undefined,
): number | "unlimited" | null {
  if (!cgroup) return null;
  const limits = cgroup.directories.flatMap((directory) => limitAt(directory) ?? []);
  // Version 2 has no limit files at the root, nor where the controller is off.
  if (limits.length === 0 && !files.exists(`${cgroup.directories.at(-1)}/cgroup.controllers`)) return null;
  const limit = Math.min(...limits);
  return limit === Infinity ? "unlimited" : limit;
}
