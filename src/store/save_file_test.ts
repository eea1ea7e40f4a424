import { assert, test } from "../../tests/support/harness.ts";
import { inBatches } from "./save_file.ts";

test("batches never cut a character in two", () => {
  const texts = [1, 2, 3].map((index) => `${index}é😀x`.repeat(150_000));
  const decoder = new TextDecoder("utf-8", { fatal: true });
  assert.ok(Array.from(inBatches(texts), (bytes) => decoder.decode(bytes)).join("") === texts.join(""));
});
