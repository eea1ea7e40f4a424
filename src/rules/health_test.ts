import { check, ruleTests } from "../../tests/support/clusters.ts";
import { assert, findingOf, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";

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
