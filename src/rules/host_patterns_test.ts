import { hostWith } from "../../tests/support/facts.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { digestOf } from "../facts/host_digest.ts";
import { namesOf } from "./findings.ts";
import { groupsOf, hostSelector } from "./host_patterns.ts";

const HOSTS = ["a1.example.org", "a2", "b1"].map((hostname) => digestOf(hostWith({ hostname })));

test("a pattern matches any of a host's names", () => {
  assert.deepEqual(namesOf(hostSelector(HOSTS)("*1").hosts), ["a1.example.org", "b1"]);
});

test("a full name finds a host that has only its short one", () => {
  assert.deepEqual(namesOf(hostSelector(HOSTS)("a2.example.org").hosts), ["a2"]);
});

test("a host is in the first group that names it", () => {
  const groups = groupsOf(HOSTS, { groups: { first: "a2", second: "a*" } });
  assert.deepEqual(Array.from(groups, ([name, hosts]) => `${name} ${namesOf(hosts)}`), [
    "second a1.example.org",
    "first a2",
    "undefined b1",
  ]);
});
