import type { Host, Limit } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { formatBytes } from "../util/units.ts";
import { type Fact, fact, FAULTS, type Scalar, TUNING } from "./fact.ts";
import { activePorts } from "./lasting_links.ts";

/** Some distributions allow an eighth of the memory, which is ample for RDMA's buffers. */
const AMPLE_LOCKED_SHARE = 1 / 16;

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
  fact({
    name: "limits.faults",
    since: "1.2.0",
    about: "Locked memory is limited on a host with RDMA, for the processes that this launcher starts",
    of(host: Host): string[] | undefined {
      const limit = limitOf(host.limits?.locked_memory_bytes);
      // The limit does not bind root.
      if (!known(limit) || activePorts(host).length === 0 || host.system.user === "root") return undefined;
      const isTight = typeof limit === "number" && limit < (host.memory.total ?? 0) * AMPLE_LOCKED_SHARE;
      return isTight ? [formatBytes(limit)] : [];
    },
    inChanges: "never",
    ...FAULTS,
    usual: "unlimited",
    remedy: "Set memlock to unlimited in /etc/security/limits.conf, and LimitMEMLOCK=infinity for slurmd. " +
      "Another launcher's processes may get another limit.",
  }),
];
