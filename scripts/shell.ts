import { join } from "node:path";

/** Deno fetches every package of a lock file, so those that only tests and checks use are kept out of `deno.lock`. */
export const TOOLS_LOCK = "--lock=scripts/tools.lock";

export function inRepository(path: string): string {
  return join(import.meta.dirname ?? ".", "..", path);
}

/** Runs a command in the repository and returns what it printed. Throws with its messages if it fails. */
export async function capture([program, ...args]: string[], input = ""): Promise<string> {
  const child = new Deno.Command(program, {
    args,
    cwd: inRepository("."),
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const [{ success, stdout, stderr }] = await Promise.all([
    child.output(),
    new Blob([input]).stream().pipeTo(child.stdin),
  ]);
  if (!success) throw new Error(`${program} ${args.join(" ")} failed:\n${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}

/** Runs a command in the repository on this terminal and returns its exit code. */
export async function runVisibly([program, ...args]: string[]): Promise<number> {
  return (await new Deno.Command(program, { args, cwd: inRepository(".") }).spawn().status).code;
}
