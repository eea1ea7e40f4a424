import { dirname, join } from "node:path";
import { inRepository } from "../shell.ts";
import { packageDirectory } from "./npm_package.ts";
import { DENO_VERSION } from "./runtime.ts";

const BUNDLED = ["cli-table3", "uplot", "js-yaml", "json5", "pako"];

interface Lock {
  npm: Record<string, { dependencies?: string[]; optionalDependencies?: string[] }>;
}

/** The licence of the runtime and of every package that is bundled. */
export async function gatherLicences(): Promise<string> {
  const { npm } = JSON.parse(await Deno.readTextFile(inRepository("deno.lock"))) as Lock;
  const sections = [section(`Deno ${DENO_VERSION}`, `${await denoLicence()}\n${DENO_CONTENTS}`)];
  const wanted = new Set(BUNDLED);
  for (const reference of wanted) {
    const id = Object.keys(npm).find((key) => key === reference || key.startsWith(`${reference}@`));
    if (!id) throw new Error(`deno.lock lacks ${reference}`);
    const at = id.lastIndexOf("@"), [name, version] = [id.slice(0, at), id.slice(at + 1)];
    sections.push(section(`${name} ${version}`, licenceIn(await packageDirectory(name, version))));
    for (const next of [...npm[id].dependencies ?? [], ...npm[id].optionalDependencies ?? []]) wanted.add(next);
  }
  return `The collector executable contains this software.\n\n${sections.join("\n")}`;
}

const DENO_CONTENTS =
  "The Deno binary is unmodified. It includes V8 (BSD-3-Clause), TypeScript (Apache-2.0) and the\n" +
  `Rust crates in https://github.com/denoland/deno/blob/v${DENO_VERSION}/Cargo.lock, each under its own licence.`;

/** Installed from npm, Deno has its licence beside it, which saves fetching the package again. */
async function denoLicence(): Promise<string> {
  const beside = dirname(Deno.execPath());
  const manifest = await Deno.readTextFile(join(beside, "package.json")).then(JSON.parse).catch(() => ({}));
  const isOurs = manifest.name === "deno" && manifest.version === DENO_VERSION;
  return licenceIn(isOurs ? beside : await packageDirectory("deno", DENO_VERSION));
}

function licenceIn(directory: string): string {
  const file = [...Deno.readDirSync(directory)].map(({ name }) => name).sort().find((name) =>
    /^licen[cs]e/i.test(name)
  );
  if (!file) throw new Error(`${directory} has no licence file`);
  return `${Deno.readTextFileSync(join(directory, file)).trim()}\n`;
}

function section(title: string, text: string): string {
  return `${title}\n${"=".repeat(title.length)}\n\n${text.trim()}\n`;
}
