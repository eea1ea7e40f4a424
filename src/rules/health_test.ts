import { check, cluster, findingsTests, hosts, type Patch, ruleTests } from "../../tests/support/clusters.ts";
import { assert, findingOf, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { verify } from "../library/results.ts";
import type { ClusterHeader } from "../model/records.generated.ts";

test("a busy host's finding names what runs there", async () => {
  const busiest_processes = [{ pid: 9, name: "updatedb", user: "root", state: "R", cpu_percent: 97, memory_bytes: 1 }];
  assert.match(
    findingOf(await check({ system: { load_average_1min: 9 }, busiest_processes }), "host-health").message,
    /updatedb/,
  );
});

function loaded(load_average_1min: number, num_logical_cores: number) {
  return () => check({ system: { load_average_1min } }, {}, { cpu: { num_logical_cores } });
}

ruleTests("the load of a large host", "host-health open n3", loaded(96.1, 128), loaded(96, 128));
ruleTests("the load of a small host", "host-health open n3", loaded(4.1, 2), loaded(4, 2));

ruleTests(
  "swap in use",
  "host-health open n3",
  () => check({ swap: { used_bytes: 0.65625 * GIB } }),
  () => check({ swap: { used_bytes: 0.625 * GIB } }),
);

ruleTests(
  "a clock that is ahead",
  "clock-skew open n3",
  () => check({ collection_timestamp: "2030-01-02T03:04:08.1Z" }),
  () => check({ collection_timestamp: "2030-01-02T03:04:08Z" }),
);

function ports(...states: string[]) {
  return { network: states.map((state, index) => ({ interface_name: `eth${index}`, state })) };
}

ruleTests(
  "a port that is down",
  "host-health open n3",
  () => check(ports("up", "down"), {}, ports("up", "up")),
  () => check({}, {}, ports("up", "down")),
);

function clocks(seconds: number[], header: Partial<ClusterHeader> = {}) {
  const members = hosts(
    seconds.length,
    (number) => ({ collection_timestamp: new Date(seconds[number - 1] * 1000).toISOString() }),
  );
  return () => verify(cluster(members, header));
}

function running(name: string, cpu_percent: number | null, rest: Patch = {}) {
  return { pid: 9, name, user: "me", state: "R", cpu_percent, memory_bytes: 1, ...rest };
}

function stalled(avg10: number) {
  return () => check({ pressure: { memory: { some: { avg10, avg60: 0, avg300: 0, total_us: 0 } } } });
}

ruleTests("stalls for memory", "host-health open n3", stalled(10.1), stalled(10));
ruleTests(
  "clocks of a collection of unknown length",
  "clock-skew open n2",
  clocks([0, 63, 0], { collection_duration_seconds: null }),
  clocks([0, 62, 0], { collection_duration_seconds: null }),
);

findingsTests([
  ["one clock far off, beside one that is a little off", ["clock-skew open n5"], clocks([0, 0, 0, 3, 9])],
  ["clocks that are off to both sides", ["clock-skew open n1,n5"], clocks([0, 2, 2, 3.5, 4])],
  ["the clocks of declared hosts", ["collection-method open"], clocks([0, 99], { collection_method: "args" })],
  [
    "a load that the benchmark left",
    [],
    () => verify(cluster(hosts(1, () => ({ system: { load_average_1min: 99 } })), { taken_after_benchmark: true })),
  ],
  [
    "a load on an unknown number of CPUs",
    [],
    () => check({ system: { load_average_1min: 99 }, cpu: { num_logical_cores: null } }),
  ],
  [
    "two busy hosts, and what runs on the busier",
    ["host-health open n1,n2"],
    () =>
      verify(cluster(hosts(2, (number) => ({
        system: { load_average_1min: 10 * number },
        busiest_processes: [running("a", 5), running("idle", 4.9), running("b", null, { state: "D", user: null })],
      })))),
  ],
  [
    "swap in use, and who holds the memory",
    ["host-health open n3"],
    () =>
      check({
        swap: { used_bytes: GIB },
        busiest_processes: [null, 2 * GIB, GIB].map((memory_bytes, at) => running(`p${at}`, 0, { memory_bytes })),
      }),
  ],
  ["swap in use beside unknown memory", [], () => check({ swap: { used_bytes: GIB }, memory: { total: null } })],
]);
