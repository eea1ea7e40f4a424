import { FACTS_FOR_CHANGES } from "../activity/changes.ts";
import { DIRECTIONS } from "../activity/evidence.ts";
import type { Examination } from "../examine/examination.ts";
import { FactReader } from "../facts/catalogue.ts";
import { digestOf, type HostDigest } from "../facts/host_digest.ts";
import type { Host } from "../model/records.generated.ts";
import { median, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { round } from "../util/units.ts";
import { comparedRunOf } from "./compared_run.ts";
import { differencesBetween, type RunWithHosts, wordsOf } from "./differences.ts";
import type { ComparedRun, RunComparison, RunDifference, Spread } from "./types.ts";

/** Runs of one command commonly differ by a few percent. */
const NOTABLE_SHARE = 0.05;
/** The odd run is so many times further from the median than any other. */
const ODD_TIMES = 2;

/** Takes runs one at a time, and keeps the hosts of only the last, so that any number of them fit in memory. */
export class Comparer {
  readonly #runs: ComparedRun[] = [];
  readonly #differences: RunDifference[] = [];
  readonly #furtherFacts = new FactReader(FACTS_FOR_CHANGES);
  #hosts: RunWithHosts["hosts"] = new Map();
  #previous?: RunWithHosts;

  /** Call before a run's hosts. */
  begin(): void {
    this.#hosts = new Map();
  }

  addHost(host: Host, { facts, bootId }: HostDigest): void {
    this.#hosts.set(host.hostname, {
      configuration: { listed: facts, further: this.#furtherFacts.read(host) },
      bootId,
    });
  }

  addRun(name: string, examination: Examination): ComparedRun {
    for (const server of examination.cluster.header.servers?.hosts ?? []) this.addHost(server, digestOf(server));
    const current = { run: comparedRunOf(name, examination), hosts: this.#hosts };
    if (this.#previous) this.#differences.push(...differencesBetween(this.#previous, current));
    this.#previous = current;
    this.#runs.push(current.run);
    return current.run;
  }

  finish(): RunComparison {
    const runs = this.#runs;
    const is_same_command = unique(runs.map((run) => JSON.stringify(wordsOf(run)))).length <= 1;
    const counted = is_same_command ? runs.filter(({ left_out }) => !left_out) : [];
    const [read, write] = DIRECTIONS.map((direction) =>
      spreadOf(counted, (run) => run[`${direction}_bytes_per_second`])
    );
    const named = Map.groupBy(runs.flatMap(({ phases }) => phases), ({ name, direction }) => `${direction} ${name}`);
    const phases = Array.from(named.values(), ([{ name, direction }]) => ({
      name,
      direction,
      ...spreadOf(
        counted,
        (run) => run.phases.find((each) => each.name === name && each.direction === direction)?.bytes_per_second,
      ),
    }));
    return { runs, is_same_command, read, write, phases, differences: this.#differences };
  }
}

export function spreadOf<T extends { name: string }>(
  runs: readonly T[],
  rateOf: (run: T) => number | null | undefined,
): Spread {
  const rated = runs.flatMap((run) => {
    const rate = rateOf(run);
    return known(rate) ? { name: run.name, rate } : [];
  });
  const rates = rated.map(({ rate }) => rate);
  if (rates.length === 0) return { median_bytes_per_second: null, spread_percent: null, odd_run: null };
  const middle = median(rates);
  const [furthest, next] = rated.map(({ name, rate }) => ({ name, share: Math.abs(rate - middle) / middle })).sort((
    a,
    b,
  ) => b.share - a.share);
  const isOdd = rates.length > 2 && furthest.share > Math.max(NOTABLE_SHARE, next.share * ODD_TIMES);
  return {
    median_bytes_per_second: Math.round(middle),
    spread_percent: rates.length > 1 ? round((Math.max(...rates) - Math.min(...rates)) / middle * 100, 2) : null,
    odd_run: isOdd ? furthest.name : null,
  };
}
