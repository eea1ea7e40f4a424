import type { Problem } from "../model/records.generated.ts";
import { mapLimited, unique } from "../util/collections.ts";
import { withDeadline } from "../util/deadline.ts";
import { shorten } from "../util/text.ts";

/** Where the executable's script says why a rank could not start: a file named after the rank, of its host and the cause. */
const EXCUSES = "ranks/.unstarted";
const PATIENCE_MS = 3000;

/** What the missing ranks left. The files are removed, as they do not say which launch they are from. */
export function takeExcuses(dir: string, isMissing: (rank: number) => boolean): Promise<Problem[]> {
  async function take(): Promise<Problem[]> {
    const entries = await Array.fromAsync(Deno.readDir(`${dir}/${EXCUSES}`));
    const texts = await mapLimited(
      entries.filter(({ name }) => isMissing(Number(name))),
      16,
      ({ name }) => Deno.readTextFile(`${dir}/${EXCUSES}/${name}`),
    );
    await Deno.remove(`${dir}/${EXCUSES}`, { recursive: true });
    const excuses = texts.flatMap((text) => {
      const [host, ...lines] = text.trim().split("\n");
      return lines.length > 0 ? { host, cause: shorten(lines.join(" "), 500).replace(/\.$/, "") } : [];
    });
    return Array.from(
      Map.groupBy(excuses, ({ cause }) => cause),
      ([cause, same]) => ({ hosts: unique(same.map(({ host }) => host)), cause }),
    );
  }
  return withDeadline(take(), PATIENCE_MS, dir).catch(() => []);
}
