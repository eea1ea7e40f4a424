import { type Direction, IN_MEMORY } from "../activity/evidence.ts";
import { type Compared, onePerKernel } from "../activity/totals.ts";
import type { AuditResult, HostActivity, IoAudit } from "../activity/types.ts";
import type { Expectations } from "../model/records.generated.ts";
import { type Findings, namesOf } from "../rules/findings.ts";
import { largestFirst, sumKnown, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { formatBytes, formatPercent } from "../util/units.ts";

/** Whether the expected I/O reached storage. `gap` says why the hosts are not the whole cluster, if they are not. */
export function auditIo(
  compared: readonly Compared[],
  expected: Expectations,
  gap: string | null,
  findings: Findings,
): IoAudit {
  const percent = findings.threshold("io-audit");
  const audit = {
    read: auditDirection(compared, "read", expected.read_bytes || null, gap, percent),
    write: auditDirection(compared, "write", expected.write_bytes || null, gap, percent),
  };
  for (const direction of ["read", "write"] as const) {
    const { verdict, expected_bytes, observed_bytes, reason, source } = audit[direction];
    if (verdict === "unverified" && (expected_bytes || direction === "read" && !expected.write_bytes)) {
      findings.skip(
        "io-audit",
        expected_bytes
          ? `${direction}s: ${reason}`
          : "no bytes are expected; give --expect-read-bytes or --expect-write-bytes",
      );
    }
    if (verdict !== "cache" || !expected_bytes) continue;
    const fairShare = expected_bytes / compared.length * percent / 100;
    findings.report("io-audit", {
      message: `${direction === "read" ? "Reads" : "Writes"} did not all reach storage: ${reason}`,
      hosts: namesOf(
        compared.map(({ activity }) => activity).filter((host) => (host.evidence[direction].bytes ?? 0) < fairShare),
      ),
      parameter: `${direction}_bytes`,
      expected: formatBytes(expected_bytes),
      actual: formatBytes(observed_bytes),
      remedy: source?.startsWith(IN_MEMORY) ? "Put the data on the storage that is under test." : REMEDIES[direction],
    });
  }
  return audit;
}

const REMEDIES = {
  read: "Use a dataset several times the hosts' memory, drop the caches before the run, or read with O_DIRECT.",
  write: "Make the benchmark call fsync before it ends, or write with O_DIRECT.",
};

function auditDirection(
  compared: readonly Compared[],
  direction: Direction,
  expected: number | null,
  gap: string | null,
  percent: number,
): AuditResult {
  const hosts = withoutSharedCounters(compared, direction), evidence = hosts.map((host) => host.evidence[direction]);
  const observed = sumKnown(evidence.map(({ bytes }) => bytes));
  const source = unique(evidence.map((each) => each.source)).join(", ") || null;
  function result(verdict: AuditResult["verdict"], reason: string): AuditResult {
    return { verdict, expected_bytes: expected, observed_bytes: observed, source, reason };
  }
  if (!expected) return result("unverified", `nothing was expected; give --expect-${direction}-bytes`);
  const blindSpot = largestFirst(evidence.flatMap((each) => each.blind_spot ?? []), (spot) => spot)[0]?.[0];
  if (!known(observed)) return result("unverified", gap ?? blindSpot ?? "no host has counters in both snapshots");
  const seen = `${formatPercent(observed / expected * 100)} of the expected bytes were seen`;
  const enough = expected * percent / 100;
  if ((sumKnown(evidence.map((each) => each.can_confirm ? each.bytes : null)) ?? 0) >= enough) {
    return result("storage", blindSpot ? `${seen}, though ${blindSpot}` : seen);
  }
  if (gap ?? blindSpot) return result("unverified", `${seen}, but ${gap ?? blindSpot}`);
  if (observed + (sumKnown(evidence.map((each) => each.elsewhere_bytes)) ?? 0) >= enough) {
    return result("unverified", `${seen}, but loopback or virtual links carried the rest, so the server may be local`);
  }
  const unseen = expected - observed;
  return result(
    "cache",
    `${formatPercent(unseen / expected * 100)} of the expected bytes were not seen; ${
      likelyCause(hosts, direction, unseen)
    }`,
  );
}

/** Hosts on one kernel see the same block devices and mounts, whose bytes must not count twice. */
function withoutSharedCounters(compared: readonly Compared[], direction: Direction): HostActivity[] {
  const { perKernel = [], others = [] } = Object.groupBy(compared, ({ activity }) => {
    const { devices, source } = activity.evidence[direction];
    return devices || source === "all disks" ? "perKernel" : "others";
  });
  const byDevices = Map.groupBy(perKernel, ({ activity }) => activity.evidence[direction].devices?.join());
  return [...[...byDevices.values()].flatMap(onePerKernel), ...others.map(({ activity }) => activity)];
}

function likelyCause(hosts: HostActivity[], direction: Direction, unseen: number): string {
  const inMemory = hosts.find((host) => host.evidence[direction].source.startsWith(IN_MEMORY));
  if (inMemory) return `the data directory is in ${inMemory.evidence[direction].source}`;
  const elsewhere = sumKnown(
    hosts.map(({ totals, evidence }) =>
      Math.max((totals[`disk_${direction}_bytes`] ?? 0) - (evidence[direction].bytes ?? 0), 0)
    ),
  ) ?? 0;
  if (elsewhere >= unseen) {
    return `either the page cache held them, or links in the data directory lead to other disks, which moved ${
      formatBytes(elsewhere)
    }`;
  }
  if (direction === "read") return "most likely the page cache served them";
  const dirty = sumKnown(hosts.map((host) => host.memory.dirty_growth_bytes)) ?? 0;
  return dirty >= unseen / 2
    ? `unflushed dirty pages in the page cache grew by ${formatBytes(dirty)}`
    : "most likely they stayed unflushed as dirty pages in the page cache, or were deleted before a flush";
}
