import { cluster, findingsTests, hosts } from "../../tests/support/clusters.ts";
import { verify } from "../library/results.ts";

/** A letter for each port of each host: u is up and d is down. A capital is an RDMA port. */
function ports(states: string[], ignore: string[] = []) {
  const members = hosts(states.length, (number) => {
    const own = [...states[number - 1]].map((state, at) => ({ state, at }));
    return {
      network: own.filter(({ state }) => /[ud]/.test(state))
        .map(({ state, at }) => ({ interface_name: `eth${at}`, state: state === "u" ? "up" : "down" })),
      infiniband: own.filter(({ state }) => /[UD]/.test(state))
        .map(({ state, at }) => ({ device: `mlx5_${at}`, port: 1, state: state === "U" ? "active" : "down" })),
    };
  });
  return () => verify(cluster(members), { expectations: { rules_file: { ignore } } });
}

const DOWN = "host-health open";

findingsTests([
  ["two ports that are down", [`${DOWN} n3`], ports(["uuud", "uuud", "uddd"])],
  ["another port down on each of two hosts", [`${DOWN} n4`, `${DOWN} n5`], ports(["uu", "uu", "uu", "ud", "du"])],
  ["a port that is missing", [`${DOWN} n3`], ports(["uu", "uu", "u"])],
  ["a port down on one of two hosts", [`${DOWN} n1`], ports(["ud", "uu"])],
  ["a host with a port more", [], ports(["ud", "ud", "uu"])],
  ["hosts that use other ports", [], ports(["ud", "ud", "du"])],
  ["a host without a record of its ports", [], ports(["uu", "uu", ""])],
  ["an RDMA port that is down", [`${DOWN} n3`], ports(["UU", "UU", "UD"])],
  ["an RDMA port that is gone", ["hardware open n3"], ports(["UU", "UU", "U"])],
  ["a RoCE port that is down, told once", [`${DOWN} n3`], ports(["uuU", "uuU", "udD"])],
  ["a port whose count is ignored", [], ports(["uu", "uu", "ud"], ["links.up"])],
  ["a port whose state is ignored", [], ports(["uu", "uu", "ud"], ["link.eth1.state"])],
  ["two ports, of which one is ignored", [`${DOWN} n3`], ports(["uuu", "uuu", "udd"], ["link.eth1.state"])],
]);
