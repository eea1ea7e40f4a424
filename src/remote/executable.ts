import { attempt, InputError, reasonOf } from "../util/errors.ts";

/** The single file that is copied to hosts. */
export interface Executable {
  path: string;
  build: string;
  architecture: string;
  bytes: Uint8Array;
  /** Whether it is the self-unpacking script, which a shell can run even from a noexec directory. */
  isScript: boolean;
}

/** The running file; from source, COLLECTOR_BIN or the checkout's build. */
export function executablePath(): string {
  const built = import.meta.dirname && `${import.meta.dirname}/../../dist/collector`;
  const path = Deno.build.standalone
    ? Deno.execPath()
    : Deno.env.get("COLLECTOR_EXECUTABLE") ?? Deno.env.get("COLLECTOR_BIN") ?? built;
  const real = path && attempt(() => Deno.realPathSync(path));
  if (real) return real;
  throw new InputError("there is no built executable to copy. Run `deno task build`, or set COLLECTOR_BIN to one.");
}

export async function readExecutable(path = executablePath()): Promise<Executable> {
  const bytes = await Deno.readFile(path).catch((cause) => {
    throw new InputError(`cannot read the executable ${path}: ${reasonOf(cause)}`, { cause });
  });
  const stamp = /^#!\/bin\/sh\n# collector build (\w+) (\w+)\n/.exec(new TextDecoder().decode(bytes.subarray(0, 100)));
  if (stamp) return { path, build: stamp[1], architecture: stamp[2], bytes, isScript: true };
  const build = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).toHex().slice(0, 16);
  return { path, build, architecture: Deno.build.arch, bytes, isScript: false };
}
