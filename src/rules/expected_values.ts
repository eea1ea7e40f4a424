import { factNamed } from "../facts/catalogue.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { cpuCores, cpuModel, cpuSockets, logicalCores } from "../facts/cpu.ts";
import { describeScalar, describeValue } from "../facts/describe.ts";
import { type Fact, type FactValue, isByName, isList, nameFor, type Scalar } from "../facts/fact.ts";
import { gpuCount } from "../facts/gpus.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { valuesByHost } from "../facts/majority.ts";
import { memoryTotal } from "../facts/memory.ts";
import { kernelRelease, osName, osVersion } from "../facts/system.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Expectations, HostExpectation } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { matchesPattern } from "../util/text.ts";
import { parseSize } from "../util/units.ts";
import { type Findings, namesOf } from "./findings.ts";
import { hostSelector, reportAbsent } from "./host_patterns.ts";

/** A value that a rules file states. Where several facts could show it, one that does is enough. */
interface Wish {
  parameter: string;
  wanted: Scalar;
  facts: Fact[];
  isMet(actual: Scalar): boolean;
}

/** Whether hosts have the values that the rules file states for them. */
export function checkExpectedValues({ hosts }: ClusterDigest, findings: Findings, { rules_file }: Expectations): void {
  const rule = "expected-values";
  if (!rules_file?.expect?.length) {
    return findings.notAskedFor(rule, 'no values are stated under "expect" in a --rules file');
  }
  const select = hostSelector(hosts);
  rules_file.expect.forEach((expectation, index) => {
    const { hosts: named, absent } = select(expectation.hosts);
    if (absent.length > 0) {
      findings.skip(rule, `the file has no record of ${describeHosts(absent)}`);
      reportAbsent(`expect[${index}]`, absent, hosts, findings);
    }
    if (named.length === 0) return;
    for (const wish of wishesOf(expectation, findings.threshold(rule))) checkWish(wish, named, findings);
  });
}

function checkWish(wish: Wish, hosts: HostDigest[], findings: Findings): void {
  const { parameter, wanted, facts: [main] } = wish;
  const wrong = findings.measured("expected-values", hosts, parameter, (host) => valueFor(main, parameter, host))
    .filter(({ host }) => !wish.facts.some((fact) => isGranted(wish, fact, valueFor(fact, parameter, host))));
  if (wrong.length === 0) return;
  findings.report("expected-values", {
    message: `${parameter} is not as the rules file states on ${describeHosts(namesOf(wrong))}`,
    hosts: namesOf(wrong),
    parameter,
    expected: describeScalar(main, wanted),
    actual: valuesByHost(wrong, (value) => describeValue(main, value)),
    remedy: "Correct the hosts, or the rules file.",
  });
}

/** Of a fact that goes by name, the devices that `name` picks out. */
function valueFor(fact: Fact, name: string, { facts }: HostDigest): FactValue | undefined {
  const value = facts.get(fact);
  if (!isByName(fact) || !isList(value)) return value;
  const picked = value.filter((item) => matchesPattern(nameFor(fact, item.name), name));
  return picked.length > 1 ? picked : picked[0]?.value;
}

/** A list is as wished if each of its values is, or if the wish is its whole text, such as `4 x MODEL`. */
function isGranted({ isMet }: Wish, fact: Fact, value: FactValue | undefined): boolean {
  if (!isList(value)) return known(value) && isMet(value);
  return isMet(describeValue(fact, value)) || (value.length > 0 && value.every((item) => isMet(item.value)));
}

/** `sysctl` prints tabs between numbers, and records have spaces. */
function spaced(value: Scalar): string {
  return String(value).trim().replace(/\s+/g, " ");
}

/** The short keys of an `expect` entry. Text under the last two need only be contained. */
const SHORT_KEYS = {
  memory: [memoryTotal],
  cores: [cpuCores],
  logical_cores: [logicalCores],
  sockets: [cpuSockets],
  gpus: [gpuCount],
  kernel: [kernelRelease],
  cpu_model: [cpuModel],
  os: [osName, osVersion],
};

function wishesOf(stated: HostExpectation, memoryPercent: number): Wish[] {
  function wishFor(parameter: string, facts: Fact[], written: Scalar): Wish {
    const wanted = expectedValue(facts[0], written);
    function isMet(actual: Scalar): boolean {
      if (facts[0] === memoryTotal) {
        return Math.abs(Number(actual) - Number(wanted)) * 100 <= Number(wanted) * memoryPercent;
      }
      if (parameter === "cpu_model" || parameter === "os") {
        return String(actual).toLowerCase().includes(String(wanted).toLowerCase());
      }
      return spaced(actual) === spaced(wanted);
    }
    return { parameter, wanted, facts, isMet };
  }
  const short = Object.entries(SHORT_KEYS).flatMap(([key, facts]) => {
    const written = stated[key as keyof typeof SHORT_KEYS];
    return known(written) ? wishFor(key, facts, written) : [];
  });
  const named = Object.entries(stated.settings ?? {}).flatMap(([name, written]) => {
    const fact = factNamed(name);
    return fact ? wishFor(name, [fact], written) : [];
  });
  return [...short, ...named];
}

/** A value as the fact has it: a size may be written with its unit. Throws if it is no size. */
export function expectedValue({ unit, name }: Fact, written: Scalar): Scalar {
  return unit === "bytes" && written !== "unlimited" ? parseSize(String(written), name) : written;
}
