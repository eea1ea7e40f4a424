import { cluster, host, type Patch } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { diff } from "../library/results.ts";
import { snmpCounter } from "../procfs/snmp.ts";

/** The kinds that `diff` finds over ten seconds in which a host changed so. */
async function kindsBetween(before: Patch, after: Patch) {
  const [earlier, later] = [[before, 1000], [after, 1010]].map(([patch, uptime_seconds]) =>
    cluster([host("n1", { ...patch as Patch, system: { uptime_seconds } })])
  );
  return (await diff(earlier, later)).bottlenecks.map(({ kind, message }) => `${kind}: ${message}`).join("\n");
}

function member(interface_name: string, rx_bytes: number, rest = {}) {
  return {
    interface_name,
    kind: "physical",
    state: "up",
    speed_mbps: 8000,
    rx_bytes,
    tx_bytes: 0,
    rx_packets: 1,
    tx_packets: 0,
    ...rest,
  };
}

test("a link near its rate", async () => {
  assert.match(
    await kindsBetween({ network: [member("eth0", 0)] }, { network: [member("eth0", 9.6e9)] }),
    /^link: n1 received at 96% of a 8 Gbit\/s link \(eth0\)$/,
  );
});

test("one member of a bond that carries everything, unless the other is a standby", async () => {
  function bonded(bond_mode: string, bytes: number) {
    return {
      network: [
        member("a", bytes, { master: "bond0" }),
        member("b", 0, { master: "bond0" }),
        member("bond0", bytes, { kind: "bond", bond_mode, sits_on: ["a", "b"] }),
      ],
    };
  }
  assert.match(
    await kindsBetween(bonded("802.3ad", 0), bonded("802.3ad", 6e9)),
    /^link: .*bond0's traffic on one member, a,/,
  );
  assert.equal(await kindsBetween(bonded("active-backup", 0), bonded("active-backup", 6e9)), "");
});

test("a link that flapped", async () => {
  assert.match(
    await kindsBetween({ network: [member("eth0", 0)] }, { network: [member("eth0", 0, { carrier_losses: 2 })] }),
    /^packet-loss: n1 had a link go down 2 times$/,
  );
});

test("retransmissions, RDMA errors and heat", async () => {
  function after(count: number) {
    return {
      strain: { tcp_sent: count * 100, tcp_resent: count, thermal_events: count },
      infiniband: [{ device: "mlx5_0", port: 1, faults: count }],
    };
  }
  assert.match(
    await kindsBetween(after(0), after(20)),
    /^packet-loss: .*1\.0% of TCP.*\npacket-loss: .*20 RDMA errors\nthrottled: .*heat 20 times$/,
  );
});

test("long round trips to NFS and Lustre", async () => {
  for (
    const mountsOf of [
      (count: number) => ({ nfs: [{ mount_point: "/d", device: "s:/", read_ops: count, read_rtt_ms: count * 40 }] }),
      (count: number) => ({
        lustre: [{
          name: "fs-1",
          mount_point: "/d",
          read_requests: { least_bytes: 0, most_bytes: 0, estimated_bytes: 0, requests: count, total_ms: count * 40 },
        }],
      }),
    ]
  ) assert.match(await kindsBetween(mountsOf(0), mountsOf(100)), /^server: n1 waited 40 ms .* \/d,[^\n]*$/);
});

test("TCP's counters are found by their names", () => {
  assert.equal(snmpCounter("Ip: A\nIp: 1\nTcp: MaxConn OutSegs\nTcp: -1 77\n", "Tcp", "OutSegs"), 77);
});
