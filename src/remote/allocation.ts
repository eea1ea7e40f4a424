// The Slurm allocation that this process is in.
import { parseHostLists, type Target } from "../model/host_list.ts";
import { expandHostList } from "../model/host_ranges.ts";
import { attempt, InputError } from "../util/errors.ts";

/** The nodes of each component. A job that is not heterogeneous has one, and its number is undefined. */
function components(): { component?: number; text: string }[] {
  const found = [];
  for (let text; (text = Deno.env.get(`SLURM_JOB_NODELIST_HET_GROUP_${found.length}`));) {
    found.push({ component: found.length, text });
  }
  const text = Deno.env.get("SLURM_JOB_NODELIST") ?? Deno.env.get("SLURM_NODELIST");
  return found.length > 0 || !text ? found : [{ text }];
}

export function isInAllocation(): boolean {
  return Deno.env.has("SLURM_JOB_ID") || components().length > 0;
}

export function allocationTargets(): Target[] {
  const lists = components().map(({ text }) => ({ text, place: "SLURM_JOB_NODELIST" }));
  if (lists.length === 0) {
    throw new InputError("--launcher srun needs --hosts, or a Slurm allocation from salloc or sbatch.");
  }
  return parseHostLists(lists);
}

let componentByNode: Map<string, number | undefined> | undefined;

function nodes(): Map<string, number | undefined> {
  return componentByNode ??= new Map(
    components().flatMap(({ component, text }) =>
      (attempt(() => expandHostList(text)) ?? []).map((node) => [node.toLowerCase(), component] as const)
    ),
  );
}

export function componentOf({ host }: Target): number | undefined {
  return nodes().get(host.toLowerCase());
}

/** Whether srun is known to be unable to reach a host from here. */
export function isOutsideAllocation({ host }: Target): boolean {
  return nodes().size > 0 && !nodes().has(host.toLowerCase());
}
