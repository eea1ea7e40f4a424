import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { sumOf } from "../util/collections.ts";
import { SampleHistory } from "./sample_history.ts";

test("a long run is merged without losing a byte or a second", () => {
  const history = new SampleHistory(Array.from({ length: 10_001 }, (_, index) => ({
    host: "n1",
    at_seconds: index + 1,
    elapsed_seconds: 1,
    asked_read_bytes: 3,
    cpu_percent: index % 2 * 100,
  })));
  const samples = history.of("n1");
  assert.ok(samples.length <= 2049);
  assert.deepEqual([sumOf(samples, "asked_read_bytes"), sumOf(samples, "elapsed_seconds")], [30_003, 10_001]);
  assertHas(samples[0], { at_seconds: 8, cpu_percent: 50 });
});
