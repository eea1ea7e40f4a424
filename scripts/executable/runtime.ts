import { createHash } from "node:crypto";
import { join } from "node:path";
import { packageDirectory } from "./npm_package.ts";

export const DENO_VERSION = "2.9.6";

/** The official binaries, pinned so that a commit builds the same bytes whichever Deno runs the build. */
export const RUNTIMES = {
  x86_64: {
    package: "@deno/linux-x64-glibc",
    sha256: "bceb5b6a6239b0b010418406d8c77a508f67cf4337d94288f1c19fe71304aab0",
  },
  aarch64: {
    package: "@deno/linux-arm64-glibc",
    sha256: "d08d392418df53f4e6e88a08909c0e1bccbf9adcead7232df72b6ad6075ec416",
  },
};

export type Target = keyof typeof RUNTIMES;

export function sha256(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}

export async function readRuntime(target: Target): Promise<Uint8Array> {
  const wanted = RUNTIMES[target], running = await Deno.readFile(Deno.execPath());
  if (sha256(running) === wanted.sha256) return running;
  const fetched = await Deno.readFile(join(await packageDirectory(wanted.package, DENO_VERSION), "deno"));
  if (sha256(fetched) !== wanted.sha256) throw new Error(`${wanted.package} does not have the pinned SHA-256`);
  return fetched;
}
