import { assert, inRepository, namesIn, test } from "../../tests/support/harness.ts";
import { machineTree } from "../../tests/support/machine_tree.ts";
import { damaged, fc } from "../../tests/support/properties.ts";
import { ParseError } from "../util/errors.ts";

const TREE = machineTree();

const SAMPLES = [
  ...Object.entries(TREE).filter(([path]) => /^(?:etc|proc)\/(?!sys)/.test(path)).map(([, text]) => text.slice(0, 400)),
  "77 (a b) S 1 77 77 0 -1 4194560 1 0 0 0 5 6 0 0 20 0 1 0 99 4096 3",
  "device s:/x mounted on /m with fstype nfs4\n\tage: 5\n\tbytes: 1 2 3 4 5 6 7 8\n\tREAD: 1 1 0 2 3 4 5 6",
  "some avg10=0.00 avg60=0.00 avg300=0.00 total=5",
  "0: 0100007F:0016 00000000:0000 0A 0:0 0:0 0 0 0 99",
  "read_bytes 3 samples [bytes] 1 2 3",
  "Max open files  1024  4096  files",
  "0-3,8",
];

test("no parser throws anything but its own error, on any bytes", async () => {
  const bytes = fc.uint8Array({ maxLength: 200 }).map((raw) => new TextDecoder().decode(raw));
  let parsers = 0;
  for (const file of namesIn(inRepository("src/procfs")).filter((name) => !name.endsWith("_test.ts"))) {
    for (const [name, parser] of Object.entries(await import(`./${file}`))) {
      if (!name.startsWith("parse")) continue;
      parsers++;
      const check = (text: string) => {
        try {
          (parser as (input: unknown, size?: number) => unknown)(
            ...name === "parseUtmp" ? [new TextEncoder().encode(text), 384] as const : [text] as const,
          );
        } catch (error) {
          assert.ok(error instanceof ParseError, `${name}: ${error}`);
        }
      };
      await fc.assert(fc.property(fc.oneof(bytes, damaged(fc.constantFrom(...SAMPLES))), check), { numRuns: 150 });
      // A pattern that backtracks would not come back from these.
      for (const unit of [" ", "a ", "1", "(", "\\", '"', "Max a ", "a=", "[", "a:"]) check(`${unit.repeat(20_000)}!`);
    }
  }
  assert.ok(parsers > 30);
});
