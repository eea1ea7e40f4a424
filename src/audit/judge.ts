// The verdict, from bounds alone: `cache` if even the most that reached storage is too little for the least that was
// asked for, `storage` if even the least is enough for the most, and else `unverified`.
import type { Direction } from "../activity/evidence.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { namesOf } from "../rules/findings.ts";
import { sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { round } from "../util/units.ts";
import {
  beyond,
  type Bounds,
  type Doubt,
  type HostCase,
  LEAST_SHORTFALL_BYTES,
  MOST_OF,
  TRACE_BYTES,
} from "./bounds.ts";
import { doubtAmong, figuresOf } from "./figures.ts";
import { boundsOf } from "./host_bounds.ts";
import { messagesAmong } from "./messages.ts";
import type { AuditFigures, AuditResult, HostAudit } from "./types.ts";

type Verdict = AuditFigures["verdict"];

/** What a run is audited by, in one direction. */
export interface Terms {
  direction: Direction;
  stated: number | null;
  /** What was stated for the other direction. */
  oppositeStated?: number | null;
  /** Why some of the I/O may have been on hosts that were not watched. */
  gap: string | null;
  /** The share that must reach storage. */
  enough: number;
  /** Less than this is not judged unless it was stated: it may be a program starting, or writing its results. */
  leastBytes: number;
}

export interface Judged {
  host: HostCase;
  bounds: Bounds;
}

export interface Judgement {
  result: AuditResult;
  judged: Judged[];
  /** Where the verdict is `unverified`. */
  doubt?: Doubt;
}

export function toleratedBy({ enough }: Terms): number {
  return round(1 - enough, 6);
}

export function judge(cases: readonly HostCase[], terms: Terms): Judgement {
  const { direction, stated, enough, gap } = terms;
  const distinct = withoutSharedCounters(cases, direction);
  const seen = sumOf([...distinct].map(({ activity }) => activity.evidence[direction]), "bytes");
  const messages = messagesAmong(cases, direction, terms.oppositeStated ?? 0);
  const judged = cases.map((host): Judged => {
    const hasSeenMost = seen > (stated ?? 0) * MOST_OF;
    const share = hasSeenMost ? (host.activity.evidence[direction].bytes ?? 0) / seen : 1 / distinct.size;
    const question = {
      direction,
      statedBytes: stated ? Math.max(stated * share, 1) : 0,
      messageBytes: messages * share,
      tolerated: toleratedBy(terms),
    };
    return { host, bounds: boundsOf(host, question) };
  });
  const all = judged.filter(({ host, bounds }) => bounds.basis === "process" || distinct.has(host))
    .map(({ bounds }) => bounds);
  const fairShare = Math.max(stated ?? 0, sumOf(all, "askedOfFiles")) / Math.max(all.length, 1);
  const own = judged.map(({ bounds }) => ownVerdict(bounds, fairShare, terms));
  const mostInAll = sumOf(all.map(({ reachedInAll }) => reachedInAll), "most");
  const isShortOfStated = known(stated) && !gap && all.length > 0 && mostInAll < stated * enough;
  const unevenness = known(stated) ? unevennessOf(all, stated, terms) : undefined;

  let verdict: Verdict = "unverified";
  if (own.includes("cache") || isShortOfStated) verdict = "cache";
  else if (known(stated) ? isStatedReached(all, stated, terms) && !unevenness : isAllReached(all, fairShare, terms)) {
    verdict = "storage";
  }

  const hosts = judged.map(({ host, bounds }, at): HostAudit => {
    // A host that shows no requests of its own is held to an even share of the stated bytes.
    const share = (stated ?? 0) / all.length;
    const isShort = isShortOfStated && bounds.reachedInAll.most < share * enough;
    const isEnough = verdict === "storage" && known(stated) && bounds.askedOfFiles < TRACE_BYTES &&
      bounds.reachedInAll.least >= share * enough;
    let ofHost = own[at];
    if (isShort || isEnough) ofHost = verdict;
    const figures = figuresOf([bounds], ofHost, { direction, stated: isShort || isEnough ? share : null, enough });
    const from = ofHost === "cache" ? bounds.cachedFromSeconds : undefined;
    return { hostname: host.activity.hostname, ...figures, ...known(from) && { cached_from_seconds: from } };
  });
  const cached = hosts.filter((host) => host.verdict === "cache");
  const where = cached.length > 0 && cached.length < hosts.length ? ` on ${describeHosts(namesOf(cached))}` : "";
  const doubt = gap ? { because: gap } : doubtAmong(all) ?? unevenness;
  const figures = figuresOf(all, verdict, {
    direction,
    stated: verdict !== "cache" || isShortOfStated ? stated : null,
    enough,
    doubt,
    where,
  });
  return { result: { ...figures, expected_bytes: stated, hosts }, judged, doubt };
}

/** Judges once more what is still `unverified`, by bounds that hold for all hosts together. */
export function judgeTogether(earlier: Judgement, pooled: Bounds | undefined, terms: Terms): Judgement {
  if (!pooled || earlier.result.verdict !== "unverified") return earlier;
  const verdict = ownVerdict(pooled, 0, terms);
  if (verdict === "unverified") return earlier;
  return { judged: earlier.judged, result: { ...earlier.result, ...figuresOf([pooled], verdict, terms) } };
}

/** By what the host's own processes, or its mount, asked for. */
function ownVerdict({ asked, askedOfFiles, reached }: Bounds, fairShare: number, terms: Terms): Verdict {
  const { stated, leastBytes } = terms;
  const tolerated = toleratedBy(terms);
  // Stated bytes say how much was asked for where no counter does.
  const mostAsked = known(stated) ? askedOfFiles : asked.most;
  const surelyAsked = Math.max(asked.least, Math.min(mostAsked, reached.least));
  if (surelyAsked < (known(stated) ? TRACE_BYTES : leastBytes)) return "unverified";
  const leastShort = asked.least - reached.most;
  // A host that hardly took part does not decide for the others.
  const isNotable = leastShort >= Math.max(LEAST_SHORTFALL_BYTES, fairShare * tolerated);
  if (isNotable && leastShort > asked.least * tolerated) return "cache";
  return mostAsked < Infinity && mostAsked - reached.least <= mostAsked * tolerated ? "storage" : "unverified";
}

function isStatedReached(all: Bounds[], stated: number, terms: Terms): boolean {
  const least = sumOf(all.map(({ reachedInAll }) => reachedInAll), "least");
  // The benchmark may have asked for more than was stated, and one host's surplus does not pay for another's reads.
  const mostShort = sumKnown(all.map(({ askedOfFiles, reached }) => beyond(askedOfFiles, reached.least))) ?? 0;
  const tolerated = toleratedBy(terms);
  return stated - least <= stated * tolerated && mostShort <= Math.max(sumOf(all, "askedOfFiles"), stated) * tolerated;
}

function isAllReached(all: Bounds[], fairShare: number, terms: Terms): boolean {
  const verdicts = all.map((bounds) => ownVerdict(bounds, fairShare, terms));
  const negligible = Math.max(fairShare * toleratedBy(terms), terms.leastBytes);
  // A host that is not confirmed may be left out only if it had no data, or its part is too small to matter.
  const isInDoubt = all.some(({ asked, reached, hasData, askedOfFiles }, at) =>
    verdicts[at] !== "storage" && (hasData || askedOfFiles > 0) && asked.most - reached.least > negligible
  );
  return verdicts.includes("storage") && !isInDoubt && !terms.gap;
}

/** Shared counters cannot tell a host that had no work from one that read its cache while another's counters ran over. */
function unevennessOf(all: Bounds[], stated: number, terms: Terms): Doubt | undefined {
  const { own = [], shared = [] } = Object.groupBy(
    all,
    ({ basis, askedOfFiles }) => basis === "process" || askedOfFiles > 0 ? "own" : "shared",
  );
  const idle = shared.filter(({ reachedInAll }) => reachedInAll.most < stated / all.length * toleratedBy(terms));
  const ownBytes = sumOf(own.map(({ reachedInAll }) => reachedInAll), "least");
  if (idle.length === 0 || ownBytes >= stated * MOST_OF) return undefined;
  const hosts = counted(idle.length, "host");
  return { because: `${hosts} moved next to nothing, and it is not known whether that was all the work there` };
}

/** Hosts on one kernel see the same block devices and mounts, whose bytes must not count twice. */
function withoutSharedCounters(cases: readonly HostCase[], direction: Direction): Set<HostCase> {
  const byCounters = Map.groupBy(cases, (host) => {
    const { devices, basis } = host.activity.evidence[direction];
    return host.bootId && (devices || basis === "device") ? `${host.bootId} ${devices}` : host;
  });
  return new Set(Array.from(byCounters.values(), ([first]) => first));
}
