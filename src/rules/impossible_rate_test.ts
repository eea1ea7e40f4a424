import { cluster, findingsTests, hosts, MOUNTED, type Patch } from "../../tests/support/clusters.ts";
import { claimOf } from "../benchmarks/claim.ts";
import { examine } from "../examine/examine.ts";
import { snapshotOf } from "../store/snapshots.ts";

const PORT = { interface_name: "eth0", kind: "physical", state: "up", speed_mbps: 8000 };
const RDMA_PORT = { device: "mlx5_0", port: 1, state: "active", rate_gbps: 8 };

/** Two hosts that can take 1 GB a second each, and a phase of ten seconds. */
function claiming(gigabytesPerSecond: number, patch: Patch = {}, ofRun: Patch = {}, header: Patch = {}) {
  return () => {
    const phases = [{ name: "a", direction: "read", step: 0, bytes: gigabytesPerSecond * 1e10, seconds: 10 } as const];
    const members = hosts(2, () => ({ data_dir: MOUNTED, network: [PORT], infiniband: [], ...patch }));
    const snapshot = snapshotOf(cluster(members, header));
    const { findings } =
      examine({ snapshot }, { expectations: { claim: claimOf("x", [{ phases, ...ofRun }]) } }).verification;
    return { findings: findings.filter(({ rule }) => rule === "impossible-rate") };
  };
}

function on(fs_type: string, options = "rw") {
  return { data_dir: { ...MOUNTED, fs_type, options } };
}

const FIRES = ["impossible-rate invalid"];

findingsTests([
  ["a rate beyond the ports", FIRES, claiming(2.21)],
  ["a rate just within them", [], claiming(2.2)],
  ["a rate that a second port allows", [], claiming(4, { infiniband: [RDMA_PORT] })],
  [
    "a rate beyond a port that is also an interface",
    FIRES,
    claiming(4, { infiniband: [{ ...RDMA_PORT, interface_name: "eth0" }] }),
  ],
  [
    "any rate, with a port of unknown speed",
    [],
    claiming(99, { network: [PORT, { ...PORT, interface_name: "eth1", speed_mbps: null }] }),
  ],
  [
    "the same on a mount that uses only RDMA",
    FIRES,
    claiming(99, { ...on("nfs", "proto=rdma"), network: [{ ...PORT, speed_mbps: null }], infiniband: [RDMA_PORT] }),
  ],
  ["any rate, by RDMA whose ports are not known", [], claiming(99, on("nfs", "proto=rdma"))],
  ["any rate, through a hypervisor's card", [], claiming(99, { network: [{ ...PORT, driver: "vmxnet3" }] })],
  ["any rate, on a local drive", [], claiming(99, on("xfs"))],
  ["any rate, on a client that may bypass the kernel", [], claiming(99, on("wekafs"))],
  ["any rate, on a client that may compress", [], claiming(99, on("fuse.sshfs"))],
  ["any rate, where the data's place is not known", [], claiming(99, { data_dir: null })],
  ["any rate, of more hosts than are known", [], claiming(99, {}, { hosts: 3 })],
  ["any rate, of more processes than these hosts would run", [], claiming(99, {}, { processes: 10_000 })],
  ["any rate, with a host missing", [], claiming(99, {}, {}, { missing_hosts: ["n3"] })],
]);
