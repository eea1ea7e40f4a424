import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { MIB } from "../util/units.ts";
import { parseElbencho } from "./elbencho.ts";

const CSV = `ISO date,label,operation,hosts,MiB [first],MiB [last],time ms [last],rwmix read MiB [last]
2030-01-01T00:00:00+0000,"old, small",WRITE,1,1,10,1000,
2030-01-02T00:00:00+0000,,MKDIRS,2,,,5,
2030-01-02T00:00:01+0000,,WRITE,2,90,100,2000,30
2030-01-02T00:00:03+0000,,READ,2,90,100,1000,
`;

test("columns go by name, and a mixed phase has reads too", () => {
  assertHas(parseElbencho(CSV), { write_bytes: 110 * MIB, read_bytes: 130 * MIB, read_seconds: 3, num_hosts: 2 });
});

test("rows of earlier runs are left out where the run's time is known", () => {
  const startMs = Date.parse("2030-01-02T00:00:00Z");
  assertHas(parseElbencho(CSV, { startMs, endMs: startMs + 5000, offsetMs: 0 }), { write_bytes: 100 * MIB });
});

function rows(...lines: string[]) {
  return parseElbencho(["operation;MiB [last];time ms [last];rwmix read MiB [last]", ...lines].join("\n"));
}

test("phases with a suffix count, and one that reads its files back has reads too", () => {
  assertHas(rows("READ+s;10;1;", "MIX-T4;20;1;5", "WRITE+r;100;1;"), { read_bytes: 115 * MIB, write_bytes: 120 * MIB });
});

test("a row of bytes that is not storage's is named", () => {
  assert.match(rows("READ;10;1;", "NET;10;1;")?.notes?.[0] ?? "", /NET is left out/);
});

test("a spreadsheet's thousands points are read as that", () => {
  assertHas(rows("READ;2.048;1.000;"), { read_bytes: 2048 * MIB, read_seconds: 1 });
});
