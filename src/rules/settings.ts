import { describeHosts } from "../model/host_ranges.ts";
import { MEMORY_SIZED_SYSCTLS } from "../model/settings.ts";
import type { HostFacts } from "../model/facts.ts";
import type { Survey } from "../model/survey.ts";
import { type Findings, namesOf } from "./findings.ts";
import { type Dissent, dissent, dissentBeyond, valuesOf } from "./majority.ts";

type Setting = { hostname: string; value: string };

/** Whether the hosts are tuned alike. */
export function checkSettings({ hosts }: Survey, findings: Findings): void {
  findings.measured("host-settings", hosts, "tuning", (host) => Object.keys(host.settings).length || null);
  for (const [name, { usual, others }] of differingSettings(hosts, findings.threshold("host-settings"))) {
    findings.report("host-settings", {
      message: `${name} varies across hosts; it differs on ${describeHosts(namesOf(others))}`,
      hosts: namesOf(others),
      parameter: name,
      expected: usual,
      actual: valuesOf(others),
      remedy: name.startsWith("link")
        ? "Check the cable, the switch port and the interface's configuration."
        : "Apply the same tuning to every host.",
    });
  }
}

/** Each setting on which the hosts that have it disagree. */
export function differingSettings(hosts: readonly HostFacts[], percent: number): Map<string, Dissent<Setting, string>> {
  const first = new Map<string, string>(), unequal = new Set<string>();
  for (const { settings } of hosts) {
    for (const name in settings) {
      const value = first.get(name);
      if (value === undefined) first.set(name, settings[name]);
      else if (value !== settings[name]) unequal.add(name);
    }
  }
  const differing = new Map<string, Dissent<Setting, string>>();
  for (const name of [...unequal].sort()) {
    // The summaries of all links matter only where no named link, and no huge page count, says the same.
    const echoed = ECHOES[name];
    if (echoed && [...differing.keys()].some((other) => echoed.test(other))) continue;
    const entries = hosts.flatMap(({ hostname, settings }) =>
      name in settings ? [{ hostname, value: settings[name] }] : []
    );
    const found = MEMORY_SIZED_SYSCTLS.has(name) ? dissentRoughly(entries, percent) : dissent(entries);
    if (found) differing.set(name, found);
  }
  return differing;
}

const ECHOES: Record<string, RegExp | undefined> = {
  "links.fastest_mbps": /^link\..*\.speed_mbps$/,
  "links.slowest_mbps": /^links\.fastest_mbps$/,
  "links.largest_mtu": /^link\..*\.mtu$/,
  "vm.nr_hugepages": /^huge_pages\.total_pages$/,
};

/** In "4096 131072 6291456", only the last number is sized by memory. */
function dissentRoughly(entries: Setting[], percent: number): Dissent<Setting, string> | undefined {
  const fixedParts = dissent(entries.map(({ value }) => ({ value: value.replace(/\d+$/, "") })));
  const sized = entries.map((entry) => ({ entry, value: Number(/\d+$/.exec(entry.value)?.[0]) }));
  if (fixedParts || sized.some(({ value }) => Number.isNaN(value))) return dissent(entries);
  const found = dissentBeyond(sized, percent);
  return found && {
    usual: sized.find(({ value }) => value === found.usual)?.entry.value ?? "",
    others: found.others.map(({ entry }) => entry),
  };
}
