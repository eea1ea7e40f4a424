import type { Host, MlperfPort } from "./records.generated.ts";

/** A host's ports as MLPerf Storage lists them; undefined if their states are not known. */
export function mlperfPorts({ network, infiniband, mlperf }: Host): MlperfPort[] | undefined {
  if (mlperf?.networking) return mlperf.networking.map(({ type, state, speed }) => portOf(type, state === "up", speed));
  const bonds = new Set(network?.filter(({ kind }) => kind === "bond").map((bond) => bond.interface_name));
  const links = (network ?? []).filter(({ kind, master, state }) =>
    state && (kind === "bond" || (kind === "physical" && !bonds.has(master ?? "")))
  );
  // A RoCE port is already there as its Ethernet interface.
  const ports = (infiniband ?? []).filter(({ link_layer }) => link_layer !== "Ethernet");
  if (links.length + ports.length === 0) return undefined;
  return [
    ...links.map(({ state, speed_mbps }) => portOf("ethernet", state === "up", (speed_mbps ?? 0) / 1000)),
    ...ports.map(({ state, rate_gbps }) => portOf("infiniband", state === "active", rate_gbps)),
  ];
}

/** Its schema wants a speed of at least 1 for a port that is up, and its own collector calls any other down. */
function portOf(type: string, isUp: boolean, gbps: number | null | undefined): MlperfPort {
  const speed = Math.floor(gbps ?? 0);
  return isUp && speed >= 1 ? { type, speed, state: "up" } : { type, state: "down" };
}
