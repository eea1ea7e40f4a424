// Which of the names that were asked for each rank of a launch answers to.
import type { Target } from "../model/host_list.ts";
import { shortName } from "../model/host_names.ts";

export interface Greeting {
  /** Its rank, or Slurm's name for its node. */
  from: string;
  hostname: string;
}

function keyOf(name: string): string {
  return shortName(name).toLowerCase();
}

/** The index of the target that a rank surely is: the one in its place that has its name, or the node that Slurm names. */
export function sureMatch(
  targets: readonly Target[],
  { from, hostname }: Greeting,
  isByNode: boolean,
): number | undefined {
  const index = isByNode ? targets.findIndex(({ host }) => keyOf(host) === keyOf(from)) : Number(from);
  return targets[index] && (isByNode || keyOf(targets[index].host) === keyOf(hostname)) ? index : undefined;
}

/**
 * The others, once no more will greet. Launchers usually keep the order of the hosts, but a name that only one free
 * target has says more. `free` are the indexes of the targets without a sure match.
 */
export function matchTheRest(
  targets: readonly Target[],
  greetings: readonly Greeting[],
  free: Set<number>,
): Map<string, number> {
  const matches = new Map<string, number>(), byName = Map.groupBy(free, (index) => keyOf(targets[index].host));
  const ways: ((greeting: Greeting) => number | undefined)[] = [
    ({ hostname }) => byName.get(keyOf(hostname))?.length === 1 ? byName.get(keyOf(hostname))?.[0] : undefined,
    ({ from }) => Number(from),
    // With every rank heard, those that are left are the targets that are left.
    () => greetings.length - matches.size === free.size ? [...free][0] : undefined,
  ];
  for (const way of ways) {
    for (const greeting of greetings.filter(({ from }) => !matches.has(from))) {
      const index = way(greeting);
      if (index !== undefined && free.delete(index)) matches.set(greeting.from, index);
    }
  }
  return matches;
}
