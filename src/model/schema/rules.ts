import * as z from "../zod.ts";
import { amount, count, flag, maybe, named, names, nullable, quantity, required, text, textMap } from "./fields.ts";
import { datasetShape } from "./mlperf.ts";
import { benchmarkClaim } from "./workload.ts";

export const validation = named(
  "Validation",
  "`closed` passes, `open` passes with a warning about the hosts or the evidence, and `invalid` fails. These are not MLPerf's divisions.",
  z.enum(["closed", "open", "invalid"]),
);

export const severity = named("Severity", "How loudly a finding is shown.", z.enum(["info", "warning", "error"]));

const shown = z.union([text, z.number()]);

export const finding = named(
  "Finding",
  "Something that a rule found.",
  z.object({
    rule: required(z.string(), "the rule's id"),
    validation,
    severity,
    message: required(z.string(), "what is wrong"),
    hosts: required(z.array(text), "the hosts that stand out"),
    parameter: nullable(text, "what was compared"),
    expected: nullable(shown, "the value that the rule wanted"),
    actual: nullable(shown, "the value that it found"),
    remedy: required(z.string(), "what to do"),
    group: maybe(z.literal("servers"), "present if it is about the hosts of `--servers`"),
  }),
);

export const notChecked = named(
  "NotChecked",
  "A rule that could not be applied, in whole or in part.",
  z.object({
    rule: required(z.string(), "the rule's id"),
    reason: required(z.string(), "what it lacked"),
    asked_for: maybe(flag, "false if it lacks nothing but the flag or the setting that asks for it"),
  }),
);

const size = z.union([text, quantity]);

export const ruleSetting = named(
  "RuleSetting",
  "Changes to one rule.",
  z.strictObject({
    enabled: maybe(flag, "false turns the rule off"),
    validation: maybe(validation, "replaces the rule's own"),
    severity: maybe(severity, "replaces the rule's own"),
    threshold: maybe(size, "in the unit that `verify --list-rules` gives"),
  }),
);

export const hostExpectation = named(
  "HostExpectation",
  "Values that some hosts must have.",
  z.strictObject({
    hosts: required(z.string(), "names or ranges, such as `node[01-08]`; `*` stands for anything"),
    memory: maybe(size, "a size such as `512GiB`; met within the threshold of `expected-values`"),
    cores: maybe(count, "physical cores"),
    logical_cores: maybe(count, "online CPUs"),
    sockets: maybe(count, "sockets"),
    gpus: maybe(count, "GPUs, without a server's own display controller"),
    cpu_model: maybe(text, "text that the model must contain"),
    kernel: maybe(text, "the kernel release"),
    os: maybe(text, "text that the system's name and version must contain"),
    settings: maybe(z.record(text, shown), "values of facts by name, such as `vm.swappiness`"),
  }),
);

export const rulesFile = named(
  "RulesFile",
  "The content of a `--rules` file.",
  z.strictObject({
    rules: maybe(z.record(text, z.union([z.literal("off"), ruleSetting])), "by rule id"),
    expect: maybe(z.array(hostExpectation), "expected values for host ranges"),
    groups: maybe(textMap, "by any name: hosts that are compared only among themselves, as are those in no group"),
    ignore: maybe(names, "facts that are not compared; `*` stands for anything"),
  }),
);

export const expectations = named(
  "Expectations",
  "What a cluster is checked against.",
  z.object({
    host_count: maybe(count, "`--expect-hosts` as a count, or the metadata's"),
    host_count_max: maybe(count, "with `--expect-hosts 4-8`: `host_count` is then the fewest"),
    host_names: maybe(names, "`--expect-hosts` as names"),
    min_host_memory_bytes: maybe(quantity, "`--min-host-memory-gb`"),
    declared_memory_bytes: maybe(quantity, "`--client-host-memory-in-gb`, or the metadata's"),
    dataset_bytes: maybe(quantity, "`--dataset-bytes`, or a training run's parameters"),
    dataset: maybe(datasetShape, "a training run's; it counts while its size is `dataset_bytes`"),
    data_dir: maybe(text, "`--data-dir`"),
    data_dir_is_inferred: maybe(flag, "true if `data_dir` is from the command, which may create it"),
    shared: maybe(flag, "`--expect-shared`"),
    mlperf_round: maybe(z.enum(["1.0", "2.0"]), "the `round` of an MLPerf Storage run"),
    read_bytes: maybe(quantity, "`--expect-read-bytes`, or a training run's dataset times its epochs"),
    write_bytes: maybe(quantity, "`--expect-write-bytes`"),
    claim: maybe(benchmarkClaim, "from `--benchmark-results`; it gives the bytes where no flag does"),
    rules_file: maybe(rulesFile, "`--rules`"),
  }),
);

export const totals = {
  num_hosts: nullable(count, "machines, not ranks"),
  total_memory_bytes: nullable(quantity, "over the hosts whose memory is known"),
  min_memory_bytes: nullable(quantity, "of one host"),
  max_memory_bytes: nullable(quantity, "of one host"),
  total_cores: nullable(amount, "physical cores"),
  total_logical_cores: nullable(amount, "online CPUs"),
};
