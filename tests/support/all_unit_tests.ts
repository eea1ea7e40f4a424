// Loads every unit test into one process. Deno would start one for each file, which takes longer than the tests do.
import { inRepository, join, namesIn } from "./harness.ts";

async function loadTestsIn(folder: string) {
  for (const name of namesIn(folder)) {
    const path = join(folder, name);
    if (name.endsWith("_test.ts")) await import(path);
    else if (!name.includes(".")) await loadTestsIn(path);
  }
}

await loadTestsIn(inRepository("src"));
