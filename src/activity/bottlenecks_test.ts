import { assert, assertHas, test } from "../../tests/support/harness.ts";
import type { Sample } from "../model/records.generated.ts";
import { MIB } from "../util/units.ts";
import { findBottlenecks } from "./bottlenecks.ts";
import { mergeSamples, SampleHistory } from "./sample_history.ts";
import type { Compared } from "./totals.ts";

const CALM = {
  data_read_bytes: 100 * MIB,
  cpu_percent: 20,
  disk_name: "sda",
  disk_queue_depth: 1,
  disk_latency_ms: 1,
  disk_earlier_ms: 1,
};

/** The bottlenecks of one host's ten calm seconds, of which the last five are changed so. */
function found(change: Partial<Sample>, hasForeignIo = false) {
  const samples = Array.from(
    { length: 10 },
    (_, at) => ({ host: "n1", at_seconds: at + 1, elapsed_seconds: 1, ...CALM, ...at >= 5 && change }),
  );
  const compared = {
    activity: { hostname: "n1", elapsed_seconds: 10 },
    whole: samples.reduce(mergeSamples),
  } as Compared;
  return findBottlenecks([compared], new SampleHistory(samples), new Set(hasForeignIo ? ["n1"] : []));
}

const STOPPED = { data_read_bytes: 0, own_cpu_percent: 0 };
const SIGNS: [kind: string, shows: Partial<Sample>, justShort: Partial<Sample>][] = [
  ["link", { link_rx_percent: 85 }, { link_rx_percent: 84 }],
  ["link", { link_tx_percent: 50, bond_name: "bond0" }, { link_tx_percent: 49, bond_name: "bond0" }],
  ["packet-loss", { tcp_resent_percent: 0.5 }, { tcp_resent_percent: 0.4 }],
  ["packet-loss", { tcp_out_of_order_percent: 1 }, { tcp_out_of_order_percent: 0.9 }],
  ["packet-loss", { link_dropped_percent: 0.1 }, { link_dropped_percent: 0.09 }],
  ["packet-loss", { link_flaps: 1 }, {}],
  ["packet-loss", { nfs_retransmissions: 1, server_latency_ms: 90 }, { server_latency_ms: 19 }],
  ["disk", { disk_queue_depth: 8, disk_latency_ms: 2 }, { disk_queue_depth: 7, disk_latency_ms: 9 }],
  ["disk", { disk_queue_depth: 32, disk_latency_ms: 32 }, {
    disk_queue_depth: 32,
    disk_latency_ms: 1.9,
    data_read_bytes: 2000 * MIB,
  }],
  ["server", { server_latency_ms: 20 }, { server_latency_ms: 50, cpu_percent: 60 }],
  ["cpu", { cpu_percent: 90 }, { cpu_percent: 99, own_cpu_percent: 0 }],
  ["cpu", { thread_percent: 90 }, { thread_percent: 89 }],
  ["cpu", { thread_percent: 72, steal_percent: 4 }, { thread_percent: 71, steal_percent: 4 }],
  ["cpu", { interrupt_percent: 75 }, { interrupt_percent: 74 }],
  ["cpu", { steal_percent: 10 }, { steal_percent: 9 }],
  ["throttled", { cpu_limit_percent: 25 }, { cpu_limit_percent: 24 }],
  ["throttled", { io_limit_percent: 85, disk_queue_depth: 32, disk_latency_ms: 32 }, { io_limit_percent: 84 }],
  ["throttled", { memory_limit_hits: 1, memory_stall_percent: 50 }, {}],
  ["throttled", { thermal_events: 1 }, {}],
  ["memory", { memory_stall_percent: 10 }, { memory_stall_percent: 9 }],
  ["memory", { swapped_pages: 250 }, { swapped_pages: 249 }],
  ["memory", { reclaimed_pages: 10_000 }, { reclaimed_pages: 9999 }],
  ["memory", { wait_channel: "balance_dirty_pages" }, { wait_channel: "io_schedule" }],
  ["neighbour", { cpu_percent: 99, others_cpu_percent: 50 }, { cpu_percent: 74, others_cpu_percent: 50 }],
  ["stall", { ...STOPPED, waiting_tasks: 2 }, STOPPED],
  ["stall", { data_read_bytes: 0, io_stall_percent: 50 }, { data_read_bytes: 0, io_stall_percent: 49 }],
];

for (const [kind, shows, justShort] of SIGNS) {
  test(`${JSON.stringify(shows)} is ${kind}, and nothing else`, () =>
    assert.deepEqual(found(shows).map((each) => each.kind), [kind]));
  test(`${JSON.stringify(justShort)} is no ${kind}`, () => assert.deepEqual(found(justShort), []));
}

test("a bottleneck has its stretch, its figures and a sentence", () => {
  assertHas(found({ link_rx_percent: 96, link_speed_mbps: 100_000, link_name: "eth0" })[0], {
    message: "n1 received at 96% of a 100 Gbit/s link (eth0) for 50% of the run",
    stretches: [[5, 10]],
    figures: { link_name: "eth0", link_speed_mbps: 100_000, link_rx_percent: 96 },
  });
});

test("a neighbour on the data's device is named", () => {
  assert.match(found({ others_on_disk: "rsync" }, true)[0].message, /other processes \(rsync\)/);
});

test("busy samples in which others were not measured go by the samples beside them", () => {
  const kinds = [97, 3].map((others_cpu_percent) => {
    const samples = [undefined, others_cpu_percent, others_cpu_percent, undefined].map((others, at) => ({
      host: "n1",
      at_seconds: at + 1,
      elapsed_seconds: 1,
      cpu_percent: 100,
      others_cpu_percent: others,
    }));
    const compared = { activity: { hostname: "n1", elapsed_seconds: 4 }, whole: samples[0] } as Compared;
    return findBottlenecks([compared], new SampleHistory(samples), new Set()).map(({ kind }) => kind);
  });
  assert.deepEqual(kinds, [["neighbour"], ["cpu"]]);
});

test("a run too short for other processes to be measured is not said to have filled the CPUs", () => {
  const kinds = [2, 3].map((length) => {
    const samples = Array.from({ length }, (_, at) => (
      { host: "n1", at_seconds: at + 1, elapsed_seconds: 1, cpu_percent: 100, own_cpu_percent: 10 }
    ));
    const compared = { activity: { hostname: "n1", elapsed_seconds: length }, whole: samples[0] } as Compared;
    return findBottlenecks([compared], new SampleHistory(samples), new Set()).map(({ kind }) => kind);
  });
  assert.deepEqual(kinds, [[], ["cpu"]]);
});
