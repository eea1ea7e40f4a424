const SYMBOLS = {
  getpagesize: { parameters: [], result: "i32" },
  getrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  setrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  poll: { parameters: ["buffer", "usize", "i32"], result: "i32" },
  recv: { parameters: ["i32", "buffer", "usize", "i32"], result: "isize" },
  send: { parameters: ["i32", "buffer", "usize", "i32"], result: "isize" },
  signal: { parameters: ["i32", "usize"], result: "usize" },
  statvfs: { parameters: ["buffer", "buffer"], result: "i32" },
} as const;

type Symbols = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

const bound: Partial<Symbols> = {};

/** A system call that Deno lacks, or offers only through `node:fs`, which is slow to load. Each is bound when first used. */
export function libc<K extends keyof Symbols>(name: K): Symbols[K] {
  return bound[name] ??= (Deno.dlopen("libc.so.6", { [name]: SYMBOLS[name] }).symbols as unknown as Symbols)[name];
}
