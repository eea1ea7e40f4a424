import { factTests } from "../../tests/support/facts.ts";

factTests("lustre.faults", [
  ["unknown where no client's targets were read", { lustre: [{ name: "a-1" }] }, undefined],
  ["those of each client that was read", { lustre: [{ name: "a-1" }, { name: "b-1", disconnected_targets: ["T"] }] }, [
    "T is not connected",
  ]],
]);

factTests("lustre.*", [["a file system's name may have a hyphen", {
  lustre: [{ name: "a-b-ff01", tunables: { x: "1" } }],
}, ["a-b.x=1"]]]);
