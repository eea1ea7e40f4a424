import { assert, test } from "../../tests/support/harness.ts";
import { Spool } from "./spool.ts";

test("text larger than memory's share passes through the spool unchanged", () => {
  using spool = new Spool();
  const texts = Array.from({ length: 50 }, (_, index) => `${index}é😀x`.repeat(150_000));
  const tickets = texts.map((text) => spool.add(text));
  assert.equal(typeof tickets.at(-1), "object");
  assert.ok(tickets.toReversed().every((ticket, index) => spool.get(ticket) === texts[49 - index]));
});
