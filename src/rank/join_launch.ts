import { CLOSED_MARKER, launchDirectory, rankPath } from "../store/rank_files.ts";

function statOf(path: string): Promise<Deno.FileInfo | undefined> {
  return Deno.lstat(path).catch(() => undefined);
}

function generation(name: string, number: number): string {
  return number > 1 ? `${name}+${number}` : name;
}

/** The id under which a rank writes. A name that was used before continues as `name+2`, so that no file is changed. */
export async function joinNamedLaunch(dir: string, name: string, rank: number): Promise<string> {
  let number = 1;
  while (await statOf(rankPath(dir, generation(name, number), rank))) number++;
  return generation(name, number);
}

/** The same for a launcher that gives no id. The best guess is the latest launch, if it is recent and still open. */
export async function joinUnnamedLaunch(dir: string, name: string, rank: number, recentMs: number): Promise<string> {
  const entries = await Array.fromAsync(Deno.readDir(`${dir}/ranks`)).catch(() => []);
  const latest = entries.reduce((highest, entry) => {
    const [base, number = "1"] = entry.name.split("+");
    return base === name ? Math.max(highest, Number(number) || 0) : highest;
  }, 0);
  if (latest === 0) return name;
  const id = generation(name, latest), directory = launchDirectory(dir, id);
  const [info, closed, own] = await Promise.all(
    [directory, `${directory}/${CLOSED_MARKER}`, rankPath(dir, id, rank)].map(statOf),
  );
  const isRecent = Date.now() - (info?.mtime?.getTime() ?? 0) < recentMs;
  return isRecent && !closed && !own ? id : generation(name, latest + 1);
}
