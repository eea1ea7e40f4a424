import { type Patch, runFiles } from "../../tests/support/clusters.ts";
import { assert, assertHas, test, writeTree } from "../../tests/support/harness.ts";
import { hostCase, type MadeCase } from "../../tests/support/host_cases.ts";
import { claimOfRuns, describeRun } from "../benchmarks/mlperf/describe_run.ts";
import { Field } from "../json/field.ts";
import { verify } from "../library/results.ts";
import type { MlperfRun, RunFile } from "../model/records.generated.ts";
import { MIB } from "../util/units.ts";
import { timedPhases } from "./phase_times.ts";
import { judgePhases } from "./phases.ts";
import type { Bounds } from "./bounds.ts";
import type { AuditResult } from "./types.ts";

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

type Made = [name: string, mebibytes: number, start: number, end: number, until?: number];

interface Setting {
  direction?: "read" | "write";
  host?: MadeCase;
  bounds?: { basis?: Bounds["basis"]; most?: number };
  whole?: Partial<AuditResult>;
  gap?: string;
  isTimeSure?: boolean;
}

/** By default, one host whose processes were followed exactly, in a run that passed as a whole. */
function judging(made: Made[], samples: Patch[], setting: Setting = {}) {
  const { direction = "read", gap = null, isTimeSure = true } = setting;
  const phases = made.map(([name, mebibytes, start, end, until = end]) => ({
    name,
    direction,
    bytes: mebibytes * MIB,
    start,
    end,
    until,
    seconds: end - start,
    placedBy: "clock",
  } as const));
  const { basis = "process", most = 0 } = setting.bounds ?? {};
  const bounds = { basis, reachedInAll: { most }, causes: { "page-cache": 1 } } as Bounds;
  const whole = {
    verdict: "storage",
    basis,
    reason: "whole",
    cache_percent: 0,
    ...setting.whole,
  } as AuditResult;
  const host = hostCase({ workload: {}, samples, ...setting.host });
  const ofOther = { ...phases[0], direction: direction === "read" ? "write" : "read" } as const;
  return judgePhases([...phases, ofOther], [{ host, bounds }], whole, {
    direction,
    enough: 0.9,
    gap,
    stated: null,
    leastBytes: 0,
  }, isTimeSure);
}

function fetched(...each: number[]) {
  return each.map((fetched_read_bytes) => ({ fetched_read_bytes }));
}

function counted(...each: (number | null)[]) {
  return each.map((bytes) => ({ data_read_bytes: bytes, data_write_bytes: bytes }));
}

const ONE: Made[] = [["a", 1000, 0, 1]], DEVICE = { bounds: { basis: "device" } } as const;
const BRIEF: Made[] = [["a", 1000, 0.2, 0.3], ["b", 1000, 0.3, 0.8]],
  BOTH = [{ fetched_read_bytes: 0, ...counted(1000)[0] }];

/** Each phase's verdict, and its share if that is the cache. */
const PHASES: [what: string, args: Parameters<typeof judging>, expected: string][] = [
  ["nine tenths fetched", [ONE, fetched(900)], "storage"],
  ["less fetched", [ONE, fetched(899)], "cache 10.1"],
  ["a shortfall that is too small to accuse", [[["a", 20, 0, 1]], fetched(5)], "unverified"],
  ["one that is just large enough", [[["a", 20, 0, 1]], fetched(4)], "cache 80"],
  ["a neighbour's bytes on the device", [ONE, BOTH], "cache 100"],
  ["the device, for a launcher's processes", [ONE, BOTH, { host: { workload: { following: "sampled" } } }], "storage"],
  ["the device, where no process was followed", [ONE, BOTH, { host: { workload: undefined }, ...DEVICE }], "storage"],
  ["the device, where the processes' counters do not tell", [ONE, BOTH, DEVICE], "storage"],
  ["the device, for writes", [ONE, [{ ...BOTH[0], unfetched_read_bytes: 1000 }], { direction: "write" }], "storage"],
  ["processes that may have read elsewhere", [ONE, counted(0), { bounds: { most: Infinity } }], "unverified"],
  [
    "a device with a blind spot",
    [ONE, counted(0), { ...DEVICE, host: { evidence: { blind_spot: "x" } } }],
    "unverified",
  ],
  ["a sample without the device", [ONE, counted(null), DEVICE], "unverified"],
  ["samples that miss a little of its time", [[["a", 1000, 0, 1.12]], counted(0), DEVICE], "cache 100"],
  ["samples that miss more", [[["a", 1000, 0, 1.13]], counted(0), DEVICE], "unverified"],
  ["loopback beside the links", [ONE, counted(0), {
    bounds: { basis: "network" },
    host: { evidence: { elsewhere_bytes: 400 } },
  }], "cache 60"],
  [
    "loopback beside a device",
    [ONE, counted(0), { ...DEVICE, host: { evidence: { elsewhere_bytes: 400 } } }],
    "cache 100",
  ],
  ["bytes counted just after its end", [[["a", 1000, 0, 0.6]], counted(0, 1000), DEVICE], "unverified"],
  ["bytes counted well after it", [[["a", 1000, 0, 0.4]], counted(0, 1000), DEVICE], "cache 100"],
  [
    "bytes that the next phase explains",
    [[["a", 1000, 0, 0.8], ["b", 1000, 1.2, 2]], counted(0, 1000), DEVICE],
    "cache 100, storage",
  ],
  ["a sample that only blurs into it", [[["a", 1000, 0, 0.95]], counted(900, 500), DEVICE], "storage"],
  ["hosts that were not watched", [ONE, fetched(0), { gap: "x" }], "unverified"],
  ["clocks that disagree", [ONE, fetched(0), { isTimeSure: false }], "unverified"],
  ["the same, with reads seen to be cached", [ONE, [{ unfetched_read_bytes: 500 }], { isTimeSure: false }], "cache 50"],
  ["a whole that is in doubt", [ONE, fetched(1000), { whole: { verdict: "unverified" } }], "unverified"],
  ["two in one sample of the processes", [BRIEF, fetched(2000)], "storage, storage"],
  ["two in one sample of the device", [BRIEF, counted(2000), DEVICE], "unverified, storage"],
  ["two in one sample of writes", [BRIEF, counted(2000), { direction: "write" }], "unverified, storage"],
  ["two with just enough for either", [BRIEF, fetched(900)], "storage, storage"],
  [
    "the first of two is faster",
    [BRIEF, [{ fetched_read_bytes: 1000, unfetched_read_bytes: 1000 }]],
    "cache 100, storage",
  ],
  [
    "the second is faster, though it is longer",
    [[["a", 100, 0.1, 0.3], ["b", 1000, 0.3, 0.8]], [{ fetched_read_bytes: 1000, unfetched_read_bytes: 1020 }]],
    "cache 20, cache 100",
  ],
  [
    "the second is faster, as it is shorter",
    [[["a", 1000, 0.1, 0.6], ["b", 1000, 0.6, 0.8]], [{ fetched_read_bytes: 1000, unfetched_read_bytes: 1000 }]],
    "storage, cache 100",
  ],
  [
    "a phase that two samples have already filled",
    [
      [["a", 1000, 0, 1.3], ["b", 100, 1.3, 2]],
      [600, 500].map((unfetched_read_bytes) => ({ fetched_read_bytes: 999, unfetched_read_bytes })),
    ],
    "cache 100, cache 100",
  ],
];

for (const [what, args, expected] of PHASES) {
  test(`phases, ${what}: ${expected}`, () => {
    const phases = judging(...args).phases?.map(({ verdict, cache_percent }) =>
      `${verdict} ${cache_percent ?? ""}`.trim()
    );
    assert.equal(phases?.join(", "), expected);
  });
}

const TWO: Made[] = [["a", 1000, 0, 0.8], ["b", 3000, 1.2, 2]];

function firstCached(unfetched_read_bytes: number, setting?: Setting) {
  return judging(TWO, [{ fetched_read_bytes: 200, unfetched_read_bytes }, ...fetched(3000)], setting);
}

test("a cached phase fails the whole, with its share and the cause that was seen", () => {
  assertHas(firstCached(400), { verdict: "cache", cache_percent: 20, reason: "80% of a came from the page cache" });
});

test("a cause that explains less than half of it is not named", () => {
  assertHas(firstCached(399), { cause: null, reason: "80% of a did not reach storage" });
});

test("the whole's own share stands if that is larger", () => {
  assertHas(firstCached(0, { whole: { cache_percent: 25 } }), { cache_percent: 25 });
});

test("a whole that had failed already keeps its reason", () => {
  assertHas(firstCached(0, { whole: { verdict: "cache" } }), { verdict: "cache", reason: "whole; by phase: 80% of a" });
});

const RUN = { started_at: "2030-01-02T03:04:05Z", duration_seconds: 100, utc_offset_minutes: 60 } as RunFile;

function dlioRun(name: string, spans: number[][], rest: Partial<MlperfRun> = {}) {
  const phases = spans.map(([start, end], at) => ({
    name: `epoch ${at + 1}`,
    start_seconds: STARTED + 3600 + start,
    end_seconds: STARTED + 3600 + end,
  }));
  return { name, has_summary: true, phases, end_seconds: STARTED + 3600 + 50, ...rest } as MlperfRun;
}

function timeLine(...runs: MlperfRun[]) {
  return timedPhases(runs, RUN)?.map(({ name, start, end, until }) => `${name} ${start}-${end}-${until}`);
}

test("a phase may go on until the next begins, and the last until DLIO ends", () => {
  assert.deepEqual(timeLine(dlioRun("x", [[1, 5], [8, 9]])), ["epoch 1 1-5-8", "epoch 2 8-9-50"]);
});

test("of several runs, each phase has its run's name, and an unfinished run has none", () => {
  const runs = [
    dlioRun("x", [[1, 5]]),
    dlioRun("y", [[6, 7]], { has_summary: false }),
    dlioRun("z", [], { phases: null }),
  ];
  assert.deepEqual(timeLine(...runs), ["epoch 1 of x 1-5-50"]);
});

test("phases that fit no zone are not placed, and no phases need none", () => {
  assert.deepEqual([timeLine(dlioRun("x", [[1, 500]])), timedPhases([], { ...RUN, utc_offset_minutes: null })], [
    undefined,
    [],
  ]);
});
