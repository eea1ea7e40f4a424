import { audited, type AuditedHost, diskAt, LOCAL, mounted, place } from "../../tests/support/audits.ts";
import { check, findingsTests, type Patch, ruleTests } from "../../tests/support/clusters.ts";
import { assert, assertHas, findingOf, test } from "../../tests/support/harness.ts";
import { hostCase, LINKS, type MadeCase } from "../../tests/support/host_cases.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { UNKNOWN_HOSTS } from "../model/command_hosts.ts";
import type { MlperfRun, RunFile } from "../model/records.generated.ts";
import { Findings } from "../rules/findings.ts";
import { MIB } from "../util/units.ts";
import { type AuditInput, auditIo } from "./audit.ts";

const CACHED = { places: [place({ asked_bytes: 1000, unfetched_bytes: 1000, reads_direct: false })] };

function honest(device: number, workload: Patch = {}): AuditedHost {
  const places = [place({ asked_bytes: 1000, fetched_bytes: 1000, reads_direct: false })];
  return { places, workload, counters: (n) => ({ disks: [diskAt("sda", 0, { sectors_read: n * device * 2048 })] }) };
}

function outcome(...args: Parameters<typeof audited>) {
  return () => Promise.resolve(audited(...args));
}

ruleTests(
  "the cache, with nothing stated",
  "io-audit open n2",
  outcome([honest(1000), CACHED]),
  outcome([honest(1000)]),
);
ruleTests(
  "the cache, with bytes stated",
  "io-audit invalid n1",
  outcome([CACHED], { read_bytes: GIB }),
  outcome([honest(1000)], { read_bytes: GIB }),
);
ruleTests("a neighbour", "foreign-io open n1", outcome([honest(1200)]), outcome([honest(1199)]));
ruleTests(
  "a neighbour of a launcher's processes",
  "foreign-io open n1",
  outcome([honest(2000, { following: "sampled", idle_read_bytes_per_second: 100 })]),
  outcome([honest(2000, { following: "sampled" })]),
);
ruleTests("stated bytes and no evidence", "not-verified open", outcome([{}], { write_bytes: GIB }), outcome([{}]));
ruleTests("unusable results", "not-verified open", outcome([{}], {}, { claim_error: "absent" }), outcome([{}], {}, {}));
ruleTests("stated bytes and no run", "not-verified open", () => check({}, { read_bytes: GIB }), () => check({}));

test("hosts that were not watched excuse a shortfall, and are named", () => {
  const { read } = audited([{ ...honest(1000), dir: LOCAL }], { read_bytes: 3 * GIB }, {
    unwatched_hosts: ["n2", "n3"],
  });
  assert.match(read.reason, /^not verified, because the command ran on hosts that were not watched \(n\[2-3\]\)/);
});

test("hosts that were not watched do not excuse one that read its cache", () => {
  assert.equal(audited([CACHED], {}, { unwatched_hosts: [UNKNOWN_HOSTS] }).read.verdict, "cache");
});

test("with hosts that were not watched, the rest cannot pass for all", () => {
  assert.equal(audited([honest(1000)], {}, { unwatched_hosts: [UNKNOWN_HOSTS] }).read.verdict, "unverified");
});

test("a threshold from the rules file also says how busy shared counters may have been", () => {
  const busy = {
    ...honest(1000),
    places: undefined,
    dir: LOCAL,
    workload: { following: "none", idle_read_bytes_per_second: 15 },
  };
  const verdicts = [90, 80].map((threshold) =>
    audited([busy], { read_bytes: 1000 * MIB, rules_file: { rules: { "io-audit": { threshold } } } }).read.verdict
  );
  assert.deepEqual(verdicts, ["unverified", "storage"]);
});

test("one host's read-ahead is not among the bytes that the share follows from", () => {
  const ahead = { ...honest(1500), places: [place({ asked_bytes: 1000, fetched_bytes: 1500, reads_direct: false })] };
  assert.match(
    audited([ahead, CACHED]).read.reason,
    /^50% .*asked for 2.0 GiB, fetched 1000.0 MiB from sda, and 500.0 MiB besides/,
  );
});

test("a share that may be much larger says so", () => {
  const some = place({
    asked_bytes: 500,
    doubtful_bytes: 500,
    fetched_bytes: 250,
    unfetched_bytes: 250,
    reads_direct: false,
  });
  assert.match(audited([{ ...honest(250), places: [some] }]).read.reason, /^50% .*; it may be up to 75%$/);
});

test("each host has its own verdict and figures", () => {
  const { hosts, reason, ...all } = audited([honest(1100), CACHED]).read;
  assertHas(all, {
    asked_bytes: 2000 * MIB,
    observed_bytes: 1000 * MIB,
    cache_percent: 50,
    foreign_bytes: 100 * MIB,
    basis: "process",
  });
  assert.deepEqual(hosts.map(({ hostname, verdict, cache_percent }) => [hostname, verdict, cache_percent]), [[
    "n1",
    "storage",
    0,
  ], ["n2", "cache", 100]]);
  assert.equal(reason, "50% came from the page cache on n2 (asked for 2.0 GiB, fetched 1000.0 MiB from sda)");
});

test("the reason says when the cache took over", () => {
  const samples = [0, 0, 300].map((unfetched_read_bytes) => ({ asked_read_bytes: 300, unfetched_read_bytes }));
  assert.match(audited([{ ...CACHED, samples }]).read.reason, /from 2\.0 s on/);
});

test("the remedy follows from the cause", () => {
  const sparse = place({
    asked_bytes: 99,
    unfetched_bytes: 99,
    reads_direct: true,
    files: { read_bytes: 99, hole_bytes: 99 },
  });
  assert.match(findingOf(audited([{ places: [sparse] }]), "io-audit").remedy, /^Write real data/);
});

test("the benchmark's claim gives the bytes, and its rate stands beside what reached storage", () => {
  const claim = { benchmark: "fio", read_bytes: 2000 * MIB, write_bytes: null, read_seconds: 10, write_seconds: null };
  assertHas(audited([honest(1000), CACHED], {}, { claim }).read, {
    expected_bytes: 2000 * MIB,
    claimed_bytes_per_second: 200 * MIB,
    storage_bytes_per_second: 100 * MIB,
  });
});

test("a claim of more hosts than were watched is not held against those", () => {
  const claim = {
    benchmark: "IOR",
    read_bytes: 2000 * MIB,
    write_bytes: null,
    read_seconds: 1,
    write_seconds: null,
    num_hosts: 2,
  };
  assert.match(audited([honest(1000)], { claim }).read.reason, /only 1 of 2 hosts were watched/);
});

/** The findings of an audit of one host, with what else it goes by. */
function found(made: MadeCase, input: Partial<AuditInput> = {}) {
  return () => {
    const host = hostCase(made), findings = new Findings();
    const run = host.workload &&
      {
        workloads: [{ ...host.workload, host: "n1" }],
        started_at: "2030-01-02T03:04:05Z",
        duration_seconds: 9,
      } as RunFile;
    auditIo({ cases: [host], expected: {}, demanded: [], gap: null, run, ...input }, findings);
    return findings.conclude();
  };
}

function reads(asked_bytes: number, fetched_bytes: number, saw: number, workload: Patch = {}): MadeCase {
  return { saw, workload, places: [place({ asked_bytes, fetched_bytes, reads_direct: false })] };
}

function opened(opened_bytes: number): MadeCase {
  return { places: [place({ opened_bytes, has_uncounted_reads: true, reads_direct: false })] };
}

function writes(saw: number, workload: Patch = {}): MadeCase {
  const files = { written_bytes: 100, dirty_bytes: 0, own_dirty_bytes: 0 };
  return { saw, workload, places: [place({ written_bytes: 100, dirtied_bytes: 100, files })] };
}

const FOREIGN = "foreign-io open n1",
  LAUNCHED = { following: "sampled" },
  EXPECTED = { expected: { read_bytes: 1000 * MIB } };
const CHECKPOINTS = [{ benchmark: "checkpointing" }] as MlperfRun[], BLIND = { blind_spot: "no mounts" };
const FUSE = mounted("fuse");

ruleTests("a small neighbour", FOREIGN, found(reads(10, 10, 42)), found(reads(10, 10, 41)));
ruleTests("a neighbour of a trace of reads", FOREIGN, found(reads(1, 1, 100)), found(reads(0.5, 0.5, 100)));
ruleTests(
  "a neighbour of mapped reads",
  FOREIGN,
  found(reads(0, 1000, 1200), EXPECTED),
  found(reads(0, 1000, 1199), EXPECTED),
);
ruleTests("data that is open, with no verdict", "not-verified open", found(opened(16)), found(opened(15)));
ruleTests(
  "a neighbour three times a launched process",
  FOREIGN,
  found(reads(100, 100, 401, LAUNCHED)),
  found(reads(100, 100, 400, LAUNCHED)),
);
ruleTests(
  "a neighbour that wrote before the command",
  FOREIGN,
  found(writes(500, { idle_write_bytes_per_second: 10.1 })),
  found(writes(500, { idle_write_bytes_per_second: 10 })),
);
ruleTests(
  "a shortfall on disks that nothing ties to the data",
  "io-audit closed",
  found({ saw: 899, evidence: BLIND }, EXPECTED),
  found({ saw: 900, evidence: { ...BLIND, can_confirm: false } }, EXPECTED),
);

findingsTests([
  ["a journal several times the writes", [], found(writes(900))],
  [
    "other traffic on the links",
    ["not-verified open"],
    found({
      saw: 900,
      evidence: LINKS,
      workload: { idle_read_bytes_per_second: 99 },
      places: [place({ dir: FUSE, asked_bytes: 100 })],
    }),
  ],
  [
    "a quiet device that saw several times what FUSE was asked",
    [],
    found({ saw: 900, places: [place({ dir: FUSE, asked_bytes: 100 })] }),
  ],
  [
    "a busy one",
    [FOREIGN, "not-verified open"],
    found({ saw: 190, workload: { idle_read_bytes_per_second: 99 }, places: [place({ dir: FUSE, asked_bytes: 120 })] }),
  ],
  [
    "a shortfall on links that nothing ties to the data",
    ["io-audit closed"],
    found({ saw: 500, evidence: { ...LINKS, ...BLIND } }, EXPECTED),
  ],
  [
    "the same beside hosts that were not watched",
    [],
    found({ saw: 500, evidence: BLIND }, { ...EXPECTED, gap: "a host is missing" }),
  ],
  ["checkpoints read from the cache", ["io-audit invalid n1"], found({ saw: 0 }, { ...EXPECTED, mlperf: CHECKPOINTS })],
  [
    "checkpoints read from the page cache",
    ["io-audit invalid n1"],
    found({ places: CACHED.places }, { ...EXPECTED, mlperf: CHECKPOINTS }),
  ],
  [
    "checkpoints that were never read",
    ["io-audit invalid n1"],
    found({ dir: LOCAL, places: [] }, { ...EXPECTED, mlperf: CHECKPOINTS }),
  ],
  [
    "checkpoints that were not written",
    ["io-audit invalid n1"],
    found({ saw: 0 }, { expected: { write_bytes: GIB }, mlperf: CHECKPOINTS }),
  ],
  [
    "a training run read from the cache",
    ["io-audit invalid n1"],
    found({ saw: 0 }, { ...EXPECTED, mlperf: [{ benchmark: "training" } as MlperfRun] }),
  ],
  [
    "epochs whose times fit no zone",
    [],
    found(reads(100, 100, 100), {
      mlperf: [{ has_summary: true, phases: [{ start_seconds: 0, end_seconds: 1 }] } as MlperfRun],
    }),
  ],
]);

test("a claim without its seconds has no rate", () => {
  const claim = {
    benchmark: "fio",
    read_bytes: 1000 * MIB,
    write_bytes: null,
    read_seconds: null,
    write_seconds: null,
  };
  assert.equal(audited([honest(1000)], {}, { claim }).read.claimed_bytes_per_second, undefined);
});
