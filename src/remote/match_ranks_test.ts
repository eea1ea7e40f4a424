import { assert, test } from "../../tests/support/harness.ts";
import { parseHostLists } from "../model/host_list.ts";
import { matchTheRest, sureMatch } from "./match_ranks.ts";

/** The names that ranks with these host names answer to. */
function matched(names: string, hostnames: string) {
  const targets = parseHostLists([{ text: names, place: "" }]);
  const greetings = hostnames.split(" ").map((hostname, rank) => ({ from: String(rank), hostname }));
  const sure = greetings.map((greeting) => sureMatch(targets, greeting, false));
  const free = new Set([...targets.keys()].filter((index) => !sure.includes(index)));
  const rest = matchTheRest(targets, greetings.filter((_, rank) => sure[rank] === undefined), free);
  return greetings.map(({ from }, rank) => targets[sure[rank] ?? rest.get(from) ?? -1]?.name).join(" ");
}

test("hosts under other names are known by their order", () => {
  assert.equal(matched("a-ib b c-ib", "a b.example c"), "a-ib b c-ib");
});

test("hosts that the launcher put in another order are known by their names", () => {
  assert.equal(matched("a b-ib c", "c a b"), "c a b-ib");
});

test("a host that has another's name is not taken for it", () => {
  assert.equal(matched("a b", "b b"), "a b");
});
