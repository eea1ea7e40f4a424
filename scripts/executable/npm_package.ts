import { join } from "node:path";
import { capture } from "../shell.ts";

/** The directory of a package in Deno's cache, which fetches it first if need be. */
export async function packageDirectory(name: string, version: string): Promise<string> {
  const specifier = `npm:${name}@${version}`, deno = Deno.execPath();
  await capture([deno, "cache", "--no-config", "--no-lock", specifier]);
  const { npmCache } = JSON.parse(await capture([deno, "info", "--json"])) as { npmCache: string };
  for (const registry of Deno.readDirSync(npmCache)) {
    const found = findBelow(join(npmCache, registry.name), join(name, version), 4);
    if (found) return found;
  }
  throw new Error(`${specifier} is not in ${npmCache}`);
}

/** A registry's path, if it has one, becomes further levels of the cache. */
function findBelow(directory: string, tail: string, levels: number): string | undefined {
  try {
    Deno.statSync(join(directory, tail, "package.json"));
    return join(directory, tail);
  } catch {
    if (levels === 0 || !Deno.statSync(directory).isDirectory) return undefined;
    return Array.from(Deno.readDirSync(directory), ({ name }) => findBelow(join(directory, name), tail, levels - 1))
      .find(Boolean);
  }
}
