// Writes the library for the npm package: one file with its packages inside, and its types. Deno runs no TypeScript
// from `node_modules`.
import { dirname, join } from "node:path";
import { capture, inRepository } from "./shell.ts";

const output = inRepository("dist/library"), transpiled = await Deno.makeTempDir(), deno = Deno.execPath();
await Deno.remove(output, { recursive: true }).catch(() => {});
Deno.chdir(inRepository("."));
await capture([deno, "bundle", "--output", join(output, "mod.js"), "mod.ts"]);
await capture([deno, "transpile", "--declaration", "--outdir", transpiled, "mod.ts"]);

const wanted = new Set(["mod.d.ts"]);
for (const path of wanted) {
  const text = (await Deno.readTextFile(join(transpiled, path))).replace(
    /(^(?:import|export) .* from |\bimport\()"(\.[^"]+)\.ts"/gm,
    (_, front: string, module: string) => {
      wanted.add(join(dirname(path), `${module}.d.ts`));
      return `${front}"${module}.js"`;
    },
  );
  await Deno.mkdir(dirname(join(output, path)), { recursive: true });
  await Deno.writeTextFile(join(output, path), text);
}
await Deno.remove(transpiled, { recursive: true });
