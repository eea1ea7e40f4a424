import { assert, test } from "../../tests/support/harness.ts";
import { sleep } from "./deadline.ts";
import { Slots } from "./slots.ts";

test("a slot that is given back twice lets only one more in", async () => {
  const slots = new Slots(1), release = await slots.take(), entered: number[] = [];
  for (const number of [1, 2]) slots.take().then(() => entered.push(number));
  release();
  release();
  await sleep(0);
  assert.deepEqual(entered, [1]);
});
