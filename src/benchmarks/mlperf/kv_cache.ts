// MLPerf Storage's KV cache benchmark: options of several trials, in each of which every rank writes a result.
import { DIRECTIONS } from "../../activity/evidence.ts";
import type { Field } from "../../json/field.ts";
import { naturalCompare } from "../../model/host_ranges.ts";
import type { BenchmarkClaim, ClaimPhase, MlperfRun } from "../../model/records.generated.ts";
import { extremes, sumKnown, unique } from "../../util/collections.ts";
import { GIB } from "../../util/units.ts";
import { claimOf, totalsOf } from "../claim.ts";
import { jsonDocumentsIn } from "../text.ts";

/** The directory `option_N/trial_N/rank_N`. */
export interface KvRank {
  option: string;
  trial: string;
  rank: string;
  /** Without a value if it is missing or cannot be read. */
  result: Field;
}

export interface KvDocuments {
  summary: Field;
  ranks: KvRank[];
}

/** Only the storage tier's bytes: the totals may include what GPU and CPU memory served. */
function storageBytesOf(result: Field, direction: "read" | "write"): number | null {
  const key = `tier_storage_kv_bytes_${direction === "read" ? "read" : "written"}_gb`;
  const gib = result.at("summary").at("cache_stats").at(key).number();
  return gib && Math.round(gib * GIB);
}

function phasesOf(name: string, step: number, results: Field[]): ClaimPhase[] {
  const seconds = extremes(results.map((result) => result.at("summary").at("elapsed_time").number())).max;
  return DIRECTIONS.flatMap((direction) => {
    const bytes = sumKnown(results.map((result) => storageBytesOf(result, direction)));
    return bytes ? { name, direction, step, bytes, seconds } : [];
  });
}

function nameOf({ option, trial, rank }: KvRank): string {
  return `option_${option}/trial_${trial}/rank_${rank}`;
}

export function describeKvRun({ summary, ranks }: KvDocuments): Partial<MlperfRun> {
  const finished = ranks.filter(({ result }) => result.at("summary").at("cache_stats").isPresent);
  const byTrial = Map.groupBy(finished, ({ option, trial }) => `option ${option}, trial ${trial}`);
  const trials = [...byTrial].sort(([a], [b]) => naturalCompare(a, b))
    .flatMap(([name, same], step) => phasesOf(name, step, same.map(({ result }) => result)));
  const { read_bytes, write_bytes } = totalsOf(trials);
  const idle = finished.filter(({ result }) => DIRECTIONS.every((direction) => !storageBytesOf(result, direction)));
  const idleBySummary = summary.at("options").entries().flatMap(([option, entry]) =>
    entry.at("cpu_tier_ranks").list().map(({ value }) =>
      `option_${option}/${typeof value === "number" ? "rank_" : ""}${value}`
    )
  );
  const lost = lostRanksOf(summary, ranks, finished);
  const withoutStorage = idle.length > 0 ? idle.map(nameOf) : idleBySummary;
  return {
    read_bytes,
    write_bytes,
    trials,
    ...lost.length > 0 && { lost_ranks: lost },
    ...withoutStorage.length > 0 && { ranks_without_storage: withoutStorage },
  };
}

function lostRanksOf(summary: Field, ranks: KvRank[], finished: KvRank[]): string[] {
  const options = summary.at("options").entries();
  const told = options.flatMap(([, entry]) => entry.at("missing_files").list())
    .map((path) => /option_\d+.*rank_\d+/.exec(path.text() ?? "")?.[0] ?? path.text() ?? "");
  const lost = unique([...told, ...ranks.filter((rank) => !finished.includes(rank)).map(nameOf)]);
  if (lost.length > 0) return lost;
  // Published runs may keep only their summary, so ranks are counted only where some are there.
  const expected = options.length * (summary.at("trials_per_option").whole() ?? 0) *
    (summary.at("total_ranks").whole() ?? 0);
  if (finished.length > 0 && finished.length < expected) return [`${expected - finished.length} of ${expected} ranks`];
  const hasFailed = [summary, ...options.map(([, entry]) => entry)].some((each) =>
    each.at("partial_failure").value === true
  );
  return hasFailed ? ["some ranks"] : [];
}

/** The result of one `kv-cache.py`. */
export function parseKvCache(text: string): BenchmarkClaim | undefined {
  if (!text.includes('"tier_storage_kv_bytes_read_gb"')) return undefined;
  const phases = phasesOf("kv-cache", 0, jsonDocumentsIn(text).slice(-1));
  return claimOf("kv-cache.py", [{ phases, notes: phases.length > 0 ? [] : ["It never used the storage tier."] }]);
}
