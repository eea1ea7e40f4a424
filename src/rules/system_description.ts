// A submission's `systems/NAME.yaml` against the hosts that were measured.
import { factNamed } from "../facts/catalogue.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { tally } from "../facts/describe.ts";
import { type HostFacts, isList, type Scalar } from "../facts/fact.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { valuesByHost } from "../facts/majority.ts";
import type { Field } from "../json/field.ts";
import { sumAll, sumKnown, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { ParseError } from "../util/errors.ts";
import { counted } from "../util/text.ts";
import { GIB } from "../util/units.ts";
import { type Findings, namesOf } from "./findings.ts";

const RULE = "system-description";
const REMEDY =
  "Correct the file by hand once all runs are done. mlpstorage refuses to start if it differs from its own.";

/** `content` is absent if the file cannot be read, and `fault` then says why. */
export interface SystemDescription {
  file: string;
  content?: Field;
  fault?: string;
}

/** A value of an entry under `clients`. */
interface Trait {
  path: string[];
  of(host: HostDigest): Scalar | null | undefined;
  isAlike(declared: string, measured: Scalar, percent: number): boolean;
}

function isSameNumber(declared: string, measured: Scalar): boolean {
  return declared === String(measured) || Number(declared) === Number(measured);
}

/** People shorten "Intel(R) Xeon(R) Gold 6338 CPU @ 2.00GHz", and lengthen "Ubuntu". */
function isSameName(declared: string, measured: Scalar): boolean {
  const [a, b] = [declared, String(measured)].map((text) =>
    new Set(text.toLowerCase().replace(/\((?:r|tm)\)/g, "").match(/[a-z0-9]+/g))
  );
  return a.size > 0 && (a.isSubsetOf(b) || b.isSubsetOf(a));
}

const MEMORY: Trait = {
  path: ["chassis", "memory_capacity"],
  of: ({ memoryBytes }) => memoryBytes && Math.round(memoryBytes / GIB),
  isAlike: (declared, measured, percent) =>
    Math.abs(Number(declared) - Number(measured)) * 100 <= Number(declared) * percent,
};

const TRAITS: Trait[] = [
  MEMORY,
  { path: ["chassis", "cpu_model"], of: ({ cpuModel }) => cpuModel, isAlike: isSameName },
  { path: ["chassis", "cpu_qty"], of: ({ facts }) => scalarOf(facts, "cpu.num_sockets"), isAlike: isSameNumber },
  { path: ["chassis", "cpu_cores"], of: ({ cores }) => cores, isAlike: isSameNumber },
  { path: ["chassis", "model_name"], of: ({ facts }) => scalarOf(facts, "chassis_model"), isAlike: isSameName },
  { path: ["operating_system", "name"], of: ({ osRelease }) => osRelease?.name, isAlike: isSameName },
  {
    path: ["operating_system", "version"],
    of: ({ osRelease }) => osRelease?.version,
    isAlike: (declared, measured) =>
      isSameNumber(declared, measured) || /^[. ]/.test(declared.split(String(measured))[1] ?? ""),
  },
];

function scalarOf(facts: HostFacts, name: string): Scalar | undefined {
  const fact = factNamed(name), value = fact && facts.get(fact);
  return isList(value) ? undefined : value;
}

export function checkSystemDescription(
  { file, content, fault }: SystemDescription,
  cluster: ClusterDigest,
  findings: Findings,
): void {
  try {
    if (!content?.isPresent) throw new ParseError(fault ?? "it is empty");
    const clients = content.at("system_under_test").at("clients").list();
    if (clients.length === 0) return findings.skip(RULE, `${file} has no system_under_test.clients`);
    const percent = findings.threshold(RULE);
    const differences = [
      quantityDifference(clients, cluster),
      ...TRAITS.map((trait) => traitDifference(trait, clients, cluster, percent)),
      portDifference(clients, cluster.hosts),
    ];
    for (const { parameter, declared, measured, hosts } of withOneOs(differences.filter(known), clients, cluster)) {
      findings.report(RULE, {
        message: `${file} ${
          declared ? `gives ${parameter} as ${declared}` : `leaves ${parameter} blank`
        }; measured: ${measured} (MLPerf rule 2.1.9)`,
        hosts,
        parameter,
        expected: declared || "a value",
        actual: measured,
        remedy: REMEDY,
      });
    }
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    findings.report(RULE, { message: `${file} cannot be compared with the hosts: ${error.message}`, remedy: REMEDY });
  }
}

interface Mismatch {
  parameter: string;
  declared: string;
  measured: string;
  hosts?: string[];
}

/** Another distribution has other versions too, so that is one mistake. */
function withOneOs(differences: Mismatch[], clients: Field[], { hosts }: ClusterDigest): Mismatch[] {
  const [name, version] = ["name", "version"].map((key) =>
    differences.find(({ parameter }) => parameter === `operating_system.${key}`)
  );
  if (!name || !version) return differences;
  const wrong = hosts.filter(({ hostname }) => name.hosts?.includes(hostname));
  const values = wrong.map(({ hostname, osRelease }) => ({
    hostname,
    value: `${osRelease?.name} ${osRelease?.version}`,
  }));
  const declared = clients.map((client) =>
    ["name", "version"].map((key) => client.at("operating_system").at(key).text() ?? "").join(" ").trim()
  );
  const both = {
    ...name,
    declared: unique(declared).filter(Boolean).join(" or "),
    measured: valuesByHost(values, String),
  };
  return differences.filter((each) => each !== version).map((each) => each === name ? both : each);
}

function quantityDifference(clients: Field[], { header }: ClusterDigest): Mismatch | undefined {
  const declared = sumAll(clients.map((client) => client.at("quantity").whole()));
  const measured = (header.num_hosts ?? 0) + header.missing_hosts.length;
  if (!known(declared) || !measured || declared === measured || header.collection_method === "local_fallback") {
    return undefined;
  }
  return { parameter: "quantity", declared: counted(declared, "host"), measured: counted(measured, "host") };
}

function traitDifference(
  trait: Trait,
  clients: Field[],
  { header, hosts }: ClusterDigest,
  percent: number,
): Mismatch | undefined {
  const { path: [block, key], isAlike } = trait, unit = trait === MEMORY ? " GiB" : "";
  // A key that is left out is for MLPerf's own schema to object to.
  const stating = clients.filter((client) => key in (client.at(block).object() ?? {}));
  const declared = stating.map((client) => client.at(block).at(key).text() ?? "");
  if (stating.length < clients.length) return undefined;
  const measured = hosts.flatMap((host) => {
    const value = trait.of(host);
    return value ? { hostname: host.hostname, value } : [];
  });
  // Of hosts of several kinds, a mean says nothing.
  if (
    trait === MEMORY && hosts.length === 0 && unique(declared).length === 1 && header.num_hosts &&
    header.total_memory_bytes
  ) {
    measured.push({ hostname: "", value: Math.round(header.total_memory_bytes / header.num_hosts / GIB) });
  }
  const wrong = measured.filter(({ value }) => !declared.some((text) => text && isAlike(text, value, percent)));
  if (wrong.length === 0) return undefined;
  return {
    parameter: `${block}.${key}`,
    declared: declared.includes("") ? "" : unique(declared).map((text) => text + unit).join(" or "),
    measured: valuesByHost(wrong, (value) => value + unit),
    hosts: namesOf(wrong).filter(Boolean),
  };
}

/** A bond may be written as one port or as its members, and a management port left out, so only sums are compared. */
function portDifference(clients: Field[], hosts: HostDigest[]): Mismatch | undefined {
  const declared = clients.map((client) =>
    client.at("networking").list().filter((port) => port.at("state").text() !== "down" && port.at("speed").number())
      .flatMap((port) =>
        Array<number>(Math.min(port.at("unit_count").whole() ?? 1, 1000)).fill(port.at("speed").number() ?? 0)
      )
  );
  if (declared.some(({ length }) => length === 0)) return undefined;
  function fits(speeds: number[], measured: readonly number[]): boolean {
    const total = sumKnown(speeds) ?? 0;
    return total <= (sumKnown(measured) ?? 0) && total >= Math.max(...measured);
  }
  function describe(speeds: readonly number[]): string {
    return tally(speeds.map((speed) => `${speed} Gbit/s`));
  }
  const wrong = hosts.flatMap(({ hostname, portsGbps: value }) =>
    value?.length && !declared.some((speeds) => fits(speeds, value)) ? { hostname, value } : []
  );
  if (wrong.length === 0) return undefined;
  return {
    parameter: "networking",
    declared: unique(declared.map(describe)).join(" or "),
    measured: valuesByHost(wrong, describe),
    hosts: namesOf(wrong),
  };
}
