// The ranks of this host that only left their numbers in this rank's directory, and ended without starting the runtime.
// The executable's script makes that directory, in `_c_meet_siblings`.
import { listenFor, STOP_SIGNALS } from "../process/signals.ts";
import { attempt } from "../util/errors.ts";
import type { Identity } from "./identity.ts";

/** Each try fails only because a rank has signed since the last. */
const MOST_TRIES = 1000;

/** Removes the directory, so that any later rank does its own work, and returns the ranks that signed in it. */
function closeSheet(directory: string): number[] {
  const signed: number[] = [];
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const entries = attempt(() => [...Deno.readDirSync(directory)]);
    if (!entries) break;
    for (const { name } of entries) {
      if (/^\d+$/.test(name)) signed.push(Number(name));
      attempt(() => Deno.removeSync(`${directory}/${name}`));
    }
    // Only an empty directory can be removed, so no signature is lost.
    attempt(() => Deno.removeSync(directory));
  }
  return [...new Set(signed)];
}

/** The ranks whose files this one has to write. There are none if the script counted ranks otherwise than `own` does. */
export function takeSiblings(own?: Pick<Identity, "rank" | "size">): number[] {
  const [, rank, size, directory] =
    /^(\d+) (\d+) (.+\/siblings\.\d+\.\d+)$/s.exec(Deno.env.get("COLLECTOR_SIBLINGS") ?? "") ?? [];
  if (!directory) return [];
  Deno.env.delete("COLLECTOR_SIBLINGS");
  const signed = closeSheet(directory), isAlike = own?.rank === Number(rank) && own.size === Number(size);
  return isAlike ? signed.filter((each) => each !== own.rank && each < Number(size)) : [];
}

/** A rank that is stopped while its directory is open must not leave it behind. */
export function closeSheetOnSignal(): Disposable | undefined {
  if (!Deno.env.get("COLLECTOR_SIBLINGS")) return undefined;
  return listenFor(Object.keys(STOP_SIGNALS) as (keyof typeof STOP_SIGNALS)[], (signal) => {
    takeSiblings();
    Deno.exit(128 + STOP_SIGNALS[signal]);
  });
}
