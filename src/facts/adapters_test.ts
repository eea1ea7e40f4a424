import { factTests } from "../../tests/support/facts.ts";

const CARD = { interface_name: "eth0", kind: "physical", driver: "ice" };

factTests("nic.count", [
  ["bonds and cards without a driver are not counted", {
    network: [CARD, { ...CARD, interface_name: "bond0", kind: "bond" }, { interface_name: "eth1", kind: "physical" }],
  }, 1],
  ["unknown where no driver was recorded", { network: [{ interface_name: "eth0", kind: "physical" }] }, undefined],
]);

factTests("rdma.firmware", [
  ["by the board, or else by the driver", {
    infiniband: [{ board: "B", driver: "d", firmware: "1" }, { driver: "d", firmware: "2" }, { firmware: "3" }],
  }, ["B: 1", "d: 2", "3"]],
]);
