import { check } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { LISTED_FACTS } from "../facts/catalogue.ts";
import { nameFor } from "../facts/fact.ts";
import { parseRulesFile } from "./rules_file.ts";

const SETTINGS: [setting: unknown, verdict: string][] = [
  [{ threshold: 100 }, "closed"],
  [{ validation: "invalid" }, "invalid"],
  ["off", "closed"],
  [{ enabled: false }, "closed"],
];

for (const [setting, verdict] of SETTINGS) {
  test(`with ${JSON.stringify(setting)}, half the memory is ${verdict}`, async () => {
    const rules_file = parseRulesFile({ rules: { "memory-spread": setting } });
    assert.equal((await check({ memory: { total: 32 * GIB } }, { rules_file })).verdict, verdict);
  });
}

const MISTAKES: [content: unknown, message: RegExp][] = [
  [{ rules: { "min-host-memory": { threshold: 64 } } }, /only 64 bytes/],
  [{ rule: {} }, /Did you mean "rules"/],
  [{ "clock-skew": "off" }, /Put it inside "rules"/],
  [{ constructor: {} }, /unknown key "constructor" at the top\. Choose/],
  [{ rules: { "memory-sprad": "off" } }, /Did you mean "memory-spread"/],
  [{ rules: { "clock-skew": { treshold: 1 } } }, /Did you mean "threshold"/],
  [{ rules: { "cpu-model": { threshold: 1 } } }, /has no threshold/],
  [{ expect: [{ hosts: "n1", settings: { "vm.swapiness": 1 } }] }, /Did you mean "vm.swappiness"/],
  [{ expect: [{ hosts: "n1", settings: { "huge_pages.page_bytes": "big" } }] }, /expect\[0\]\.settings: .*not a size/],
  [
    { expect: [{ hosts: "n1", settings: { "disk sda": 1 } }] },
    /"disk sda" in expect\[0\]\.settings\. `collector facts/,
  ],
  [{ expect: [{ hosts: "n1", core: 1 }] }, /"core" in expect\[0\]\. Did you mean "cores"/],
  [{ expect: [{ cores: 1 }] }, /expect\[0\]\.hosts is missing/],
  [{ expect: [{ hosts: "n[1" }] }, /expect\[0\]\.hosts: .*bracket/],
  [{ expect: [{ hosts: "n1", memory: 64 }] }, /expect\[0\]\.memory is only 64 bytes/],
  [{ rules: { "min-host-memory": { threshold: "big" } } }, /rules\.min-host-memory\.threshold: memory/],
  [{ rules: { hardware: { severity: "loud" } } }, /rules\.hardware\.severity is "loud"/],
  [{ rules: { hardware: { loud: 1 } } }, /"loud" in rules\.hardware\./],
  [{ rules: { loud: "off" } }, /"loud" in rules\./],
  [{ ignore: ["link.eth0"] }, /in ignore/],
  [{ ignore: ["kernelx*"] }, /in ignore/],
  [{ ignore: ["nothing.*"] }, /in ignore/],
];

for (const [content, message] of MISTAKES) {
  test(`${JSON.stringify(content)} is refused`, () => assert.throws(() => parseRulesFile(content), message));
}

test("the name of every listed fact may be expected", () => {
  const settings = Object.fromEntries(LISTED_FACTS.map((fact) => [nameFor(fact, "x"), 1]));
  assert.equal(
    Object.keys(parseRulesFile({ expect: [{ hosts: "n1", settings }] }).expect?.[0].settings ?? {}).length,
    LISTED_FACTS.length,
  );
});

test("what would be passed over in silence is refused", () => {
  const faults: [unknown, RegExp][] = [
    [{ groups: { a: "" } }, /groups\.a is empty/],
    [{ ignore: ["no.such.fact"] }, /unknown key "no\.such\.fact" in ignore/],
    [{ rules: { "clock-skew": 5 } }, /must be "off" or an object/],
    [{ rules: { "memory-spread": { threshold: "much" } } }, /must be a number/],
    [[], /expected object/],
  ];
  for (const [content, message] of faults) assert.throws(() => parseRulesFile(content), message);
});

test("a rule that is on, and a count in quotes, are understood", () => {
  assert.deepEqual(parseRulesFile({ rules: { "clock-skew": "on" }, expect: [{ hosts: "a", cores: "64" }] }), {
    rules: { "clock-skew": {} },
    expect: [{ hosts: "a", cores: 64 }],
  });
});

for (
  const content of [{ ignore: ["link.eth*", "*firmware", "system.kernel_release"] }, {
    expect: [{ hosts: "a", memory: "1MiB" }],
  }]
) {
  test(`${JSON.stringify(content)} is accepted`, () => assert.deepEqual(parseRulesFile(content), content));
}
