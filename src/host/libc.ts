const SYMBOLS = {
  access: { parameters: ["buffer", "i32"], result: "i32" },
  clock_gettime: { parameters: ["i32", "buffer"], result: "i32" },
  lseek: { parameters: ["i32", "isize", "i32"], result: "isize" },
  readlink: { parameters: ["buffer", "buffer", "usize"], result: "isize" },
  close: { parameters: ["i32"], result: "i32" },
  ioctl: { parameters: ["i32", "usize", "buffer"], result: "i32" },
  open: { parameters: ["buffer", "i32"], result: "i32" },
  prctl: { parameters: ["i32", "usize", "usize", "usize", "usize"], result: "i32" },
  // glibc has no functions for these three, or not in every version that is supported.
  getdents: { name: "syscall", parameters: ["isize", "isize", "buffer", "isize"], result: "isize" },
  cachestat: { name: "syscall", parameters: ["isize", "isize", "buffer", "buffer", "isize"], result: "isize" },
  statx: { name: "syscall", parameters: ["isize", "isize", "buffer", "isize", "isize", "buffer"], result: "isize" },
  openat: { parameters: ["i32", "buffer", "i32"], result: "i32" },
  syncfs: { parameters: ["i32"], result: "i32" },
  posix_fadvise: { parameters: ["i32", "isize", "isize", "i32"], result: "i32" },
  mmap: { parameters: ["isize", "isize", "i32", "i32", "i32", "isize"], result: "isize" },
  mincore: { parameters: ["isize", "isize", "buffer"], result: "i32" },
  munmap: { parameters: ["isize", "isize"], result: "i32" },
  waitid: { parameters: ["i32", "i32", "buffer", "i32"], result: "i32" },
  getpagesize: { parameters: [], result: "i32" },
  getrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  setrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  poll: { parameters: ["buffer", "usize", "i32"], result: "i32" },
  recv: { parameters: ["i32", "buffer", "usize", "i32"], result: "isize" },
  send: { parameters: ["i32", "buffer", "usize", "i32"], result: "isize" },
  signal: { parameters: ["i32", "usize"], result: "usize" },
  sigprocmask: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  sigrelse: { parameters: ["i32"], result: "i32" },
  sigignore: { type: "pointer" },
  statvfs: { parameters: ["buffer", "buffer"], result: "i32" },
} as const;

type Symbols = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

const bound: Partial<Symbols> = {};

/** The same as {@link libc} for a rank's few calls: it compiles nothing, so it starts a millisecond sooner, but calls slower. */
export function libcForFewCalls<K extends "access" | "statvfs">(name: K): Symbols[K] {
  if (bound[name]) return bound[name];
  const { address } = Deno.dlopen("libc.so.6", { address: { name, type: "pointer" } }).symbols;
  const pointer = new Deno.UnsafeFnPointer<Deno.ForeignFunction>(address as Deno.PointerObject<never>, SYMBOLS[name]);
  return bound[name] = pointer.call.bind(pointer) as Symbols[K];
}

/** A system call that Deno lacks, or offers only through `node:fs`, which is slow to load. Each is bound when first used. */
export function libc<K extends keyof Symbols>(name: K): Symbols[K] {
  return bound[name] ??= (Deno.dlopen("libc.so.6", { [name]: SYMBOLS[name] }).symbols as unknown as Symbols)[name];
}
