// Packs a shell script, the Deno runtime and the bundled program into one file that unpacks itself.
import { basename, dirname } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { PRIVATE_DIRECTORY_FUNCTIONS } from "../src/remote/private_directory.ts";
import { IDENTIFY_FUNCTION } from "./executable/launchers.ts";
import { gatherLicences } from "./executable/licences.ts";
import { bundleProgram } from "./executable/program.ts";
import { readRuntime, RUNTIMES, sha256, type Target } from "./executable/runtime.ts";
import { inRepository } from "./shell.ts";

const DENO_FLAGS = "-A -q --no-config --no-lock --no-npm --no-remote";
/** The header is padded to this, so that the offsets written in it do not depend on its own length. */
const HEADER_BYTES = 24_576;
const PIECES = 4;

async function build(target: Target, output: string): Promise<void> {
  const [runtime, files] = await Promise.all([readRuntime(target), bundleProgram()]);
  const template = (await Deno.readTextFile(inRepository("scripts/executable/header.sh")))
    .split("@PRIVATE_DIRECTORY@\n").join(PRIVATE_DIRECTORY_FUNCTIONS)
    .split("@IDENTIFY@\n").join(IDENTIFY_FUNCTION);
  const program = JSON.stringify(files), pieceBytes = Math.ceil(runtime.length / PIECES);
  const pieces = Array.from(
    { length: PIECES },
    (_, index) => runtime.subarray(index * pieceBytes, (index + 1) * pieceBytes),
  );
  let end = HEADER_BYTES;
  const parts = [...pieces, program].map((content) => {
    const bytes = new Uint8Array(gzipSync(content)), at = end + 1;
    end += bytes.length;
    return { bytes, at };
  });
  const encoder = new TextEncoder();
  const unpackedBytes = runtime.length + encoder.encode(Object.values(files).join("")).length;
  const values: Record<string, string | number> = {
    BUILD: sha256(RUNTIMES[target].sha256 + template + DENO_FLAGS + program).slice(0, 16),
    ARCH: target,
    DENO_FLAGS,
    UNPACKED_BYTES: unpackedBytes,
    // For a moment one piece is there twice.
    NEEDED_BYTES: unpackedBytes + pieceBytes,
    NEEDED_MB: Math.ceil((unpackedBytes + pieceBytes) / 1e7) * 10,
    RUNTIME_PIECES: parts.slice(0, PIECES).map(({ at, bytes }) => `${at}:${bytes.length}`).join(" "),
    PROGRAM_AT: parts[PIECES].at,
    PROGRAM_BYTES: parts[PIECES].bytes.length,
    TOTAL_BYTES: end,
  };
  const header = template.replace(/@([A-Z_]+)@/g, (_, name) => String(values[name]));
  if (header.length > HEADER_BYTES) throw new Error(`the header has outgrown ${HEADER_BYTES} bytes`);
  const content = await new Blob([
    header.padEnd(HEADER_BYTES, "\n"),
    ...parts.map(({ bytes }) => bytes),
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
