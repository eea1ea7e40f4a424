// Packs a shell script, the Deno runtime and the bundled program into one file that unpacks itself.
import { basename, dirname } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { PRIVATE_DIRECTORY_FUNCTIONS } from "../src/launch/private_directory.ts";
import { gatherLicences } from "./executable/licences.ts";
import { bundleProgram, unpackScript } from "./executable/program.ts";
import { readRuntime, RUNTIMES, sha256, type Target } from "./executable/runtime.ts";
import { inRepository } from "./shell.ts";

const DENO_FLAGS = "-A -q --no-config --no-lock --no-npm --no-remote";
/** The header is padded to this, so that the offsets written in it do not depend on its own length. */
const HEADER_BYTES = 10_240;

async function build(target: Target, output: string): Promise<void> {
  const [runtime, files] = await Promise.all([readRuntime(target), bundleProgram()]);
  const template = (await Deno.readTextFile(inRepository("scripts/executable/header.sh")))
    .split("@PRIVATE_DIRECTORY@\n").join(PRIVATE_DIRECTORY_FUNCTIONS);
  const script = unpackScript(files), packedRuntime = gzipSync(runtime), packedProgram = gzipSync(script);
  const encoder = new TextEncoder();
  const unpackedBytes = runtime.length + encoder.encode(Object.values(files).join("")).length;
  const values: Record<string, string | number> = {
    BUILD: sha256(RUNTIMES[target].sha256 + template + DENO_FLAGS + script).slice(0, 16),
    ARCH: target,
    DENO_FLAGS,
    UNPACKED_BYTES: unpackedBytes,
    UNPACKED_MB: Math.ceil(unpackedBytes / 1e7) * 10,
    RUNTIME_AT: HEADER_BYTES + 1,
    RUNTIME_BYTES: packedRuntime.length,
    PROGRAM_AT: HEADER_BYTES + packedRuntime.length + 1,
    PROGRAM_BYTES: packedProgram.length,
    TOTAL_BYTES: HEADER_BYTES + packedRuntime.length + packedProgram.length,
  };
  const header = template.replace(/@([A-Z_]+)@/g, (_, name) => String(values[name]));
  if (header.length > HEADER_BYTES) throw new Error(`the header has outgrown ${HEADER_BYTES} bytes`);
  const content = await new Blob([
    header.padEnd(HEADER_BYTES, "\n"),
    ...[packedRuntime, packedProgram].map((part) => new Uint8Array(part)),
  ]).bytes();
  await Deno.mkdir(dirname(output), { recursive: true });
  // A shell may still be reading the file that this replaces.
  await Deno.writeFile(`${output}.partial`, content, { mode: 0o755 });
  await Deno.rename(`${output}.partial`, output);
  await Deno.writeTextFile(`${output}.sha256`, `${sha256(content)}  ${basename(output)}\n`);
  await Deno.writeTextFile(`${dirname(output)}/LICENSES.txt`, await gatherLicences());
  console.error(`Built ${output} for Linux ${target}: ${(content.length / 1e6).toFixed(1)} MB`);
}

try {
  const { values } = parseArgs({
    args: Deno.args,
    options: { target: { type: "string" }, output: { type: "string" } },
  });
  const target = (values.target ?? Deno.build.arch).replace(/-.*/, "").replace("arm64", "aarch64");
  if (!(target in RUNTIMES)) throw new Error(`--target must be ${Object.keys(RUNTIMES).join(" or ")}`);
  const name = target === Deno.build.arch ? "collector" : `collector-${target}`;
  await build(target as Target, values.output ?? inRepository(`dist/${name}`));
} catch (error) {
  console.error(`build: ${(error as Error).message}`);
  Deno.exit(1);
}
