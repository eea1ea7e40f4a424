import { assert, assertHas, test } from "../../../tests/support/harness.ts";
import { Field } from "../../json/field.ts";
import { GIB } from "../../util/units.ts";
import { describeKvRun, parseKvCache } from "./kv_cache.ts";

function resultOf(readGib: number, writtenGib = 0) {
  const cache_stats = {
    total_read_bytes: 1e15,
    tier_storage_kv_bytes_read_gb: readGib,
    tier_storage_kv_bytes_written_gb: writtenGib,
  };
  return { summary: { elapsed_time: 10, cache_stats } };
}

function described(results: (object | undefined)[][], summary: object = {}) {
  const ranks = results.flatMap((ofTrial, trial) =>
    ofTrial.map((result, rank) => ({
      option: "1",
      trial: String(trial),
      rank: String(rank),
      result: new Field(result, ""),
    }))
  );
  return describeKvRun({ summary: new Field(summary, ""), ranks });
}

test("each trial is a phase, of its ranks' storage tier", () => {
  const run = described([[resultOf(1, 4), resultOf(2)], [resultOf(5)]]);
  assertHas(run, {
    read_bytes: 8 * GIB,
    write_bytes: 4 * GIB,
    lost_ranks: undefined,
    ranks_without_storage: undefined,
  });
  assert.deepEqual(run.trials?.map(({ name, direction }) => `${name} ${direction}`), [
    "option 1, trial 0 read",
    "option 1, trial 0 write",
    "option 1, trial 1 read",
  ]);
});

test("a rank without a result is lost", () => {
  assertHas(described([[resultOf(1), undefined]]), { lost_ranks: ["option_1/trial_0/rank_1"] });
});

test("so are ranks that the summary counts and that left no directory", () => {
  assertHas(described([[resultOf(1)]], { options: { 1: {} }, trials_per_option: 1, total_ranks: 2 }), {
    lost_ranks: ["1 of 2 ranks"],
  });
});

test("a partial failure counts although it names nobody", () => {
  assertHas(described([], { partial_failure: true }), { lost_ranks: ["some ranks"] });
});

test("a rank that never used storage is named", () => {
  assertHas(described([[resultOf(1), resultOf(0)]]), { ranks_without_storage: ["option_1/trial_0/rank_1"] });
});

test("one result of kv-cache.py is a claim", () => {
  assertHas(parseKvCache(JSON.stringify(resultOf(3, 1))), { read_bytes: 3 * GIB, write_bytes: GIB, read_seconds: 10 });
});
