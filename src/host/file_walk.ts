// The regular files below a directory, by system calls that leave access times alone and take any name.
import { KIB } from "../util/units.ts";
import { libc } from "./libc.ts";

const IS_ARM = Deno.build.arch === "aarch64";
const GETDENTS = IS_ARM ? 61n : 217n, STATX = IS_ARM ? 291n : 332n;
const O_NOFOLLOW = IS_ARM ? 0o100000 : 0o400000, O_DIRECTORY = IS_ARM ? 0o40000 : 0o200000;
const O_NOCTTY = 0o400, O_NONBLOCK = 0o4000, O_NOATIME = 0o1000000, O_CLOEXEC = 0o2000000;
const AT_FDCWD = -100, AT_NO_FOLLOW_OR_MOUNT = 0x900n, STATX_BASICS = 0x307n;
const DT_DIRECTORY = 4, DT_FILE = 8, DT_UNKNOWN = 0, TYPE_SHIFT = 12;
const DEEPEST_LEVEL = 200;

/** An open file. `isOwn` says that this user owns it or is root, and so could open it without touching its times. */
export interface Opened {
  descriptor: number;
  isOwn: boolean;
}

export interface Visitor {
  /** `open` gives undefined if the file may not be read. The visitor closes what it opens. */
  onFile(size: number, open: () => Opened | undefined): void;
  onUnreadableDirectory(): void;
  /** Called often enough to show that the walk is alive. */
  onProgress(): void;
}

function openAt(directory: number, name: Uint8Array<ArrayBuffer>, extra = 0): Opened | undefined {
  const flags = O_NOFOLLOW | O_NOCTTY | O_NONBLOCK | O_CLOEXEC | extra;
  const own = libc("openat")(directory, name, flags | O_NOATIME),
    descriptor = own >= 0 ? own : libc("openat")(directory, name, flags);
  return descriptor < 0 ? undefined : { descriptor, isOwn: own >= 0 };
}

/** Each entry's name, with its NUL, and its type. */
function* entriesOf(directory: number, onFault: () => void): Generator<[name: Uint8Array<ArrayBuffer>, type: number]> {
  const buffer = new Uint8Array(32 * KIB), view = new DataView(buffer.buffer);
  for (
    let filled;
    (filled = Number(libc("getdents")(GETDENTS, BigInt(directory), buffer, BigInt(buffer.length)))) !== 0;
  ) {
    if (filled < 0) return onFault();
    for (let at = 0; at < filled; at += view.getUint16(at + 16, true)) {
      yield [buffer.slice(at + 19, buffer.indexOf(0, at + 19) + 1), buffer[at + 18]];
    }
  }
}

/** Follows no link, opens nothing but files and directories, and leaves out `mountPoints`. `top` is a real path. */
export function walkFiles(top: string, mountPoints: ReadonlySet<string>, visitor: Visitor): void {
  const status = new Uint8Array(256),
    view = new DataView(status.buffer),
    decoder = new TextDecoder(),
    linked = new Set<bigint>();
  function visit(parent: number, name: Uint8Array<ArrayBuffer>, listedType: number, path: string, level: number): void {
    visitor.onProgress();
    if (
      listedType !== DT_DIRECTORY &&
      libc("statx")(STATX, BigInt(parent), name, AT_NO_FOLLOW_OR_MOUNT, STATX_BASICS, status) !== 0n
    ) {
      return visitor.onUnreadableDirectory();
    }
    const type = listedType === DT_DIRECTORY ? listedType : view.getUint16(28, true) >> TYPE_SHIFT;
    if (type === DT_DIRECTORY) {
      return enter(level < DEEPEST_LEVEL ? openAt(parent, name, O_DIRECTORY) : undefined, path, level);
    }
    const inode = view.getBigUint64(32, true), size = Number(view.getBigUint64(40, true));
    if (type !== DT_FILE || linked.has(inode)) return;
    if (view.getUint32(16, true) > 1) linked.add(inode);
    visitor.onFile(size, () => openAt(parent, name));
  }
  function enter(opened: Opened | undefined, path: string, level: number): void {
    if (!opened) return visitor.onUnreadableDirectory();
    for (const [name, type] of entriesOf(opened.descriptor, visitor.onUnreadableDirectory)) {
      const text = decoder.decode(name.subarray(0, -1)), inner = `${path === "/" ? "" : path}/${text}`;
      const isWanted = [DT_FILE, DT_DIRECTORY, DT_UNKNOWN].includes(type) && text !== "." && text !== ".." &&
        !mountPoints.has(inner);
      // Only root may enter it, and it holds no data.
      if (isWanted && text !== "lost+found") visit(opened.descriptor, name, type, inner, level + 1);
    }
    libc("close")(opened.descriptor);
  }
  visit(AT_FDCWD, new TextEncoder().encode(`${top}\0`), DT_UNKNOWN, top, 0);
}
