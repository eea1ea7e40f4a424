import { factNamed } from "../../src/facts/catalogue.ts";
import { type Fact, type HostFacts, isList, type Item, readFact } from "../../src/facts/fact.ts";
import { blankHost } from "../../src/model/blank_host.ts";
import type { Host } from "../../src/model/records.generated.ts";
import { assert, test } from "./harness.ts";

type Members = Record<string, unknown>;
type Shown = string | number | string[] | undefined;

/** A host of which nothing is known but this. */
export function hostWith({ system, cpu, memory, ...rest }: Members): Host {
  const blank = blankHost("n1");
  return {
    ...blank,
    ...rest,
    system: { ...blank.system, ...system as Members },
    cpu: { ...blank.cpu, ...cpu as Members },
    memory: { ...blank.memory, ...memory as Members },
  };
}

export function named(name: string): Fact {
  const fact = factNamed(name);
  assert.ok(fact, name);
  return fact;
}

/** A test for each case of one fact. An item of a list is written `kind: name=value`, as far as it has those. */
export function factTests(name: string, cases: [what: string, members: Members, expected: Shown][]) {
  for (const [what, members, expected] of cases) {
    test(`${name}: ${what}`, () => {
      const value = readFact(named(name), hostWith(members));
      assert.deepEqual(isList(value) ? value.map(written) : value, expected);
    });
  }
}

function written({ kind, name, value }: Item) {
  return `${kind === undefined ? "" : `${kind}: `}${name === undefined ? "" : `${name}=`}${value}`;
}

/** The items that {@link factTests} would write so. */
export function items(...texts: (string | number)[]): Item[] {
  return texts.map((text) => {
    const [, kind, name, value] = /^(?:(.*): )?(?:(.*)=)?(.*)$/.exec(String(text)) ?? [];
    return { kind, name, value: /^\d+$/.test(value) ? Number(value) : value };
  });
}

/** Hosts n1 to nN, each with these values by the facts' names. */
export function described(
  ...hosts: Record<string, string | number | Item[]>[]
): { hostname: string; facts: HostFacts }[] {
  return hosts.map((values, at) => ({
    hostname: `n${at + 1}`,
    facts: new Map(Object.entries(values).map(([name, value]) => [named(name), value])),
  }));
}
