import { BIN, join, namesIn, run } from "./harness.ts";

/** The unpacked builds in a temporary directory. */
export function unpacked(place: string) {
  const own = join(place, `collector-${Deno.uid()}`);
  return namesIn(own).filter((name) => !/^(?:lock|claim-.*)$/.test(name)).map((name) => join(own, name));
}

/** Runs shell text in which `$BIN` is the executable. */
export function shell(dir: string, script: string, code = 0, program = "sh") {
  return run([program, "-c", script], { cwd: dir, env: { BIN, COLLECTOR_TMPDIR: dir }, code });
}
