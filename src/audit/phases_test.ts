import { runFiles } from "../../tests/support/clusters.ts";
import { assert, test, writeTree } from "../../tests/support/harness.ts";
import { claimOfRuns, describeRun } from "../benchmarks/mlperf/describe_run.ts";
import { Field } from "../json/field.ts";
import { verify } from "../library/results.ts";

const MB = 1e6, STARTED = Date.parse("2030-01-02T03:04:05Z") / 1000;

/** Twelve epochs of ten seconds, in which one host should read 100 MB a second from a device. */
async function epochsAt(rateOf: (second: number) => number | null, firstStart = 0) {
  const phases = Array.from({ length: 12 }, (_, at) => ({
    name: `epoch ${at + 1}`,
    direction: "read",
    bytes: 1000 * MB,
    start_seconds: STARTED + (at === 0 ? firstStart : at * 10),
    end_seconds: STARTED + at * 10 + 10,
  }));
  const made = {
    ...describeRun({ name: "a", metadata: NONE, summary: NONE, config: NONE, stats: NONE, isWhole: true }),
    has_summary: true,
    read_bytes: 12_000 * MB,
    phases,
  };
  const files = runFiles(1, 120, (_, second) => rateOf(second));
  const dir = writeTree(Deno.makeTempDirSync(), {
    ...files,
    "run.json": { ...files["run.json"], utc_offset_minutes: 0, claim: claimOfRuns([made]) },
  });
  const { io_audit } = await verify(dir).finally(() => Deno.removeSync(dir, { recursive: true }));
  return { verdict: io_audit?.read.verdict, phases: io_audit?.read.phases?.map(({ verdict }) => verdict[0]).join("") };
}

const NONE = new Field(undefined, "");

test("epochs that each reach storage pass", async () => {
  assert.deepEqual(await epochsAt(() => 100 * MB), { verdict: "storage", phases: "ssssssssssss" });
});

test("one cached epoch of twelve fails a run whose total is enough", async () => {
  assert.deepEqual(await epochsAt((second) => second > 40 && second <= 50 ? 0 : 100 * MB), {
    verdict: "cache",
    phases: "sssscsssssss",
  });
});

test("an epoch without samples is not accused", async () => {
  assert.deepEqual(await epochsAt((second) => second > 42 && second <= 48 ? null : 100 * MB), {
    verdict: "storage",
    phases: "ssssusssssss",
  });
});

test("bytes that are counted just before an epoch keep it from being accused, and earlier ones do not", async () => {
  const rateOf = (second: number) => second === 3 ? 1000 * MB : second <= 10 ? 0 : 100 * MB;
  assert.equal((await epochsAt(rateOf, 3.4)).phases, "usssssssssss");
  assert.equal((await epochsAt(rateOf, 3.6)).phases, "csssssssssss");
});
