import { audited, type AuditedHost, diskAt, LOCAL, place } from "../../tests/support/audits.ts";
import { check, type Patch, ruleTests } from "../../tests/support/clusters.ts";
import { assert, assertHas, findingOf, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { UNKNOWN_HOSTS } from "../model/command_hosts.ts";
import { MIB } from "../util/units.ts";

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
