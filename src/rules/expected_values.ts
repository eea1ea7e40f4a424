import { known } from "../model/counter.ts";
import type { HostFacts } from "../model/facts.ts";
import { describeHosts, expandHostList } from "../model/host_ranges.ts";
import type { Expectations, HostExpectation } from "../model/records.ts";
import { hostFinder, type Survey } from "../model/survey.ts";
import { formatBytes, parseSize } from "../model/units.ts";
import { type Findings, namesOf } from "./findings.ts";
import { valuesOf } from "./majority.ts";

type Value = string | number;

interface Wish {
  parameter: string;
  wanted: Value | null | undefined;
  valueOf(host: HostFacts): Value | null | undefined;
  /** Equality, if absent. */
  isMet?(actual: Value, wanted: Value): boolean;
  format?(value: Value): string;
}

/** Whether hosts have the values that the rules file states for them. */
export function checkExpectedValues({ hosts }: Survey, findings: Findings, { rules_file }: Expectations): void {
  const rule = "expected-values";
  if (!rules_file?.expect?.length) return findings.skip(rule, 'no values are stated under "expect" in a --rules file');
  const find = hostFinder(hosts);
  for (const expectation of rules_file.expect) {
    const names = expandHostList(expectation.hosts), absent = names.filter((name) => find(name).length === 0);
    if (absent.length > 0) findings.skip(rule, `the file has no record of ${describeHosts(absent)}`);
    if (absent.length === names.length) continue;
    const named = [...new Set(names.flatMap(find))];
    for (
      const { parameter, wanted, valueOf, isMet, format = String } of wishesOf(expectation, findings.threshold(rule))
    ) {
      if (!known(wanted)) continue;
      const wrong = findings.measured(rule, named, parameter, valueOf)
        .filter(({ value }) => isMet ? !isMet(value, wanted) : spaced(value) !== spaced(wanted));
      if (wrong.length === 0) continue;
      findings.report(rule, {
        message: `${parameter} is not as the rules file states on ${describeHosts(namesOf(wrong))}`,
        hosts: namesOf(wrong),
        parameter,
        expected: format(wanted),
        actual: valuesOf(wrong, format),
        remedy: "Correct the hosts, or the rules file.",
      });
    }
  }
}

/** `sysctl` prints tabs between numbers, and records have spaces. */
function spaced(value: Value): string {
  return String(value).trim().replace(/\s+/g, " ");
}

function wishesOf(stated: HostExpectation, percent: number): Wish[] {
  function contains(actual: Value, wanted: Value): boolean {
    return String(actual).toLowerCase().includes(String(wanted).toLowerCase());
  }
  return [
    {
      parameter: "memory",
      wanted: typeof stated.memory === "string" ? parseSize(stated.memory, "memory") : stated.memory,
      valueOf: (host) => host.memoryBytes,
      isMet: (actual, wanted) => Math.abs(Number(actual) - Number(wanted)) * 100 <= Number(wanted) * percent,
      format: (bytes) => formatBytes(Number(bytes)),
    },
    { parameter: "cores", wanted: stated.cores, valueOf: (host) => host.cores },
    { parameter: "logical_cores", wanted: stated.logical_cores, valueOf: (host) => host.logicalCores },
    { parameter: "sockets", wanted: stated.sockets, valueOf: (host) => host.sockets },
    { parameter: "gpus", wanted: stated.gpus, valueOf: (host) => host.gpus },
    { parameter: "kernel", wanted: stated.kernel, valueOf: (host) => host.kernel },
    { parameter: "cpu_model", wanted: stated.cpu_model, valueOf: (host) => host.cpuModel, isMet: contains },
    {
      parameter: "os",
      wanted: stated.os,
      valueOf: (host) => host.osName && `${host.osName} (${host.osVersion})`,
      isMet: contains,
    },
    ...Object.entries(stated.settings ?? {})
      .map(([name, wanted]): Wish => ({ parameter: name, wanted, valueOf: (host) => host.settings[name] })),
  ];
}
