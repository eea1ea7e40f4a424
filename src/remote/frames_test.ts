import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { encodeFrames, FrameDecoder } from "./frames.ts";

test("frames survive shuffling, repeats and damage, and a damaged one alone gives nothing", async () => {
  await fc.assert(
    fc.asyncProperty(fc.string({ maxLength: 9000, size: "max" }), fc.nat(), async (text, at) => {
      const frames = (await encodeFrames("T", { text })).map((line) => line.slice(1)), decoder = new FrameDecoder();
      assert.ok(frames.every((line) => line.length < 400));
      for (const line of frames) {
        const place = at % (line.length - 1);
        assert.equal(
          await decoder.push(`${line.slice(0, place)}${line[place] === "A" ? "B" : "A"}${line.slice(place + 1)}`),
          undefined,
        );
      }
      const results = [];
      for (const line of frames.toReversed()) results.push(await decoder.push(line));
      assert.deepEqual(results.filter(Boolean), [{ text }]);
    }),
    { numRuns: 50 },
  );
});
