/**
 * Asks statvfs about each path and prints a line of JSON per answer. It runs in a process of its own, which can be
 * abandoned: a thread that waits for a dead server can keep its whole process from exiting.
 *
 * Its text is passed to `deno eval`, so it must refer to nothing outside itself.
 */
export async function probeSpace(paths: string[]): Promise<void> {
  const { statvfs } = Deno.dlopen("libc.so.6", {
    statvfs: { parameters: ["buffer", "buffer"], result: "i32", nonblocking: true },
  }).symbols;
  let next = 0;
  async function work(): Promise<void> {
    for (let index; (index = next++) < paths.length;) {
      console.log(JSON.stringify({ index }));
      try {
        const realPath = await Deno.realPath(paths[index]);
        const words = new BigUint64Array(16);
        const status = await statvfs(new TextEncoder().encode(`${realPath}\0`), words);
        const isFile = status === 0 && index === 0 && (await Deno.stat(realPath)).isFile;
        console.log(JSON.stringify({ index, realPath, isFile, words: status ? null : Array.from(words, String) }));
      } catch (error) {
        console.log(JSON.stringify({ index, fault: (error as Error).message }));
      }
    }
  }
  // If the parent is killed, nobody else ends a probe that hangs.
  setTimeout(() => Deno.exit(), 10_000);
  // Fewer than Deno's 32 threads for blocking calls, so that a path that was announced has really been asked.
  await Promise.all(Array.from({ length: 28 }, work));
  Deno.exit();
}
