import { factTests } from "../../tests/support/facts.ts";

function bonded(bond: object, ...members: object[]) {
  return {
    network: [
      { interface_name: "bond0", kind: "bond", state: "up", ...bond },
      { interface_name: "other", kind: "physical" },
      ...members.map((member, at) => ({ interface_name: `eth${at}`, master: "bond0", state: "up", ...member })),
    ],
  };
}

const DOWN = { state: "down" }, SPLIT = [{ member_aggregator: 1 }, { member_aggregator: 2 }];

factTests("bond.faults", [
  ["a member that is down", bonded({}, {}, DOWN), ["bond0 has lost eth1"]],
  ["a member that only the bond calls down", bonded({}, {}, { member_state: "down" }), ["bond0 has lost eth1"]],
  ["a member that only the bond lists", bonded({ sits_on: ["eth1"] }, {}, { ...DOWN, master: null }), [
    "bond0 has lost eth1",
  ]],
  ["a bond that was never brought up", bonded({}, DOWN, DOWN), []],
  ["two aggregators, in a mode that is not recorded", bonded({}, ...SPLIT), ["bond0 is split into 2 aggregators"]],
  ["two aggregators, in a mode that has none", bonded({ bond_mode: "active-backup" }, ...SPLIT), []],
  ["one aggregator, and a member that names none", bonded({}, SPLIT[0], {}), []],
  ["unknown where no state was recorded", { network: [{ interface_name: "bond0", kind: "bond" }] }, undefined],
]);

factTests("bond.settings", [
  ["a bond whose mode is not known", bonded({}, {}, {}), ["bond of 2"]],
  ["a bond without a hash policy", bonded({ bond_mode: "active-backup" }, {}), ["active-backup of 1"]],
  ["a bond without members is left out", bonded({}), []],
]);
