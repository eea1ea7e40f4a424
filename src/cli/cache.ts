import { absolute } from "../host/absolute_path.ts";
import { encodeJson } from "../json/encode.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { surveyCaches } from "../remote/survey_caches.ts";
import { cacheLines } from "../render/caches.ts";
import { evictionFault } from "../rules/eviction.ts";
import { namesOf } from "../rules/findings.ts";
import { InputError } from "../util/errors.ts";
import { COLLECT_FLAGS, LAUNCH_FLAGS, readSettings } from "./collect_flags.ts";
import { type Command, type Flag, type Given, JSON_FLAG } from "./flags.ts";
import { interruptible } from "./interrupt.ts";
import { printLines, say, screen } from "./output.ts";
import { readScope } from "./scope_flags.ts";

/** The flags that are shared with collecting, where their help would speak of that. */
const OWN_WORDS: Record<string, Partial<Flag>> = {
  timeout: { group: undefined, help: "for all hosts together, such as 5m; without it, 60s after the last progress" },
  hosts: { help: "ask these, such as 'node[01-64]' or a,b; nothing need be installed" },
};

export const command: Command = {
  usage: "DIR [flags]",
  about:
    "Says how much of DIR is in the page cache, here or on --hosts. With --evict it first drops those files from " +
    "the cache, which needs only the right to read them. It exits with 1 if some stay, and with 3 if a host gives no answer.",
  flags: [
    { name: "evict", help: "drop the files from the cache, and check that they are gone" },
    JSON_FLAG,
    ...[...COLLECT_FLAGS.filter(({ name }) => name === "timeout"), ...LAUNCH_FLAGS]
      .filter(({ name }) => name !== "skip-cluster-collection").map((flag) => ({ ...flag, ...OWN_WORDS[flag.name] })),
  ],
  examples: ["./collector cache /mnt/data", "./collector cache /mnt/data --evict --hosts 'node[01-08]'"],
  operands: [1, 1],
  run: cache,
};

async function cache(given: Given): Promise<number> {
  const settings = await readSettings(given), scope = await readScope(given, settings), evicts = given.has("evict");
  if (!scope) return 0;
  const dir = absolute(given.operands[0]);
  const hosts = await interruptible((signal) => surveyCaches(scope.plan, { ...settings, signal }, dir, evicts));
  if (hosts.every(({ is_absent }) => is_absent)) {
    throw new InputError(`${hosts[0].reason}. Name a directory of the data.`);
  }
  printLines(given.has("json") ? [encodeJson({ path: dir, evicted: evicts, hosts }, 2)] : cacheLines(screen(), hosts));
  const faults = Map.groupBy(
    hosts,
    (host) => evicts ? evictionFault(host) : host.files === null ? host.reason : undefined,
  );
  for (const [fault, same] of faults) {
    if (fault) say(`${evicts ? "not evicted" : "no answer"} on ${describeHosts(namesOf(same))}: ${fault}`);
  }
  return hosts.some(({ files }) => files === null) ? 3 : Number([...faults.keys()].some(Boolean));
}
