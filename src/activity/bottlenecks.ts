import { describeHosts } from "../model/host_ranges.ts";
import type { Sample } from "../model/records.generated.ts";
import { namesOf } from "../rules/findings.ts";
import { extremes, largestFirst, sumKnown, sumOf } from "../util/collections.ts";
import { formatDuration, round } from "../util/units.ts";
import type { SampleHistory } from "./sample_history.ts";
import { type Figures, type Sign, SIGNS_OF_STRAIN } from "./signs.ts";
import type { Compared } from "./totals.ts";
import type { Bottleneck } from "./types.ts";

/** A sign counts if it lasts so long, and so much of the run. */
const LEAST_SECONDS = 1.5, LEAST_SHARE = 0.2;
const MOST_STRETCHES = 50;

interface Sighting {
  hostname: string;
  samples: Sample[];
  /** How long they cover, and how long all of the host's do. */
  seconds: number;
  allSeconds: number;
}

/** What held the hosts back. A host without samples is judged by all that lies between its snapshots. */
export function findBottlenecks(
  compared: readonly Compared[],
  history: SampleHistory | undefined,
  foreignHosts: ReadonlySet<string>,
  signs: readonly Sign[] = SIGNS_OF_STRAIN,
): Bottleneck[] {
  const hosts = compared.flatMap(({ activity: { hostname, elapsed_seconds }, whole }) => {
    const sampled = history?.of(hostname).filter(({ at_seconds }) => at_seconds > 0) ?? [];
    return whole
      ? { hostname, whole, endSeconds: elapsed_seconds ?? 0, samples: sampled.length > 0 ? sampled : [whole] }
      : [];
  });
  const endSeconds = extremes(hosts.map((host) => host.endSeconds)).max ?? 0;
  const found = signs.flatMap((sign) => {
    const sightings = hosts.flatMap(({ hostname, whole, samples: own }): Sighting[] => {
      const all = sign.weight === "count" ? [whole] : own;
      const samples = all.filter(sign.testFor({ samples: all, hasForeignIo: foreignHosts.has(hostname) }));
      const [seconds, allSeconds] = [samples, all].map((some) => sumOf(some, "elapsed_seconds"));
      const least = sign.weight === "count"
        ? 0
        : Math.max(LEAST_SECONDS, sign.weight === "brief" ? 0 : allSeconds * LEAST_SHARE);
      return samples.length > 0 && seconds >= least ? [{ hostname, samples, seconds, allSeconds }] : [];
    });
    return sightings.length > 0
      ? { sign, bottleneck: bottleneckOf(sign, sightings, endSeconds, Boolean(history)) }
      : [];
  });
  // A count says nothing of how long it held anything back.
  function weight({ sign, bottleneck }: typeof found[number]): number {
    return sign.weight === "count" ? 1 : bottleneck.percent_of_run;
  }
  return found.sort((a, b) => weight(b) - weight(a)).map(({ bottleneck }) => bottleneck);
}

export function findServerBottlenecks(compared: readonly Compared[], history: SampleHistory | undefined): Bottleneck[] {
  const signs = SIGNS_OF_STRAIN.flatMap((sign) => sign.serverRemedy ? { ...sign, remedy: sign.serverRemedy } : []);
  return findBottlenecks(compared, history, new Set(), signs).map((found) => ({
    ...found,
    message: `${found.hosts.length > 1 ? "Servers" : "Server"} ${found.message}`,
    group: "servers",
  }));
}

function bottleneckOf(sign: Sign, sightings: Sighting[], endSeconds: number, isSampled: boolean): Bottleneck {
  const samples = sightings.flatMap((sighting) => sighting.samples), stretches = stretchesOf(samples, endSeconds);
  const figures = Object.fromEntries(sign.figures.flatMap((key) => {
    const value = typicalValue(samples, key);
    return value ? [[key, value]] : [];
  }));
  const share = sumOf(sightings, "seconds") / sumOf(sightings, "allSeconds") * 100, hosts = namesOf(sightings);
  const [start_seconds, end_seconds] = [stretches[0][0], stretches[stretches.length - 1][1]];
  const time = sign.weight === "count" || !isSampled
    ? ""
    : sign.weight === "brief"
    ? ` for ${formatDuration(sumOf(sightings, "seconds") / sightings.length)}, from ${formatDuration(start_seconds)} on`
    : ` for ${Math.round(share)}% of the run`;
  return {
    kind: sign.kind,
    hosts,
    message: `${describeHosts(hosts)} ${sign.describe(figures)}${time}`,
    start_seconds,
    end_seconds,
    stretches,
    percent_of_run: round(share, 1),
    figures,
    remedy: sign.remedy,
  };
}

function typicalValue(samples: Sample[], key: keyof Figures): number | string | undefined {
  const values = samples.flatMap((sample) => sample[key] ?? []);
  if (typeof values[0] !== "number") return largestFirst(values, (value) => value)[0]?.[0];
  return round((sumKnown(values as number[]) ?? 0) / (key.endsWith("_percent") ? samples.length : values.length), 2);
}

/** The samples' spans, joined where they touch, and across the shortest gaps where there are too many. */
function stretchesOf(samples: Sample[], endSeconds: number): [number, number][] {
  const spans = samples.map(({ at_seconds, elapsed_seconds }) =>
    [at_seconds - elapsed_seconds, at_seconds].map((time) => round(Math.max(Math.min(time, endSeconds), 0), 1))
  ).sort(([a], [b]) => a - b);
  for (let gap = 0.2;; gap *= 2) {
    const joined: [number, number][] = [];
    for (const [start, end] of spans) {
      const last = joined.at(-1);
      if (last && start - last[1] <= gap) last[1] = Math.max(last[1], end);
      else joined.push([start, end]);
    }
    if (joined.length <= MOST_STRETCHES) return joined;
  }
}
