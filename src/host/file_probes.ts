// What the kernel will say of a local file without reading it.
import { libc } from "./libc.ts";

const O_NONBLOCK = 0o4000, O_CLOEXEC = 0o2000000;
const CACHESTAT = 451n, FS_IOC_FIEMAP = 0xc020660bn;
const EXTENT_IS_LAST = 0x1, EXTENT_IS_ENCODED = 0x8, EXTENT_IS_UNWRITTEN = 0x800;
const HEADER_BYTES = 32, EXTENT_BYTES = 56, MOST_EXTENTS = 512;

function withDescriptor<T>(path: string, use: (descriptor: number) => T | undefined): T | undefined {
  const descriptor = libc("open")(new TextEncoder().encode(`${path}\0`), O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) return undefined;
  try {
    return use(descriptor);
  } finally {
    libc("close")(descriptor);
  }
}

export interface CachedPages {
  cached: number;
  dirty: number;
  writeback: number;
}

/** An open file's pages in the cache. Undefined before Linux 6.5, and for others' files. */
export function pagesInCache(descriptor: number): CachedPages | undefined {
  const wholeFile = new BigUint64Array(2);
  const answer = new BigUint64Array(5);
  if (libc("cachestat")(CACHESTAT, BigInt(descriptor), wholeFile, answer, 0n) !== 0n) return undefined;
  const [cached, dirty, writeback] = Array.from(answer, Number);
  return { cached, dirty, writeback };
}

export function pagesOfFile(path: string): CachedPages | undefined {
  return withDescriptor(path, pagesInCache);
}

export interface FileLayout {
  /** How much of the file this describes: all, unless it has very many extents. */
  bytes: number;
  holeBytes: number;
  compressedBytes: number;
}

/** By FIEMAP, which unlike a file's size and SEEK_HOLE also shows space that was allocated and never written. */
export function layoutOf(path: string, size: number): FileLayout | undefined {
  return withDescriptor(path, (descriptor) => {
    const map = new DataView(new ArrayBuffer(HEADER_BYTES + MOST_EXTENTS * EXTENT_BYTES));
    map.setBigUint64(8, BigInt(size), true);
    map.setUint32(24, MOST_EXTENTS, true);
    if (libc("ioctl")(descriptor, FS_IOC_FIEMAP, new Uint8Array(map.buffer)) !== 0) return undefined;
    const count = map.getUint32(20, true);
    let bytes = size, written = 0, compressedBytes = 0;
    for (let index = 0; index < count; index++) {
      const at = HEADER_BYTES + index * EXTENT_BYTES, flags = map.getUint32(at + 40, true);
      const start = Number(map.getBigUint64(at, true));
      const length = Math.min(Number(map.getBigUint64(at + 16, true)), size - start);
      if (!(flags & EXTENT_IS_UNWRITTEN)) written += length;
      if (flags & EXTENT_IS_ENCODED) compressedBytes += length;
      if (index === MOST_EXTENTS - 1 && !(flags & EXTENT_IS_LAST)) bytes = start + length;
    }
    return { bytes, holeBytes: Math.max(bytes - written, 0), compressedBytes };
  });
}
