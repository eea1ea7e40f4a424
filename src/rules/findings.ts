import type { HostDigest } from "../facts/host_digest.ts";
import { describeHosts, naturalCompare } from "../model/host_ranges.ts";
import type { Finding, NotChecked, RuleSetting, RulesFile, Validation } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { parseSize } from "../util/units.ts";
import { RULE_IDS, type RuleDefinition, type RuleId, RULES } from "./definitions.ts";

/** What the rules made of a cluster or a run. */
export interface Verification {
  /** The worst `validation` of the findings; `closed` if there are none. */
  verdict: Validation;
  /** Worst first. */
  findings: Finding[];
  /** The rules that lacked their data or were turned off. */
  not_checked: NotChecked[];
  /** Of MLPerf Storage's results: the verdict that `mlpstorage` itself stored, or null if it stored none. */
  mlperf_verdict?: Validation | null;
  /** Of a run whose file holds another verdict than this one: that verdict, and the release that stored it. */
  stored?: { verdict: Validation; collector_version: string | null };
}

export type Draft = Pick<Finding, "message" | "remedy"> & Partial<Omit<Finding, "rule">>;

export const TURNED_OFF = "turned off by the rules file";

const VALIDATIONS: readonly Validation[] = ["closed", "open", "invalid"];
const SEVERITIES = ["info", "warning", "error"];

export function worstOf(validations: Iterable<Validation>): Validation {
  const present = new Set(validations);
  return VALIDATIONS.findLast((validation) => present.has(validation)) ?? "closed";
}

/** The same with more findings, in their order, and the verdict that follows. */
export function withFindings(verification: Verification, more: readonly Finding[]): Verification {
  const findings = [...verification.findings, ...more].sort((a, b) =>
    VALIDATIONS.indexOf(b.validation) - VALIDATIONS.indexOf(a.validation) ||
    SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity)
  );
  return { ...verification, verdict: worstOf(findings.map(({ validation }) => validation)), findings };
}

export function namesOf(hosts: readonly { hostname: string }[]): string[] {
  return hosts.map(({ hostname }) => hostname);
}

/** Gathers what the rules find, under the user's settings. */
export class Findings {
  readonly #settings: Map<string, RuleSetting | "off">;
  readonly #findings: Finding[] = [];
  #notChecked: NotChecked[] = [];

  /** `demanded` are the rules that somebody has asked for by a flag or a rules file. */
  constructor(readonly rulesFile?: RulesFile | null, readonly demanded: readonly RuleId[] = []) {
    this.#settings = new Map(Object.entries(rulesFile?.rules ?? {}));
    for (const rule of RULE_IDS) {
      if (this.#isOff(rule)) this.#notChecked.push({ rule, reason: TURNED_OFF });
    }
  }

  /** NaN for a rule without a default that the user has not set. */
  threshold(rule: RuleId): number {
    const value = this.#setting(rule).threshold ?? (RULES[rule] as RuleDefinition).threshold?.value ?? NaN;
    return typeof value === "string" ? parseSize(value, `the threshold of ${rule}`) : value;
  }

  report(rule: RuleId, draft: Draft): void {
    if (this.#isOff(rule)) return;
    const setting = this.#setting(rule);
    const validation = setting.validation ?? draft.validation ?? RULES[rule].validation;
    this.#findings.push({
      rule,
      validation,
      severity: setting.severity ?? draft.severity ?? RULES[rule].severity,
      message: draft.message,
      hosts: [...new Set(draft.hosts)].sort(naturalCompare),
      parameter: draft.parameter ?? null,
      expected: draft.expected ?? null,
      actual: draft.actual ?? null,
      remedy: draft.remedy,
      ...draft.group && { group: draft.group },
    });
  }

  /** Takes over what the same rules found among the servers. What they could not check there is of no interest. */
  addOfServers(found: Findings): void {
    for (const finding of found.#findings) {
      this.#findings.push({ ...finding, message: `Servers: ${finding.message}`, group: "servers" });
    }
  }

  skip(rule: RuleId, reason: string): void {
    if (!this.#isOff(rule)) this.#notChecked.push({ rule, reason });
  }

  /** A rule lacks nothing but the request for it, which `reason` names. */
  notAskedFor(rule: RuleId, reason: string): void {
    if (!this.#isOff(rule)) this.#notChecked.push({ rule, reason, asked_for: false });
  }

  /** A rule that lacked its data has found it elsewhere. */
  unskip(rule: RuleId): void {
    if (!this.#isOff(rule)) this.#notChecked = this.#notChecked.filter((skipped) => skipped.rule !== rule);
  }

  /** A rule lacks its data. That is no pass if it was asked for. */
  cannotCheck(
    rule: RuleId,
    reason: string,
    remedy = "Collect again with this release, on the hosts themselves.",
  ): void {
    this.skip(rule, reason);
    if (!this.demanded.includes(rule) || this.#isOff(rule)) return;
    this.report("not-verified", {
      message: `${rule} was asked for and could not be checked: ${reason}`,
      parameter: rule,
      remedy,
    });
  }

  /** The hosts that have a value, each with it. The others are listed as not checked. */
  measured<T>(
    rule: RuleId,
    hosts: readonly HostDigest[],
    what: string,
    valueOf: (host: HostDigest) => T | null | undefined,
  ): Measured<T>[] {
    const have: Measured<T>[] = [], lack: string[] = [];
    for (const host of hosts) {
      const value = valueOf(host);
      if (known(value)) have.push({ hostname: host.hostname, host, value });
      else lack.push(host.hostname);
    }
    if (have.length === 0) this.cannotCheck(rule, `no host's ${what} was recorded`);
    else if (lack.length > 0) this.cannotCheck(rule, `no ${what} was recorded for ${describeHosts(lack)}`);
    return have;
  }

  conclude(): Verification {
    return withFindings({ verdict: "closed", findings: [], not_checked: [...this.#notChecked] }, this.#findings);
  }

  #setting(rule: RuleId): RuleSetting {
    const setting = this.#settings.get(rule);
    return setting === "off" ? { enabled: false } : setting ?? {};
  }

  #isOff(rule: RuleId): boolean {
    return this.#setting(rule).enabled === false;
  }
}

export interface Measured<T> {
  hostname: string;
  host: HostDigest;
  value: T;
}
