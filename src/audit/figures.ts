// The figures that go with a verdict. The share is worked out from the very amounts that stand beside it.
import type { Direction } from "../activity/evidence.ts";
import { extremes, largestFirst, maxBy, sumKnown, sumOf, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { round } from "../util/units.ts";
import { beyond, type Bounds, type Doubt, MOST_OF, TRACE_BYTES } from "./bounds.ts";
import type { AuditCause, AuditFigures } from "./types.ts";
import { reasonFor } from "./wording.ts";

export interface Setting {
  direction: Direction;
  stated: number | null;
  enough: number;
  doubt?: Doubt;
  /** " on node07", where only some hosts fell short. */
  where?: string;
}

export function figuresOf(all: readonly Bounds[], verdict: AuditFigures["verdict"], setting: Setting): AuditFigures {
  const { stated, enough } = setting;
  const asked = sumKnown(all.map(askedFigureOf));
  const ownShort = sumKnown(all.map((bounds) => beyond(askedFigureOf(bounds) ?? 0, bounds.reached.most))) ?? 0;
  const inAll = sumOf(all.map(({ reachedInAll }) => reachedInAll), verdict === "cache" ? "most" : "least");
  const statedShort = beyond(stated ?? 0, inAll);
  // The share is of the stated bytes only where the requests that were seen do not account for those.
  const isUnaccounted = (asked ?? 0) < (stated ?? 0) * enough;
  const isLessIo = sumOf(all.map(({ causes }) => causes), "less-io") > statedShort - ownShort - TRACE_BYTES;
  const byStated = isUnaccounted && !(verdict === "cache" && isLessIo && ownShort >= statedShort * MOST_OF);
  const whole = byStated ? stated : asked;
  const short = byStated ? statedShort : ownShort;
  const main = maxBy(all, (bounds) => {
    if (verdict === "cache" && !byStated) return bounds.asked.least - bounds.reached.most;
    return askedFigureOf(bounds) ?? bounds.observed ?? 0;
  });
  const figures = {
    verdict,
    asked_bytes: asked,
    observed_bytes: sumKnown(all.map(({ observed }) => observed)),
    cache_percent: verdict !== "unverified" && whole ? round(short / whole * 100, 1) : null,
    foreign_bytes: sumKnown(all.map(({ foreign }) => known(foreign) ? Math.round(foreign) : null)),
    basis: main?.basis ?? null,
    cause: verdict === "cache" ? causeAmong(all, short, byStated) : null,
    source: unique(all.map(({ source }) => source)).join(", ") || null,
  };
  const reason = reasonFor(figures, {
    ...setting,
    byStated,
    mostAskedBytes: sumOf(all.map((bounds) => bounds.asked), "most"),
    wholeBytes: whole ?? 0,
    reachedBytes: (whole ?? 0) - short,
    doubt: setting.doubt ?? doubtAmong(all),
    from: extremes(all.map(({ cachedFromSeconds }) => cachedFromSeconds)).min,
    storage: main?.storage,
    isInMemory: main?.causes["memory-file-system"] === Infinity,
    caveat: main?.caveat,
  });
  return { ...figures, reason };
}

/** Of all that may have been asked for, the amount that is kindest to the benchmark. */
function askedFigureOf({ asked, reached }: Bounds): number | null {
  const bytes = asked.most === Infinity ? asked.least : Math.max(asked.least, Math.min(asked.most, reached.least));
  return bytes >= TRACE_BYTES ? Math.round(bytes) : null;
}

/** The commonest, among the hosts that had data if any did. */
export function doubtAmong(all: readonly Bounds[]): Doubt | undefined {
  const withData = all.filter(({ hasData, doubt }) => hasData && doubt);
  const doubts = (withData.length > 0 ? withData : all).flatMap(({ doubt }) => doubt ?? []);
  return largestFirst(doubts, ({ because }) => because)[0]?.[1][0];
}

/** The cause that explains most, if all that were seen together explain most of the shortfall. */
export function causeAmong(all: readonly Bounds[], shortfall: number, isOfStated: boolean): AuditCause | null {
  const explained = new Map<AuditCause, number>();
  for (const [cause, bytes] of all.flatMap(({ causes }) => Object.entries(causes) as [AuditCause, number][])) {
    if (isOfStated || cause !== "less-io") explained.set(cause, (explained.get(cause) ?? 0) + bytes);
  }
  const isExplained = (sumKnown(explained.values()) ?? 0) >= shortfall * MOST_OF;
  const [cause, bytes] = maxBy([...explained], ([, amount]) => amount) ?? [null, 0];
  return isExplained && bytes > 0 ? cause : null;
}
