import { COMPARED_FACTS } from "../facts/catalogue.ts";
import type { Severity, Validation } from "../model/records.generated.ts";
import { unique } from "../util/collections.ts";

export interface RuleDefinition {
  validation: Validation;
  severity: Severity;
  firesWhen: string;
  /** It applies only to a run, or to another pair of snapshots. */
  needsPair?: true;
  /** It applies only to MLPerf Storage's results. */
  needsMlperf?: true;
  /** What a rules file may set. A `size` takes units. */
  threshold?: { value: number | null; unit: "percent" | "size" | "times" | "seconds" };
}

const OPEN = { validation: "open", severity: "warning" } as const;
const INVALID = { validation: "invalid", severity: "error" } as const;

/** Every rule. The ids are part of the contract with users' scripts. */
export const RULES = {
  "memory-spread": {
    ...OPEN,
    firesWhen: "(max - min) / min of the hosts' memory is above the threshold",
    threshold: { value: 10, unit: "percent" },
  },
  "core-count": { ...OPEN, firesWhen: "hosts differ in physical cores or online CPUs" },
  "os-version": { ...OPEN, firesWhen: "hosts differ in distribution or its version" },
  "kernel-version": { ...OPEN, firesWhen: "hosts differ in kernel release" },
  "cpu-model": { ...OPEN, firesWhen: "hosts differ in CPU model" },
  "hardware": {
    ...OPEN,
    firesWhen:
      "hosts differ in their GPUs, drives, cards or RDMA ports, in PCIe speed or width, or in a NUMA node's memory; it is a note for a drive that the benchmark cannot feel",
  },
  "firmware": {
    ...OPEN,
    firesWhen: "like devices differ in BIOS, microcode or firmware, or hosts in the version of a driver or of Lustre",
  },
  "host-settings": {
    ...OPEN,
    firesWhen: "hosts differ in a setting of the kernel, a drive, a link or a network mount, or lack such a mount; " +
      "values that the kernel sizes by memory may differ by the threshold",
    threshold: { value: 15, unit: "percent" },
  },
  "device-health": {
    ...OPEN,
    firesWhen: "a host has uncorrected memory or PCIe errors, a degraded or busy RAID, a dead NVMe path, a Lustre " +
      "target that is not connected, the kernel's read-ahead on Lustre, a broken bond, a link that keeps going " +
      "down or counts far more errors than its peers, a GPU that its driver has lost, little locked memory beside " +
      "RDMA, or BeeGFS in netbench mode",
  },
  "tuning": {
    validation: "closed",
    severity: "info",
    firesWhen: "a setting on the way of the data is known to cost a large factor, even if every host has it",
  },
  "baseline": {
    ...INVALID,
    firesWhen: "a host differs from its namesake in --baseline, or else from most hosts there",
  },
  "min-host-memory": {
    ...INVALID,
    firesWhen: "a host has less memory than --min-host-memory-gb or the threshold",
    threshold: { value: null, unit: "size" },
  },
  "collection-method": {
    validation: "open",
    severity: "info",
    firesWhen: "the values were declared or derived, or only the launch host was reached",
  },
  "missing-hosts": { ...OPEN, firesWhen: "ranks or hosts did not report, or a core section was unreadable" },
  "no-hosts": { ...INVALID, firesWhen: "the file describes no host at all" },
  "host-count": { ...INVALID, firesWhen: "the hosts differ from --expect-hosts or the metadata's count" },
  "stored-totals": { ...INVALID, firesWhen: "the file's totals contradict its hosts, or it lists a machine twice" },
  "duplicate-hostname": { ...OPEN, firesWhen: "different machines have the same name" },
  "shared-kernel": { ...OPEN, firesWhen: "hosts share one kernel, so that its memory may be counted twice" },
  "declared-memory": {
    ...OPEN,
    firesWhen: "measured memory is further than the threshold from --client-host-memory-in-gb or the metadata's",
    threshold: { value: 10, unit: "percent" },
  },
  "dataset-size": {
    ...INVALID,
    firesWhen: "the dataset (--dataset-bytes, or a training run's) is under the threshold times total memory, " +
      "or gives a training run fewer than 500 steps",
    threshold: { value: 5, unit: "times" },
  },
  "data-dir": {
    ...INVALID,
    firesWhen: "--data-dir is absent or hung on a host, or not shared despite --expect-shared; " +
      "it is only open if the file system or mount options differ",
  },
  "expected-values": {
    ...INVALID,
    firesWhen: 'a host lacks a value stated under "expect" in the rules file; memory may be off by the threshold',
    threshold: { value: 10, unit: "percent" },
  },
  "memory-limit": {
    ...OPEN,
    firesWhen:
      "a cgroup's memory.max or memory.high is more than the threshold under the host's memory; it is a note if all hosts have the same limit and keep most of their memory",
    threshold: { value: 10, unit: "percent" },
  },
  "clock-skew": {
    ...OPEN,
    firesWhen: "clocks are further apart than the collection's duration plus the threshold",
    threshold: { value: 2, unit: "seconds" },
  },
  "host-health": {
    ...OPEN,
    firesWhen: "a host's load is above the threshold of its CPUs (and above 4), it is swapping, " +
      "or it lacks a port that is up on the rest",
    threshold: { value: 75, unit: "percent" },
  },
  "not-verified": {
    ...OPEN,
    firesWhen: "something was asked for, such as expected bytes, and could not be checked; or a command had data " +
      "open, and neither its reads nor its writes could be judged",
  },
  "io-audit": {
    ...INVALID,
    needsPair: true,
    firesWhen:
      "less than the threshold of what was expected, or of what a host's processes asked for, reached storage; " +
      "it is only open if no bytes were stated",
    threshold: { value: 90, unit: "percent" },
  },
  "impossible-rate": {
    ...INVALID,
    firesWhen: "a phase of --benchmark-results claims more than the threshold of what all the clients' ports can " +
      "carry, and the data is on network storage",
    threshold: { value: 110, unit: "percent" },
  },
  "foreign-io": {
    ...OPEN,
    needsPair: true,
    firesWhen: "other processes moved more than the threshold of the benchmark's own bytes on its devices or its mount",
    threshold: { value: 20, unit: "percent" },
  },
  "server-cache": {
    needsPair: true,
    validation: "closed",
    severity: "info",
    firesWhen: "the drives of --servers read less than the threshold of what left the clients",
    threshold: { value: 90, unit: "percent" },
  },
  "host-rebooted": { ...OPEN, needsPair: true, firesWhen: "a host rebooted between two snapshots" },
  "counter-reset": { ...OPEN, needsPair: true, firesWhen: "a device's counters started again between two snapshots" },
  "host-lost": {
    ...OPEN,
    needsPair: true,
    firesWhen: "a host is in only one of two snapshots, or its sampler was lost",
  },
  "oom-kill": {
    ...OPEN,
    needsPair: true,
    firesWhen: "the kernel killed a process for lack of memory between two snapshots",
  },
  "straggler": {
    needsPair: true,
    validation: "closed",
    severity: "warning",
    firesWhen: "a host's throughput is under the threshold of the median, or as far above it",
    threshold: { value: 60, unit: "percent" },
  },
  "run-incomplete": {
    ...OPEN,
    needsPair: true,
    firesWhen:
      "a run's command failed or was not seen to end, or an MLPerf Storage run lacks its summary or a rank; it is invalid if the command never started",
  },
  "evidence-changed": {
    ...OPEN,
    needsPair: true,
    firesWhen: "one of a run's files is missing, is another run's, or was edited",
  },
  "mlperf-verdict": {
    ...INVALID,
    needsMlperf: true,
    firesWhen:
      "mlpstorage itself called the run INVALID; it is only open if that said OPEN. No rules file can change it",
  },
  "accelerator-utilization": {
    ...INVALID,
    needsMlperf: true,
    firesWhen: "DLIO says that a training run's accelerators were not busy enough",
  },
  "accelerator-spread": {
    ...INVALID,
    needsMlperf: true,
    firesWhen: "a training run's accelerators are not divided evenly among its hosts",
  },
  "dlio-hosts": {
    ...OPEN,
    needsMlperf: true,
    firesWhen: "DLIO counted other hosts than the snapshots, or memory that differs by more than the threshold",
    threshold: { value: 10, unit: "percent" },
  },
  "results-location": {
    validation: "closed",
    severity: "warning",
    needsMlperf: true,
    firesWhen: "MLPerf Storage's results are on the file system under test",
  },
  "system-description": {
    ...OPEN,
    needsMlperf: true,
    firesWhen:
      "systems/NAME.yaml differs from a run in hosts, CPU, ports or OS, or in memory by more than the threshold",
    threshold: { value: 10, unit: "percent" },
  },
  "system-drift": {
    ...OPEN,
    needsMlperf: true,
    firesWhen: "the runs of one system in a tree differ in the same, or in memory by more than the threshold",
    threshold: { value: 3, unit: "percent" },
  },
} as const satisfies Record<string, RuleDefinition>;

export type RuleId = keyof typeof RULES;

export const RULE_IDS = Object.keys(RULES) as RuleId[];

/** The rules that apply to a result with or without a pair of snapshots, and MLPerf Storage's files. */
export function rulesFor(hasPair: boolean, hasMlperf: boolean): RuleId[] {
  return RULE_IDS.filter((id) =>
    (hasPair || !("needsPair" in RULES[id])) && (hasMlperf || !("needsMlperf" in RULES[id]))
  );
}

/** The rules that say how hosts differ. MLPerf Storage's scripts expect their messages under `host_consistency_issues`. */
export const CONSISTENCY_RULES: readonly string[] = unique(
  COMPARED_FACTS.filter(({ compare }) => compare !== "with-none").map(({ rule }): RuleId => rule),
);

export function describeThreshold(threshold: RuleDefinition["threshold"]): string {
  if (!threshold) return "";
  return threshold.value === null ? "none (a size)" : `${threshold.value} ${threshold.unit}`;
}
