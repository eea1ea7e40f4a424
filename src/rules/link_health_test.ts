import { check, findingsTests, type Patch, ruleTests } from "../../tests/support/clusters.ts";

const DAY = 86_400;

function port(days: number, counts: Patch) {
  return {
    system: { uptime_seconds: days * DAY },
    network: [],
    infiniband: [{ device: "mlx5_0", port: 1, state: "active", ...counts }],
  };
}

function card(days: number, counts: Patch) {
  return {
    system: { uptime_seconds: days * DAY },
    network: [{ interface_name: "eth0", kind: "physical", state: "up", ...counts }],
  };
}

function beside(odd: Patch, usual: Patch) {
  return () => check(odd, undefined, usual);
}

const FAULT = "device-health open n3";

ruleTests(
  "a port that keeps going down",
  FAULT,
  beside(port(1, { link_downs: 6 }), port(1, {})),
  beside(port(1, { link_downs: 5 }), port(1, {})),
);
ruleTests(
  "the same over a year",
  FAULT,
  beside(card(360, { carrier_losses: 18 }), card(1, {})),
  beside(card(360, { carrier_losses: 17 }), card(1, {})),
);
ruleTests(
  "errors far beyond the peers'",
  FAULT,
  beside(port(10, { symbol_errors: 2100 }), port(10, { symbol_errors: 100 })),
  beside(port(10, { symbol_errors: 2000 }), port(10, { symbol_errors: 100 })),
);

findingsTests([
  [
    "links that all went down with their switch",
    [],
    beside(card(9, { carrier_losses: 12 }), card(9, { carrier_losses: 10 })),
  ],
  ["more errors in a longer uptime", [], beside(card(400, { rx_errors: 40_000 }), card(1, { rx_errors: 100 }))],
  [
    "a port that flaps and has errors, told once",
    [FAULT],
    beside(port(1, { link_downs: 57, symbol_errors: 65_535 }), port(1, {})),
  ],
]);
