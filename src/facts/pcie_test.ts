import { factTests } from "../../tests/support/facts.ts";

const CARD = { role: "card", driver: "ice", id: "8086:1592", addresses: ["a"] };

factTests("pcie.lanes", [["a device without an id is of its role", { pci: [{ ...CARD, id: null, lanes: 8 }] }, [
  "card: 8",
]]]);

factTests("pcie.below_ability", [
  ["narrower and slower", { pci: [{ ...CARD, lanes: 8, max_lanes: 16, speed_gts: 8, max_speed_gts: 16 }] }, [
    "ice 8086:1592 at 8 of 16 lanes and 8 of 16 GT/s",
  ]],
  ["nothing where the link's own state is not known", { pci: [{ ...CARD, max_lanes: 16, max_speed_gts: 16 }] }, []],
]);

factTests("controller.models", [
  ["each controller, and no card", {
    pci: [CARD, { ...CARD, role: "controller", driver: "mpt3sas", addresses: ["a", "b"] }],
  }, [
    "mpt3sas 8086:1592",
    "mpt3sas 8086:1592",
  ]],
]);
