import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { command } from "./collect.ts";
import { parseFlags } from "./flags.ts";

test("flags mean the same with and without node:util's parser", async () => {
  function read(args: string[]) {
    return parseFlags(args, command, "collect").then(({ values }) => values, (error) => error.name);
  }
  const bare = fc.constantFrom(["--json"], ["--no-aggregate"], ["-h"]);
  const valued = fc.tuple(
    fc.constantFrom("--dir", "-o", "-cm", "-s", "--mpi-params"),
    fc.constantFrom("a", "a=b", "", "-", "-1", "--json", "-x FOO"),
  );
  await fc.assert(fc.asyncProperty(fc.array(fc.oneof(bare, valued), { maxLength: 4 }), async (flags) => {
    // A closing `--` changes nothing, but only the parser takes it.
    assert.deepEqual(await read(flags.flat()), await read([...flags.flat(), "--"]));
  }));
});
