// Loads every unit test into one process. Deno would start one for each file, which takes longer than the tests do.
import { inRepository, join, namesIn } from "./harness.ts";

async function loadTestsIn(folder: string) {
  for (const name of namesIn(folder)) {
    const path = join(folder, name);
    if (name.endsWith("_test.ts")) await import(path);
    else if (!name.includes(".")) await loadTestsIn(path);
  }
}

// Arguments name the folders of src/ to load, in their order.
for (const folder of Deno.args.length > 0 ? Deno.args : ["."]) await loadTestsIn(join(inRepository("src"), folder));
