import { join } from "node:path";
import { capture } from "../shell.ts";

/** The bundled program's files by name. It is split, so that a rank loads only what it runs. */
export async function bundleProgram(): Promise<Record<string, string>> {
  const directory = await Deno.makeTempDir();
  try {
    await capture([
      Deno.execPath(),
      "bundle",
      "--minify",
      "--code-splitting",
      "--outdir",
      directory,
      "src/cli/main.ts",
    ]);
    // The bundler's names hash the builder's paths, so the files are numbered in the order in which they are reached.
    const names = new Map([["main.js", "main.js"]]), files: Record<string, string> = {};
    for (const [original, name] of names) {
      files[name] = (await Deno.readTextFile(join(directory, original)))
        .replace(/"\.\/([\w-]+-[A-Z0-9]{8}\.js)"/g, (_, chunk: string) => {
          if (!names.has(chunk)) names.set(chunk, `${names.size}.js`);
          return `"./${names.get(chunk)}"`;
        });
    }
    return files;
  } finally {
    await Deno.remove(directory, { recursive: true });
  }
}

/** A script that writes the files beside itself, so that unpacking needs no tar and proves that the runtime runs. */
export function unpackScript(files: Record<string, string>): string {
  return `for (const [name, text] of Object.entries(${JSON.stringify(files)})) {
  Deno.writeTextFileSync(import.meta.dirname + "/" + name, text, { mode: 0o600 });
}\n`;
}
