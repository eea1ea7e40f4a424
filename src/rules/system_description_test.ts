import { findingsTests, hosts, type Patch } from "../../tests/support/clusters.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { totalsOf } from "../facts/cluster_digest.ts";
import { digestOf } from "../facts/host_digest.ts";
import { Field } from "../json/field.ts";
import { newHeader } from "../model/header.ts";
import type { ClusterHeader } from "../model/records.generated.ts";
import { Findings } from "./findings.ts";
import { checkSystemDescription } from "./system_description.ts";

/** One host with two sockets, 64 GiB and a port of 100 Gbit/s, or with `null` only the totals in `header`. */
function describing(clients: Patch[] | undefined, patch: Patch | null = {}, header: Partial<ClusterHeader> = {}) {
  return () => {
    const digests = patch ? hosts(1, () => patch).map((host) => digestOf(host)) : [], findings = new Findings();
    const content = clients && new Field({ system_under_test: { clients } }, "");
    const cluster = { header: newHeader("mpi", { ...totalsOf(digests), ...header }), hosts: digests };
    checkSystemDescription({ file: "box.yaml", content }, cluster, findings);
    return findings.conclude();
  };
}

function chassis(...each: Patch[]) {
  return each.map((values) => ({ chassis: values }));
}

function ports(...each: Patch[][]) {
  return each.map((networking) => ({ networking }));
}

const OF_FILE = ["system-description open"], OF_HOST = ["system-description open n1"];
const TOTALS = { num_hosts: 2, total_memory_bytes: 128 * GIB };
const TWO_PORTS = {
  network: [100_000, 25_000].map((speed_mbps, at) => ({
    interface_name: `eth${at}`,
    kind: "physical",
    state: "up",
    speed_mbps,
  })),
};

findingsTests([
  ["an empty description", OF_FILE, describing(undefined)],
  ["a description without clients", [], describing([])],
  ["a described quantity that is too large", OF_FILE, describing([{ quantity: 1 }, { quantity: 2 }])],
  ["a described quantity that counts a missing host", [], describing([{ quantity: 2 }], {}, { missing_hosts: ["n2"] })],
  [
    "a described quantity beside the launch host alone",
    [],
    describing([{ quantity: 2 }], {}, { collection_method: "local_fallback" }),
  ],
  ["a described quantity beside no count", [], describing([{ quantity: 2 }], null)],
  ["described sockets", OF_HOST, describing(chassis({ cpu_qty: 1 }))],
  ["described sockets, with a decimal point", [], describing(chassis({ cpu_qty: "2.0" }))],
  [
    "a described model",
    OF_HOST,
    describing(chassis({ model_name: "R750" }), { system: { chassis_model: "PowerEdge R760" } }),
  ],
  [
    "a described model that is longer",
    [],
    describing(chassis({ model_name: "Dell R760(tm) xa" }), { system: { chassis_model: "R760(R)" } }),
  ],
  [
    "a described model of the same letters",
    OF_HOST,
    describing(chassis({ model_name: "R670" }), { system: { chassis_model: "R760" } }),
  ],
  ["a described model that was not measured", [], describing(chassis({ model_name: "R750" }))],
  ["a described CPU without a word", OF_HOST, describing(chassis({ cpu_model: "-" }))],
  ["a described CPU that is blank", OF_HOST, describing(chassis({ cpu_model: "" }, { cpu_model: "Other" }))],
  ["a described version", OF_HOST, describing([{ operating_system: { version: "9.41 LTS" } }])],
  ["a described version with more detail", [], describing([{ operating_system: { version: "9.4.1" } }])],
  [
    "a described system that was not measured",
    [],
    describing([{ operating_system: { name: "A", version: "1" } }], { system: { os_release: null } }),
  ],
  ["described memory a tenth off", [], describing(chassis({ memory_capacity: 60 }), { memory: { total: 66 * GIB } })],
  [
    "described memory of two kinds, neither right",
    OF_HOST,
    describing(chassis({ memory_capacity: 8 }, { memory_capacity: 16 })),
  ],
  [
    "described memory of two kinds, one right",
    [],
    describing(chassis({ memory_capacity: 8 }, { memory_capacity: 64 })),
  ],
  ["described memory that one kind leaves out", [], describing(chassis({ memory_capacity: 8 }, {}))],
  ["described memory against a mean", OF_FILE, describing(chassis({ memory_capacity: 8, cpu_cores: 1 }), null, TOTALS)],
  [
    "described memory of two kinds against a mean",
    [],
    describing(chassis({ memory_capacity: 8 }, { memory_capacity: 16 }), null, TOTALS),
  ],
  ["described memory against no total", [], describing(chassis({ memory_capacity: 8 }), null, { num_hosts: 2 })],
  [
    "described ports that add up to the host's",
    [],
    describing(ports([{ speed: 125 }, { speed: 100, state: "down" }]), TWO_PORTS),
  ],
  ["described ports without the slow one", [], describing(ports([{ speed: 100 }]), TWO_PORTS)],
  [
    "described ports without the fast one",
    OF_HOST,
    describing(ports([{ speed: 25 }, { state: "up" }], [{ speed: 10, unit_count: 2 }]), TWO_PORTS),
  ],
  ["described ports of two kinds, one right", [], describing(ports([{ speed: 25 }], [{ speed: 100 }]))],
  ["described ports that one kind leaves out", [], describing(ports([{ speed: 25 }], []))],
  ["described ports that were not measured", [], describing(ports([{ speed: 25 }]), { network: [] })],
]);
