import type { Direction } from "../activity/evidence.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { namesOf } from "../rules/findings.ts";
import { extremes, largestFirst, maxBy, sumKnown, sumOf, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { MIB, ratio, round } from "../util/units.ts";
import { reachOf } from "./judge_host.ts";
import type { HostCase, Reach } from "./reach.ts";
import type { AuditFigures, AuditResult, HostAudit } from "./types.ts";
import { reasonFor } from "./wording.ts";

/** What a run is audited by, in one direction. */
export interface Terms {
  direction: Direction;
  stated: number | null;
  /** Why some of the I/O may have been on hosts that were not watched. */
  gap: string | null;
  /** The share that must reach storage. */
  enough: number;
  /** Less than this is not judged unless it was stated: it may be a program starting, or writing its results. */
  leastBytes: number;
}

/** A smaller shortfall accuses nobody, and it takes a larger one where no file was seen open. */
export const LEAST_SHORTFALL_BYTES = 16 * MIB;
const LEAST_PRESUMED_BYTES = 48 * MIB;

export interface Judged {
  host: HostCase;
  reach: Reach;
}

export function judgeDirection(cases: HostCase[], terms: Terms): { result: AuditResult; judged: Judged[] } {
  const { direction, stated, enough } = terms, distinct = withoutSharedCounters(cases, direction);
  const seen = sumKnown([...distinct].map(({ activity }) => activity.evidence[direction].bytes)) ?? 0;
  const judged = cases.map((each): Judged => {
    const share = seen > (stated ?? 0) / 2 ? (each.activity.evidence[direction].bytes ?? 0) / seen : 1 / distinct.size;
    const host = { ...each, statedBytes: known(stated) ? stated * share : undefined };
    return { host, reach: reachOf(host, direction) };
  });
  const reaches = judged.filter(({ reach }, at) => reach.basis === "process" || distinct.has(cases[at])).map((
    { reach },
  ) => reach);
  const fairShare = Math.max(stated ?? 0, sumOf(reaches, "asked")) / Math.max(reaches.length, 1);
  const own = judged.map(({ reach }) => ownVerdict(reach, fairShare, terms));
  const isShortOfStated = known(stated) && !terms.gap && reaches.length > 0 && sumOf(reaches, "most") < stated * enough;
  const verdict = own.includes("cache") || isShortOfStated
    ? "cache"
    : isConfirmed(reaches, own, terms)
    ? "storage"
    : "unverified";
  const hosts = judged.map(({ host, reach }, at): HostAudit => {
    const share = known(stated) ? stated / reaches.length : null;
    const isShort = isShortOfStated && reach.most < (share ?? 0) * enough;
    const isEnough = known(share) && !known(reach.asked) && verdict === "storage" && reach.least >= share * enough;
    const ofHost = isShort ? "cache" : isEnough ? "storage" : own[at];
    const figures = figuresOf([reach], ofHost, { ...terms, gap: null, stated: isShort || isEnough ? share : null });
    const from = ofHost === "cache" && known(reach.cachedFromSeconds)
      ? { cached_from_seconds: reach.cachedFromSeconds }
      : {};
    return { hostname: host.activity.hostname, ...figures, ...from };
  });
  const cached = hosts.filter((host) => host.verdict === "cache");
  const where = cached.length > 0 && cached.length < hosts.length ? ` on ${describeHosts(namesOf(cached))}` : "";
  const { verdict: _, ...figures } = figuresOf(reaches, verdict, {
    ...terms,
    stated: verdict !== "cache" || isShortOfStated ? stated : null,
  }, where);
  return { result: { verdict, expected_bytes: stated, ...figures, hosts }, judged };
}

/** By what the host's own processes, or its mount, asked for. */
function ownVerdict(reach: Reach, fairShare: number, { enough, leastBytes, stated }: Terms): AuditFigures["verdict"] {
  const { asked, surelyShort, possiblyShort, isPresumed } = reach, tolerated = round(1 - enough, 6);
  if (!known(asked) || (asked < leastBytes && !known(stated))) return "unverified";
  const least = Math.max(isPresumed ? LEAST_PRESUMED_BYTES : LEAST_SHORTFALL_BYTES, fairShare * tolerated);
  if (surelyShort > asked * tolerated && surelyShort >= least) return "cache";
  return possiblyShort <= asked * tolerated ? "storage" : "unverified";
}

function isConfirmed(
  reaches: Reach[],
  own: AuditFigures["verdict"][],
  { stated, enough, gap, leastBytes }: Terms,
): boolean {
  if (known(stated)) return sumOf(reaches, "least") >= stated * enough && !unevenness(reaches, stated);
  // A host that is not confirmed may be left out only if its part is too small to matter.
  const negligible = Math.max(sumOf(reaches, "asked") / reaches.length * (1 - enough), leastBytes);
  const isInDoubt = reaches.some((reach, at) => own[at] !== "storage" && reach.possiblyShort > negligible);
  return own.includes("storage") && !isInDoubt && !gap;
}

/** Shared counters cannot tell a host that had no work from one that read its cache while another's counters ran over. */
function unevenness(reaches: Reach[], stated: number): string | undefined {
  const ownBytes = sumOf(reaches.filter(({ basis, asked }) => basis === "process" || known(asked)), "least");
  const idle = reaches.filter(({ asked, most }) => !known(asked) && most < stated / reaches.length / 10);
  if (idle.length === 0 || ownBytes >= stated / 2) return undefined;
  return `${
    counted(idle.length, "host")
  } moved next to nothing, and it is not known whether that was all the work there`;
}

function figuresOf(reaches: Reach[], verdict: AuditFigures["verdict"], terms: Terms, where = ""): AuditFigures {
  const { direction, stated, gap } = terms, asked = sumKnown(reaches.map((reach) => reach.asked));
  const observed = sumKnown(reaches.map((reach) => reach.observed));
  const ownShort = sumOf(reaches, "surelyShort"),
    statedShort = Math.max((stated ?? 0) - sumOf(reaches, verdict === "cache" ? "most" : "least"), 0);
  // Against the stated bytes only where what was asked for does not account for them.
  const byStated = known(stated) && (verdict === "cache" ? ownShort < statedShort / 2 : !known(asked));
  const main = maxBy(
    reaches,
    (reach) => verdict === "cache" && !byStated ? reach.surelyShort : reach.asked ?? reach.observed ?? 0,
  );
  const cause = verdict !== "cache"
    ? null
    : largestFirst(byStated ? reaches.map((reach) => reach.causeIfStated) : [main?.cause ?? null], (each) => each)[0]
      ?.[0] ?? null;
  const percent = byStated ? ratio(statedShort, stated, 100) : ratio(ownShort, asked, 100);
  const doubt = gap ?? largestFirst(reaches.flatMap((reach) => reach.doubt ?? []), (each) => each)[0]?.[0] ??
    (known(stated) ? unevenness(reaches, stated) : undefined);
  const figures = {
    verdict,
    asked_bytes: asked,
    observed_bytes: observed,
    cache_percent: verdict === "unverified" || !known(percent) ? null : round(Math.min(percent, 100), 1),
    foreign_bytes: sumKnown(reaches.map((reach) => known(reach.foreign) ? Math.round(reach.foreign) : null)),
    basis: main?.basis ?? null,
    cause,
    source: unique(reaches.map((reach) => reach.source)).join(", ") || null,
  };
  const from = extremes(reaches.map((reach) => reach.cachedFromSeconds)).min;
  const story = { direction, stated, byStated, doubt, where, from, storage: main?.storage, caveat: main?.caveat };
  return { ...figures, reason: reasonFor(figures, story) };
}

/** Hosts on one kernel see the same block devices and mounts, whose bytes must not count twice. */
function withoutSharedCounters(cases: HostCase[], direction: Direction): Set<HostCase> {
  const byCounters = Map.groupBy(cases, (host) => {
    const { devices, source } = host.activity.evidence[direction];
    return host.bootId && (devices || source === "all disks") ? `${host.bootId} ${devices}` : host;
  });
  return new Set(Array.from(byCounters.values(), ([first]) => first));
}
