import { absolute } from "../host/absolute_path.ts";
import type { Expectations, RulesFile, Validation } from "../model/records.generated.ts";
import { withoutUnknown } from "../util/collections.ts";
import { InputError, reasonOf } from "../util/errors.ts";
import { GIB } from "../util/units.ts";
import { type Flag, type Given, inGroup } from "./flags.ts";

export const RULES_FLAG: Flag = {
  name: "rules",
  value: "FILE",
  help: "thresholds, validations and expected values, as YAML or JSON",
};

export const EXPECTATION_FLAGS: Flag[] = inGroup("What to expect", [
  {
    name: "data-dir",
    value: "DIR",
    help: "the benchmark's data, which every host must reach in the same way; or a URL of objects",
  },
  { name: "expect-shared", help: "check that it is one directory for all hosts, by writing a small file there" },
  { name: "expect-hosts", value: "HOSTS", help: "a count such as 8 or 4-8, or names such as 'node[01-08]' or a,b" },
  { name: "min-host-memory-gb", value: "GIB", help: "the least memory that a host may have" },
  { name: "client-host-memory-in-gb", aliases: ["-cm"], value: "GIB", help: "the memory declared for each host" },
  { name: "dataset-bytes", value: "SIZE", help: "the dataset's size, such as 40TiB" },
  RULES_FLAG,
]);

export const AUDIT_FLAGS: Flag[] = inGroup("What the benchmark moves", [
  { name: "expect-read-bytes", value: "SIZE", help: "what the benchmark reads, on all hosts together" },
  { name: "expect-write-bytes", value: "SIZE", help: "what it writes" },
  {
    name: "benchmark-results",
    value: "PATH",
    help: "take those bytes from the results of fio, IOR, IO500, elbencho or MLPerf Storage",
  },
]);

export const REQUIRE_FLAG: Flag = {
  name: "require",
  value: "closed|open",
  help: "the worst verdict that passes; default open",
};

/** Which verdicts make the exit code 1. */
export function failureTest(given: Given): (verdict: Validation) => boolean {
  const required = given.choice("require", ["closed", "open"]);
  return (verdict) => verdict === "invalid" || (verdict === "open" && required === "closed");
}

/** What the flags expect; undefined if they expect nothing. */
export async function readExpectations(given: Given, withRules = true): Promise<Expectations | undefined> {
  const hosts = given.text("expect-hosts"), dataDir = given.text("data-dir"), rules = given.text("rules");
  const [, fewest, most] = /^(\d{1,8})-(\d{1,8})$/.exec(hosts ?? "")?.map(Number) ?? [];
  if (most < fewest) throw new InputError(`--expect-hosts: ${hosts} counts down. Put the smaller number first.`);
  const isCount = /^[\d.+-]+$/.test(hosts ?? "") && !/\..*\./.test(hosts ?? "");
  const expectations = withoutUnknown({
    host_count: fewest ?? (isCount ? given.number("expect-hosts", 1, 10_000_000, true) : null),
    host_count_max: most,
    host_names: hosts && !isCount ? await expandExpected(hosts) : null,
    min_host_memory_bytes: given.size("min-host-memory-gb", GIB),
    declared_memory_bytes: given.size("client-host-memory-in-gb", GIB),
    dataset_bytes: given.size("dataset-bytes"),
    data_dir: dataDir && absolute(dataDir),
    shared: given.has("expect-shared") || null,
    read_bytes: given.size("expect-read-bytes"),
    write_bytes: given.size("expect-write-bytes"),
    rules_file: rules && withRules ? await readRules(rules) : null,
  });
  const declared = expectations.declared_memory_bytes ?? 1;
  if (declared === 0 || declared > Number.MAX_SAFE_INTEGER) {
    throw new InputError("--client-host-memory-in-gb: give one host's memory in GiB, such as 512.");
  }
  return Object.keys(expectations).length > 0 ? expectations : undefined;
}

async function expandExpected(text: string): Promise<string[]> {
  const { parseHostLists } = await import("../model/host_list.ts");
  const names = parseHostLists([{ text, place: "--expect-hosts" }]).map(({ host }) => host);
  if (names.length === 0) {
    throw new InputError("--expect-hosts names no host. Give a count, or names such as 'node[01-08]'.");
  }
  return names;
}

async function readRules(path: string): Promise<RulesFile> {
  const { readRulesFile } = await import("../store/rules_text.ts");
  try {
    return await readRulesFile(path);
  } catch (cause) {
    throw new InputError(`--rules: ${reasonOf(cause)}`, { cause });
  }
}
