import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { parseDiskstats } from "./diskstats.ts";

test("any counter comes back as it was written", async () => {
  await fc.assert(fc.property(fc.bigInt(0n, 2n ** 64n - 1n), (count) => {
    assert.equal(String(parseDiskstats(`8 0 sda 1 2 ${count} 4 5 6 7 8 9 10 11`)[0].sectors_read), String(count));
  }));
});
