import { cpSync } from "node:fs";
import { join } from "node:path";
import { capture, inRepository } from "../shell.ts";

const CORE = "cli/program.ts", LEAD = "cli/collect_cluster.ts";
/** Lazy modules that a rank or an agent loads, and that so must not pull in the tables. */
const BESIDE_CORE = [LEAD, "cli/agent.ts", "remote/cache_agent.ts", "run/sampling_agent.ts", "model/host_list.ts"];

/** The bundled program's files by name. It is split, so that a rank loads only what it runs. */
export async function bundleProgram(): Promise<Record<string, string>> {
  const directory = await Deno.makeTempDir(), source = join(directory, "src"), output = join(directory, "out");
  try {
    cpSync(inRepository("src"), source, { recursive: true });
    coarsenChunks(source);
    const flags = ["--config", inRepository("deno.json"), "--minify", "--code-splitting", "--outdir", output];
    await capture([Deno.execPath(), "bundle", ...flags, join(source, "cli/main.ts")]);
    // The bundler's names hash the builder's paths, so the files are numbered in the order in which they are reached.
    const names = new Map([["main.js", "main.js"]]), files: Record<string, string> = {};
    for (const [original, name] of names) {
      const text = (await Deno.readTextFile(join(output, original))).replace(
        /"\.\/([\w-]+-[A-Z0-9]{8}\.js)"/g,
        (_, chunk: string) => {
          if (!names.has(chunk)) names.set(chunk, `${names.size}.js`);
          return `"./${names.get(chunk)}"`;
        },
      );
      files[name] = quickToLoad(text);
    }
    return files;
  } finally {
    await Deno.remove(directory, { recursive: true });
  }
}

/**
 * The bundler makes a file of each set of modules that the same lazy modules share, and Deno takes over a millisecond
 * to load a file. With every lazy module importing all of a rank's code, that code stays in one; likewise rank 0's.
 */
function coarsenChunks(source: string): void {
  const lazy = new Set<string>();
  for (const folder of ["cli", "rank"]) {
    for (const { name } of Deno.readDirSync(join(source, folder))) {
      const text = Deno.readTextFileSync(join(source, folder, name));
      for (const [, path] of text.matchAll(/\bimport\("(\.[^"]+)"\)/g)) lazy.add(join(folder, path));
    }
  }
  for (const path of lazy) {
    const imports = (BESIDE_CORE.includes(path) ? [CORE] : [CORE, LEAD]).map((shared) => `import "../${shared}";\n`);
    Deno.writeTextFileSync(join(source, path), imports.join(""), { append: true });
  }
}

function quickToLoad(text: string): string {
  return text.replace(/^#!.*\n/, "")
    // Deno reads ahead every file that a literal names, whether or not it is ever imported.
    .replace(/\bimport\(("[^"]+")\)/g, "import(String($1))")
    // Only cli-table3's own colours, which are never used, require anything; loading node:module would take 40 ms.
    .replace(/import\{createRequire as (\w+)\} ?from ?"node:module";/, "const $1=()=>name=>{throw Error(name)};");
}
