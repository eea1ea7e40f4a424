// Phases of which only the order, or the second of their start, is known.
import { audited, diskAt, LOCAL } from "../../tests/support/audits.ts";
import type { Patch } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { claimOf } from "../benchmarks/claim.ts";
import type { ClaimPhase, RunFile, Sample } from "../model/records.generated.ts";
import { MIB } from "../util/units.ts";
import { placePhases } from "./phase_times.ts";

const RUN = { started_at: "2030-01-02T03:04:05Z", duration_seconds: 10, utc_offset_minutes: 60 } as RunFile;
const LOCAL_START = Date.parse(RUN.started_at) / 1000 + 3600;

function phasesOf(...made: [mebibytes: number, seconds: number, rest?: Patch][]) {
  return made.map(([mebibytes, seconds, rest], step) =>
    ({ name: "abc"[step], direction: "read", step, bytes: mebibytes * MIB, seconds, ...rest }) as ClaimPhase
  );
}

function windowsOf(phases: ClaimPhase[], asked: number[] = Array(10).fill(0)) {
  const samples = asked.map((mebibytes, at): Sample => ({
    host: "n1",
    at_seconds: at + 1,
    elapsed_seconds: 1,
    asked_read_bytes: mebibytes * MIB,
  }));
  return placePhases(phases, [samples], RUN).map(({ placedBy, start, end }) => `${placedBy} ${start}-${end}`);
}

test("a phase may lie anywhere that the others leave room for", () => {
  assert.deepEqual(windowsOf(phasesOf([100, 5], [100, 3])), ["window 0-7", "window 5-10"]);
});

test("phases that take longer than the run cannot be placed", () => {
  assert.deepEqual(windowsOf(phasesOf([100, 8], [100, 3])), ["nothing 0-0", "nothing 0-0"]);
});

test("a local clock narrows the windows", () => {
  const phases = phasesOf([100, 1, { local_start_seconds: LOCAL_START + 2 }], [100, 1, {
    local_start_seconds: LOCAL_START + 6,
  }]);
  assert.deepEqual(windowsOf(phases), ["window 2-7", "window 6-10"]);
});

test("so does the order of the reads, if they are all that was claimed", () => {
  const phases = phasesOf([100, 1], [100, 1]);
  assert.deepEqual(windowsOf(phases, [0, 0, 50, 50, 0, 0, 100, 0, 0, 0]), ["reads 2-4", "reads 6-7"]);
  assert.deepEqual(windowsOf(phases, [0, 0, 50, 50, 0, 0, 121, 0, 0, 0]), ["window 0-9", "window 1-10"]);
});

test("the last phase is placed by its reads too, if nearly all of them were seen", () => {
  const phases = phasesOf([100, 1], [100, 1]);
  assert.equal(windowsOf(phases, [0, 0, 50, 50, 0, 0, 90, 0, 0, 0])[1], "reads 3-10");
  assert.equal(windowsOf(phases, [0, 0, 50, 50, 0, 0, 89, 0, 0, 0])[1], "window 1-10");
});

/** The audit of one host whose device read so many MiB in each second. */
function judged(phases: ClaimPhase[], fetched: number[]) {
  const total = fetched.reduce((sum, each) => sum + each);
  const samples = fetched.map((data_read_bytes) => ({ data_read_bytes }));
  const host = { dir: LOCAL, counters: (n: number) => ({ disks: [diskAt("sda", total * n)] }), samples };
  const { read } = audited([host], { claim: claimOf("x", [{ phases }]) });
  return { ...read, byPhase: read.phases?.map(({ verdict }) => verdict).join(" ") };
}

const STEADY = Array(7).fill(1000);

test("a small phase from the cache makes the direction `cache`, and is named", () => {
  const result = judged(
    phasesOf([6000, 6], [400, 0.5], [1, 3.4, { direction: "metadata" }]).map((each, at) => ({
      ...each,
      step: [0, 2, 1][at],
    })),
    [...STEADY.slice(1), 0, 0, 0, 0],
  );
  assertHas(result, { verdict: "cache", byPhase: "storage cache" });
  assert.match(result.reason, /^100% of b /);
});

test("the same phase passes where its bytes were fetched", () => {
  const phases = phasesOf([6000, 6], [400, 0.5], [1, 3.4, { direction: "metadata" }]).map((each, at) => ({
    ...each,
    step: [0, 2, 1][at],
  }));
  assertHas(judged(phases, [...STEADY.slice(1), 0, 0, 0, 400]), { verdict: "storage", byPhase: "storage storage" });
});

test("a phase that the samples cannot tell from its neighbour is neither accused nor passed", () => {
  assertHas(judged(phasesOf([9500, 9.7], [400, 0.1]), [...STEADY, 1000, 1000, 500]), {
    verdict: "storage",
    byPhase: "storage unverified",
  });
});

test("a window is not believed about bytes that were fetched at another time", () => {
  const phases = phasesOf([400, 0.5], [1, 3.4, { direction: "metadata" }], [6000, 6]);
  assert.notEqual(judged(phases, [0, 0, 0, 0, 1400, ...STEADY.slice(2)]).verdict, "cache");
});
