import type { Limit } from "../model/records.generated.ts";
import { type Fact, fact, type Scalar, TUNING } from "./fact.ts";

function limitOf(limit: Limit | null | undefined): Scalar | null | undefined {
  return typeof limit === "bigint" ? Number(limit) : limit;
}

export const memoryLimit = fact({
  name: "limits.memory_bytes",
  about: "The tightest memory limit of the collector's cgroups",
  unit: "bytes",
  of: ({ limits }) => limitOf(limits?.memory_bytes),
  compare: "never",
});

export const memoryHigh = fact({
  name: "limits.memory_high_bytes",
  about: "The tightest memory.high of the collector's cgroups",
  unit: "bytes",
  of: ({ limits }) => limitOf(limits?.memory_high_bytes),
  compare: "never",
});

export const LIMIT_FACTS: Fact[] = [
  memoryLimit,
  fact({
    name: "limits.cpu_cores",
    about: "The tightest CPU quota of the collector's cgroups",
    unit: "cores",
    of: ({ limits }) => limits?.cpu_cores,
    compare: "equal",
    rule: "host-settings",
    remedy: "Give the job or the container the same CPU quota on every host.",
  }),
  memoryHigh,
  fact({
    name: "limits.cgroup_version",
    about: "The version of cgroups that controls memory",
    of: ({ limits }) => limits?.cgroup_version,
    compare: "equal",
    ...TUNING,
    setBy: /cgroup/,
  }),
  // These two are inherited from the login or the launcher, which may differ on the launch host.
  fact({
    name: "limits.open_files",
    about: "The soft limit of open files",
    of: ({ limits }) => limitOf(limits?.open_files),
    inChanges: "never",
    compare: "never",
  }),
  fact({
    name: "limits.locked_memory_bytes",
    about: "The soft limit of locked memory, which RDMA needs",
    unit: "bytes",
    of: ({ limits }) => limitOf(limits?.locked_memory_bytes),
    inChanges: "never",
    compare: "never",
  }),
];
