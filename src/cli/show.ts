import { digestResult, examine, gatherResult } from "../examine/examine.ts";
import { aliasesOf, hostFinder } from "../facts/cluster_digest.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { encodeJson } from "../json/encode.ts";
import { shortName, withoutUser } from "../model/host_names.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Host } from "../model/records.generated.ts";
import { hostSections } from "../render/host_sections.ts";
import { resultLines } from "../render/result.ts";
import { sectionLines } from "../render/sections.ts";
import { paragraphs } from "../render/terminal.ts";
import { namesOf } from "../rules/findings.ts";
import { encodeCluster } from "../store/gathered.ts";
import { openOnlyResult, type Result } from "../store/results.ts";
import { InputError } from "../util/errors.ts";
import { nearest } from "../util/suggest.ts";
import { type Command, type Given, JSON_FLAG } from "./flags.ts";
import { print, printLines, screen, TERMINAL } from "./output.ts";

export const command: Command = {
  usage: "[PATH] [flags]",
  about: "Prints the tables of a saved result. PATH is a file or a results directory, ours or MLPerf Storage's; " +
    "by default, the current directory.",
  flags: [{ name: "host", value: "NAME", help: "print this host in full" }, JSON_FLAG],
  examples: ["./collector show cluster_info.json", "./collector show results/ --host node07"],
  operands: [0, 1],
  run: show,
};

function show(given: Given): number {
  const result = openOnlyResult(given.operands[0] ?? ".", TERMINAL), name = given.text("host");
  if (name !== undefined) {
    const hosts = findHosts(result, name);
    printLines(
      given.has("json")
        ? hosts.map((host) => encodeJson(host, 2))
        : paragraphs(...hosts.map((host) => sectionLines(screen(), hostSections(host, true)))),
    );
  } else if (given.has("json")) {
    const { gathered, findings } = gatherResult(result, { listener: TERMINAL });
    using _ = gathered;
    print(encodeCluster(gathered, findings));
  } else printLines(resultLines(screen(), examine(result, { listener: TERMINAL })));
  return 0;
}

/** More than one where machines share a name. */
function findHosts(result: Result, name: string): Host[] {
  const candidates = new Map<HostDigest, Host>(), short = shortName(withoutUser(name));
  const { hosts, header } = digestResult(result, {
    listener: TERMINAL,
    onHost: (host, digest) => aliasesOf(digest).includes(short) && candidates.set(digest, host),
  });
  const found = hostFinder([...candidates.keys()])(name).flatMap((digest) => candidates.get(digest) ?? []);
  if (found.length > 0) return found;
  const names = namesOf(hosts), match = nearest(name, names);
  const hint = header.missing_hosts.includes(name)
    ? "It did not report."
    : names.length === 0
    ? "It has totals only."
    : `${match ? `Did you mean "${match}"? ` : ""}It has ${describeHosts(names)}.`;
  throw new InputError(`--host: ${result.snapshot.name} has no host "${name}". ${hint}`);
}
