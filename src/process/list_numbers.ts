// The numbered entries of the live /proc. A sampler asks often, and this takes a fifth of the time of `Deno.readDirSync`.
import { libc } from "../host/libc.ts";
import { CollectorError } from "../util/errors.ts";
import { KIB } from "../util/units.ts";

const GETDENTS64 = Deno.build.arch === "aarch64" ? 61n : 217n;
const O_CLOEXEC = 0o2000000;
const SEEK_SET = 0;
/** Where `struct linux_dirent64` has its length and its name. */
const LENGTH_AT = 16;
const NAME_AT = 19;
/** An entry with a name of up to four digits takes this much. */
const SHORT_ENTRY_BYTES = 24;
/** "." and ".." come before descriptor 0. */
const DOT_ENTRIES = 2;
const DIGIT_ZERO = 0x30;
let buffer: Uint8Array<ArrayBuffer> | undefined;

function openDirectory(path: string): number {
  return libc("open")(new TextEncoder().encode(`${path}\0`), O_CLOEXEC);
}

/** The numbers among the next entries that fit in `room` bytes; undefined at the directory's end. */
function nextNumbers(directory: number, room: number): number[] | undefined {
  const bytes = buffer ??= new Uint8Array(64 * KIB);
  const filled = Number(libc("getdents")(GETDENTS64, BigInt(directory), bytes, BigInt(Math.min(room, bytes.length))));
  if (filled <= 0) return undefined;
  const numbers: number[] = [];
  for (let at = 0; at < filled; at += bytes[at + LENGTH_AT] + 256 * bytes[at + LENGTH_AT + 1]) {
    let number = 0;
    let digit = at + NAME_AT;
    for (; bytes[digit] >= DIGIT_ZERO && bytes[digit] <= DIGIT_ZERO + 9; digit++) {
      number = number * 10 + bytes[digit] - DIGIT_ZERO;
    }
    if (digit > at + NAME_AT) numbers.push(number);
  }
  return numbers;
}

export function listPids(): Set<number> {
  const directory = openDirectory("/proc");
  if (directory < 0) throw new CollectorError("/proc cannot be listed");
  const pids = new Set<number>();
  for (let some; (some = nextNumbers(directory, Infinity));) for (const pid of some) pids.add(pid);
  libc("close")(directory);
  return pids;
}

/** Up to `most` of a process's descriptors, from `first` on. Undefined if it has ended, or is not this user's. */
export function listDescriptors(
  pid: number,
  first: number,
  most: number,
): { numbers: number[]; isAtEnd: boolean } | undefined {
  const directory = openDirectory(`/proc/${pid}/fd`);
  if (directory < 0) return undefined;
  libc("lseek")(directory, BigInt(first + DOT_ENTRIES), SEEK_SET);
  const numbers = nextNumbers(directory, most * SHORT_ENTRY_BYTES) ?? [];
  const isAtEnd = !nextNumbers(directory, 2 * SHORT_ENTRY_BYTES);
  libc("close")(directory);
  return { numbers, isAtEnd };
}
