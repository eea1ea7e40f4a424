import type { Host, NetworkInterface } from "../model/records.generated.ts";
import { unique } from "../util/collections.ts";
import { cardCount } from "./adapters.ts";
import { type Fact, fact, FAULTS } from "./fact.ts";

interface Bond {
  bond: NetworkInterface;
  members: NetworkInterface[];
}

function bondsOf({ network }: Host): Bond[] | undefined {
  if (!network?.some(({ state }) => state)) return undefined;
  return network.filter(({ kind }) => kind === "bond").map((bond) => ({
    bond,
    members: network.filter(({ master, interface_name }) =>
      master === bond.interface_name || bond.sits_on?.includes(interface_name)
    ),
  }));
}

function faultsOf({ bond: { interface_name, bond_mode }, members }: Bond): string[] {
  const { up = [], down = [] } = Object.groupBy(
    members,
    ({ member_state, state }) => (member_state ?? state) === "down" ? "down" : "up",
  );
  const aggregators = unique(up.flatMap(({ member_aggregator }) => member_aggregator ?? []));
  // Members with different aggregators are all up, but only one group carries traffic.
  const isSplit = aggregators.length > 1 && (bond_mode ?? "802.3ad") === "802.3ad";
  // A bond that nobody has brought up has lost nothing.
  const lost = up.length > 0 ? down.map((member) => `${interface_name} has lost ${member.interface_name}`) : [];
  return [...lost, ...isSplit ? [`${interface_name} is split into ${aggregators.length} aggregators`] : []];
}

export const bondFaults = fact({
  name: "bond.faults",
  about: "Bonds that have lost a member, or whose members do not work together",
  of: (host) => bondsOf(host)?.flatMap(faultsOf),
  ...FAULTS,
  remedy: "Check the member's cable, and that its switch port is in the same link aggregation group.",
});

export const bondSettings = fact({
  name: "bond.settings",
  about: "Each bond's mode, hash policy and number of members",
  of: (host) =>
    bondsOf(host)?.filter(({ members }) => members.length > 0).map(({ bond, members }) =>
      `${[bond.bond_mode, bond.bond_hash_policy].filter(Boolean).join(" ") || "bond"} of ${members.length}`
    ),
  compare: "equal",
  rule: "host-settings",
  remedy: "Configure the bonds the same way on every host.",
  explainedBy: [cardCount],
});

export const BOND_FACTS: Fact[] = [bondFaults, bondSettings];
