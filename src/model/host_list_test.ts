import { assert, test } from "../../tests/support/harness.ts";
import { InputError } from "../util/errors.ts";
import { hostfileLists, parseHostLists } from "./host_list.ts";

function names(...texts: string[]) {
  return parseHostLists(texts.map((text) => ({ text, place: "--hosts" }))).map(({ name }) => name);
}

test("host lists in every spelling", () => {
  for (const list of [["a", "b"], ["a,b"], ["a, b"], ["a:4", "b:2", "A"], [",a  b,"]]) {
    assert.deepEqual(names(...list), ["a", "b"]);
  }
  assert.deepEqual(names("me@n[1-2]:8", "fe80::1%eth0", "[2001:db8::1]:4", "::1"), [
    "me@n1",
    "me@n2",
    "fe80::1%eth0",
    "2001:db8::1",
    "::1",
  ]);
  for (const bad of ["-oProxyCommand=x", "a;b", "$(x)", "`x`", "a|b", "-x@a", "a@-b", "a:b", "a/b", "'a'"]) {
    assert.throws(() => names(bad), InputError, bad);
  }
});

test("host files of Open MPI, MPICH and PBS", () => {
  const text = "# nodes\r\na slots=4 max_slots = 8\r\n\r\nb:2 # two\nb\nc:2:ifhn=c-ib\nd user=me\n  n[1-2]\t4\n";
  assert.deepEqual(parseHostLists(hostfileLists(text, "f")).map(({ name }) => name), [
    "a",
    "b",
    "c",
    "me@d",
    "n1",
    "n2",
  ]);
  assert.throws(() => parseHostLists(hostfileLists("a // b!\n/* c!\n*/ d # /*\nb;c", "f")), /f, line 4/);
});

test("Grid Engine's and LSF's lists give only their hosts", () => {
  const lists = [
    "a 4 all.q@a UNDEFINED\nb.example 8 all.q@b.example 0,0:0,1\n",
    "a 4 b.example 8",
    "a 2 long <NULL> b.example 1 short.q",
  ];
  for (const text of lists) {
    for (const given of [hostfileLists(text, "file"), [{ text, place: "" }]]) {
      assert.deepEqual(parseHostLists(given).map(({ name }) => name), ["a", "b.example"]);
    }
  }
});
