import { assert, join, namesIn, test, writeTree } from "../../tests/support/harness.ts";
import { takeSiblings } from "./siblings.ts";

function signed(dir: string, ...ranks: number[]) {
  writeTree(join(dir, "siblings.1.2"), { launch: "x", ...Object.fromEntries(ranks.map((rank) => [rank, ""])) });
  Deno.env.set("COLLECTOR_SIBLINGS", `0 16 ${dir}/siblings.1.2`);
}

test("the ranks that signed are taken once, and their directory is gone", (dir) => {
  signed(dir, 2, 15, 16);
  assert.deepEqual(takeSiblings({ rank: 0, size: 16 }).sort(), [15, 2]);
  assert.deepEqual([takeSiblings({ rank: 0, size: 16 }), namesIn(dir)], [[], []]);
});

test("none is written for by a rank that counts otherwise than the script did", (dir) => {
  signed(dir, 2);
  assert.deepEqual([takeSiblings({ rank: 0, size: 9 }), namesIn(dir)], [[], []]);
});

test("a directory that the script did not make is left alone", (dir) => {
  writeTree(dir, { 2: "" });
  Deno.env.set("COLLECTOR_SIBLINGS", `0 16 ${dir}`);
  assert.deepEqual([takeSiblings({ rank: 0, size: 16 }), namesIn(dir)], [[], ["2"]]);
  Deno.env.delete("COLLECTOR_SIBLINGS");
});
