import { type Fact, fact, FAULTS } from "./fact.ts";

export const LUSTRE_FACTS: Fact[] = [
  fact({
    name: "lustre.version",
    about: "The Lustre client's version",
    of: ({ system }) => system.lustre_version,
    compare: "equal",
    rule: "firmware",
    remedy: "Install the same Lustre client on every host.",
  }),
  fact({
    name: "lustre.faults",
    about: "Lustre targets that are not connected",
    of: ({ lustre }) =>
      lustre?.some(({ disconnected_targets }) => disconnected_targets)
        ? lustre.flatMap(({ disconnected_targets }) => disconnected_targets ?? []).map((target) =>
          `${target} is not connected`
        )
        : undefined,
    ...FAULTS,
    remedy: "Check that target's server, and the network between it and the host.",
  }),
  fact({
    name: "lustre.*",
    about: "A tunable of one Lustre file system, such as `lustre.scratch.osc.max_rpcs_in_flight`",
    // A client's name ends in an id that differs on each mount.
    of: ({ lustre }) =>
      lustre?.flatMap(({ name, tunables }) =>
        Object.entries(tunables ?? {}).map(([tunable, value]) => ({
          name: `${name.replace(/-[^-]*$/, "")}.${tunable}`,
          value,
        }))
      ),
    compare: "equal",
    // On a small host the read-ahead is sized by memory.
    tolerance: 2,
    rule: "host-settings",
    remedy: "Set it with lctl set_param on every host. Mounting again resets it.",
  }),
];
