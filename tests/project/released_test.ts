import { assert, inRepository, namesIn, readJson, test } from "../support/harness.ts";
import { surface } from "../support/surface.ts";

function lost(promised: string[], present: string[] = []) {
  return promised.filter((name) => !present.includes(name));
}

test("what each release promised is still there", async (dir, context) => {
  const now = await surface(dir);
  for (const file of namesIn(inRepository("fixtures/released"))) {
    const released = readJson(inRepository("fixtures/released"), file);
    for (const part of ["flags", "json_keys"] as const) {
      await context.step(`${file}: each command's ${part}`, () => {
        for (const [command, names] of Object.entries<string[]>(released[part])) {
          assert.ok(now[part][command], `${command} is gone`);
          assert.deepEqual(lost(names, now[part][command]), [], command);
        }
      });
    }
    for (const part of ["rules", "exports"] as const) {
      await context.step(`${file}: the ${part}`, () => assert.deepEqual(lost(released[part], now[part]), []));
    }
    await context.step(`${file}: the CSV's columns, in their places`, () => {
      assert.deepEqual(now.csv_columns.slice(0, released.csv_columns.length), released.csv_columns);
    });
  }
});
