import { digestResult, examine, gatherResult } from "../examine/examine.ts";
import { aliasesOf } from "../facts/cluster_digest.ts";
import { digestOf, type HostDigest } from "../facts/host_digest.ts";
import { encodeJson } from "../json/encode.ts";
import { shortName, withoutUser } from "../model/host_names.ts";
import type { Host } from "../model/records.generated.ts";
import { hostSections } from "../render/host_sections.ts";
import { resultLines } from "../render/result.ts";
import { sectionLines } from "../render/sections.ts";
import { paragraphs } from "../render/terminal.ts";
import { encodeCluster } from "../store/gathered.ts";
import { openOnlyResult, type Result } from "../store/results.ts";
import { type Command, type Given, JSON_FLAG } from "./flags.ts";
import { hostNamesIn, pickHosts } from "./host_flag.ts";
import { print, printLines, screen, TERMINAL } from "./output.ts";

export const command: Command = {
  usage: "[PATH] [flags]",
  about: "Prints the tables of a saved result. PATH is a file or a results directory, ours or MLPerf Storage's; " +
    "by default, the current directory.",
  flags: [
    { name: "host", value: "NAME", help: "print this host in full; it takes ranges, and may be repeated" },
    { name: "all", help: "of a run: also the inventory and the tables of hosts, disks and links" },
    JSON_FLAG,
  ],
  examples: ["./collector show cluster_info.json", "./collector show results/ --host node07"],
  operands: [0, 1],
  inputs: 1,
  run: show,
};

function show(given: Given): number {
  const result = openOnlyResult(given.operands[0], TERMINAL);
  if (given.has("host")) {
    const hosts = findHosts(result, given), isOneName = hostNamesIn(given).length === 1;
    if (given.has("json")) printLines(isOneName ? hosts.map((host) => encodeJson(host, 2)) : [encodeJson(hosts, 2)]);
    else printLines(paragraphs(...hosts.map((host) => sectionLines(screen(), hostSections(host, true)))));
  } else if (given.has("json")) {
    const { gathered, findings } = gatherResult(result, { listener: TERMINAL });
    using _ = gathered;
    print(encodeCluster(gathered, findings));
  } else printLines(resultLines(screen(), examine(result, { listener: TERMINAL }), given.has("all")));
  return 0;
}

function findHosts(result: Result, given: Given): Host[] {
  const records = new Map<HostDigest, Host>(),
    wanted = new Set(hostNamesIn(given).map((name) => shortName(withoutUser(name))));
  const cluster = digestResult(result, {
    listener: TERMINAL,
    onHost: (host, digest) => aliasesOf(digest).some((alias) => wanted.has(alias)) && records.set(digest, host),
  });
  for (const host of cluster.header.servers?.hosts ?? []) {
    const isClientToo = cluster.hosts.some(({ hostname }) => hostname === host.hostname);
    if (isClientToo) continue;
    const digest = digestOf(host);
    records.set(digest, host);
    cluster.hosts.push(digest);
  }
  return pickHosts(given, result, cluster).flatMap((digest) => records.get(digest) ?? []);
}
