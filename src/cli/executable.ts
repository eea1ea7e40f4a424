import { executablePath } from "../remote/executable.ts";
import { attempt, OutputError, reasonOf } from "../util/errors.ts";
import { printable } from "../util/text.ts";
import type { Command, Given } from "./flags.ts";
import { printLines, say } from "./output.ts";

export const command: Command = {
  usage: "[FILE]",
  about: "Copies this program's single file to FILE, to take to a cluster. Without FILE it prints where that file is.",
  flags: [],
  examples: ["collector executable ./collector && scp collector login-node:"],
  operands: [0, 1],
  run: copyExecutable,
};

function copyExecutable({ operands: [destination] }: Given): number {
  const source = executablePath();
  if (destination === undefined) {
    printLines([printable(source)]);
    return 0;
  }
  const path = attempt(() => Deno.statSync(destination).isDirectory) ? `${destination}/collector` : destination;
  try {
    if (attempt(() => Deno.realPathSync(path)) !== source) Deno.copyFileSync(source, path);
  } catch (cause) {
    throw new OutputError(`cannot write ${path}: ${reasonOf(cause)}`, { cause });
  }
  say(`wrote ${path}`);
  return 0;
}
