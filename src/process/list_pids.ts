import { libc } from "../host/libc.ts";
import { CollectorError } from "../util/errors.ts";
import { KIB } from "../util/units.ts";

const GETDENTS64 = Deno.build.arch === "aarch64" ? 61n : 217n;
const O_CLOEXEC = 0o2000000;
/** Where `struct linux_dirent64` has its length and its name. */
const LENGTH_AT = 16, NAME_AT = 19;
const DIGIT_ZERO = 0x30;
let buffer: Uint8Array<ArrayBuffer> | undefined;

/** The live machine's pids. A sampler asks often, and this takes a fifth of the time of `Deno.readDirSync`. */
export function listPids(): Set<number> {
  const descriptor = libc("open")(new TextEncoder().encode("/proc\0"), O_CLOEXEC), pids = new Set<number>();
  if (descriptor < 0) throw new CollectorError("/proc cannot be listed");
  const bytes = buffer ??= new Uint8Array(64 * KIB);
  for (
    let filled;
    (filled = Number(libc("getdents")(GETDENTS64, BigInt(descriptor), bytes, BigInt(bytes.length)))) > 0;
  ) {
    for (let at = 0; at < filled; at += bytes[at + LENGTH_AT] + 256 * bytes[at + LENGTH_AT + 1]) {
      let pid = 0;
      for (let digit = at + NAME_AT; bytes[digit] >= DIGIT_ZERO && bytes[digit] <= DIGIT_ZERO + 9; digit++) {
        pid = pid * 10 + bytes[digit] - DIGIT_ZERO;
      }
      if (pid > 0) pids.add(pid);
    }
  }
  libc("close")(descriptor);
  return pids;
}
