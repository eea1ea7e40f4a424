import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { matchesPattern, printable } from "./text.ts";

test("printable text has no control characters", async () => {
  await fc.assert(
    fc.property(fc.string({ unit: "binary" }), (text) => !/\p{Cc}|[\u202a-\u202e]/u.test(printable(text))),
    {
      examples: [["\x1b[2J\x9b\u202e"]],
    },
  );
});

test("a star in a pattern stands for anything, and nothing else is special", () => {
  const cases = { "link.*.mtu": true, "*": true, "*eth0*": true, "link.eth0.mt.": false, "link.eth0.*0.mtu": false };
  for (const [pattern, fits] of Object.entries(cases)) {
    assert.equal(matchesPattern("link.eth0.mtu", pattern), fits, pattern);
  }
});
