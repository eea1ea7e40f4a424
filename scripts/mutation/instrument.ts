import { cpSync } from "node:fs";
import { join } from "node:path";
import { Instrumenter } from "npm:@stryker-mutator/instrumenter@10.1.1";
import { capture, inRepository } from "../shell.ts";

export interface Mutant {
  id: string;
  file: string;
  line: number;
  /** Stryker's name for the kind of change. */
  mutator: string;
  original: string;
  replacement: string;
}

type Logger = ConstructorParameters<typeof Instrumenter>[0];

/** Copies the project to `copy`. There, the source files at or below `places` hold all their mutants, behind switches. */
export async function instrument(places: string[], copy: string): Promise<Mutant[]> {
  for (const name of ["src", "tests", "scripts", "fixtures", "mod.ts", "deno.json", "deno.lock"]) {
    cpSync(inRepository(name), join(copy, name), { recursive: true });
  }
  const listed = await capture(["git", "ls-files", "--cached", "--others", "--exclude-standard", ...places]);
  const names = listed.split("\n").filter((name) => name.endsWith(".ts") && !name.endsWith("_test.ts"));
  const sources = new Map(names.map((name) => [name, Deno.readTextFileSync(inRepository(name))]));
  const silent = new Proxy({} as Logger, { get: (): () => boolean => (): boolean => false });
  const { files, mutants } = await new Instrumenter(silent).instrument(
    Array.from(sources, ([name, content]) => ({ name, content, mutate: true })),
    { plugins: null, excludedMutations: [], ignorers: [] },
  );
  for (const { name, content } of files) {
    // Counting what is reached is most of the tests' time, and only the survey needs it.
    const quick = content.replace("function cover() {", "function cover() { if (!ns.isSurvey) return;");
    Deno.writeTextFileSync(join(copy, name), quick);
  }
  return mutants.map(({ id, fileName, location: { start, end }, mutatorName, replacement }) => {
    const lines = (sources.get(fileName) ?? "").split("\n").slice(start.line, end.line + 1);
    lines[lines.length - 1] = lines[lines.length - 1].slice(0, end.column);
    const original = lines.join(" ").slice(start.column);
    return { id, file: fileName, line: start.line + 1, mutator: mutatorName, original, replacement };
  }).filter((mutant) => !isProse(mutant));
}

/** Emptying a sentence for people changes no verdict. Names, keys and values are still mutated. */
function isProse({ mutator, original }: Mutant): boolean {
  return mutator === "StringLiteral" && /[a-z]{2,},? [a-z]+ [a-z]{2,}/i.test(original);
}
