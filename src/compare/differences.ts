// What differed between two runs.
import { changesBetween, type Configuration } from "../activity/changes.ts";
import { DIRECTIONS } from "../activity/evidence.ts";
import { factNamed } from "../facts/catalogue.ts";
import { withUnit } from "../facts/describe.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { Findings } from "../rules/findings.ts";
import { shellCommand, shorten } from "../util/text.ts";
import type { ComparedRun, RunDifference } from "./types.ts";

/** A run with its hosts' facts, by host name. */
export interface RunWithHosts {
  run: ComparedRun;
  hosts: Map<string, { configuration: Configuration; bootId: string | null }>;
}

type Found = Omit<RunDifference, "runs">;

/** More than this between two runs means another cluster, and `diff --changes` is the tool for that. */
const MOST_FACTS = 50;

export function differencesBetween(earlier: RunWithHosts, later: RunWithHosts): RunDifference[] {
  const found = [
    ...inFacts(earlier, later),
    ...inHosts(earlier, later),
    ...inCommand(earlier.run, later.run),
    ...inOutcome(earlier.run, later.run),
  ];
  return found.map((each) => ({ runs: [earlier.run.name, later.run.name], ...each }));
}

/** The flags by which fio, IOR and elbencho name the file for their results, with such a file. */
const RESULTS_FILE = /((?:--output|--resfile|--csvfile|--jsonfile|summaryFile)[= ])\S+\.(?:json|csv|txt|log|out)\b/g;

/** A command that names its run's own directory, or another file for its results, is still the same command. */
export function wordsOf({ name, command }: ComparedRun): string[] {
  const own = name.split("/").at(-1) ?? "";
  // A name such as `1` or `4k` may as well be a parameter, unless it stands in a path.
  const isInPath = (word: string): boolean =>
    word.includes(`${own}/`) || word.includes(`${own}.`) || word.endsWith(`/${own}`);
  const words = command.map((word) =>
    own && isInPath(word) ? word.split(/([\s/.=]|-(?=-))/).map((part) => part === own ? "RUN" : part).join("") : word
  );
  return words.join(" ").replace(RESULTS_FILE, "$1RESULTS").split(/\s+/);
}

function inFacts(earlier: RunWithHosts, later: RunWithHosts): Found[] {
  const defaults = new Findings();
  const changes = [...later.hosts].flatMap(([hostname, { configuration, bootId }]) => {
    const was = earlier.hosts.get(hostname);
    if (!was) return [];
    return changesBetween(
      hostname,
      was.configuration,
      configuration,
      was.bootId !== bootId ? (rule) => defaults.threshold(rule) : undefined,
    );
  });
  const alike = Map.groupBy(changes, ({ parameter, before, after }) => JSON.stringify([parameter, before, after]));
  const found = Array.from(alike.values(), (same): Found => {
    const [{ parameter, before, after }] = same;
    const hosts = same.map(({ hostname }) => hostname);
    const [was, is] = [before, after].map((value) => value === null ? "absent" : withUnit(factNamed(parameter), value));
    return { kind: "fact", hosts, message: `on ${describeHosts(hosts)}, ${parameter} went from ${was} to ${is}` };
  });
  if (found.length <= MOST_FACTS) return found;
  const message = `${found.length - MOST_FACTS} more facts differed, which \`collector diff --changes\` lists`;
  return [...found.slice(0, MOST_FACTS), { kind: "fact", hosts: [], message }];
}

function inHosts(earlier: RunWithHosts, later: RunWithHosts): Found[] {
  return [[earlier, later], [later, earlier]].flatMap(([one, other]) => {
    const hosts = [...one.hosts.keys()].filter((name) => !other.hosts.has(name));
    return hosts.length > 0
      ? { kind: "hosts" as const, hosts, message: `only ${one.run.name} had ${describeHosts(hosts)}` }
      : [];
  });
}

function inCommand(earlier: ComparedRun, later: ComparedRun): Found[] {
  const [was, is] = [earlier, later].map(wordsOf);
  if (was.join(" ") === is.join(" ")) return [];
  const [gone, come] = [[was, is], [is, was]].map(([own, other]) => shorten(shellCommand(wordsNotIn(own, other)), 120));
  if (!gone && !come) return [{ kind: "command", hosts: [], message: "the command had its words in another order" }];
  let message = `the command had ${come} in place of ${gone}`;
  if (!gone) message = `the command gained ${come}`;
  if (!come) message = `the command lost ${gone}`;
  return [{ kind: "command", hosts: [], message }];
}

/** A value says little without its flag, so the two count as one. */
function wordsNotIn(own: string[], other: string[]): string[] {
  const [mine, left] = [own, other].map((words) => words.join(" ").match(/-[^\s=]+ \d\S*|\S+/g) ?? [] as string[]);
  return mine.filter((word) => {
    const at = left.indexOf(word);
    if (at >= 0) left.splice(at, 1);
    return at < 0;
  }).flatMap((word) => word.split(" "));
}

function inOutcome(earlier: ComparedRun, later: ComparedRun): Found[] {
  const found: Found[] = [];
  for (const direction of DIRECTIONS) {
    const [was, is] = [earlier, later].map((run) => run[`${direction}_audit`]);
    if (!was || !is || was === is) continue;
    found.push({ kind: "audit", hosts: [], message: `the audit of the ${direction}s went from ${was} to ${is}` });
  }
  for (const [one, other] of [[earlier, later], [later, earlier]]) {
    const own = one.held_back_by.filter((what) => !other.held_back_by.includes(what) && what !== "neighbour");
    // Nothing is said of what held back a run that measured the cache.
    if (own.length > 0 && !other.left_out) {
      found.push({ kind: "bottleneck", hosts: [], message: `only ${one.name} showed: ${own.join(", ")}` });
    }
    const hosts = one.neighbours.filter((name) => !other.neighbours.includes(name));
    if (hosts.length > 0) {
      found.push({
        kind: "neighbour",
        hosts,
        message: `only in ${one.name} did other processes use ${describeHosts(hosts)}`,
      });
    }
  }
  return found;
}
