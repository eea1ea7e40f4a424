import { type ClusterDigest, hostFinder } from "../facts/cluster_digest.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { describeHosts, expandHostList } from "../model/host_ranges.ts";
import { namesOf } from "../rules/findings.ts";
import type { Result } from "../store/results.ts";
import { unique } from "../util/collections.ts";
import { attempt, InputError } from "../util/errors.ts";
import { nearest } from "../util/suggest.ts";
import type { Given } from "./flags.ts";

/** The names that `--host` gives, once or several times, with ranges expanded. */
export function hostNamesIn(given: Given): string[] {
  // A host may have any name, so what is no range is taken as it stands.
  return unique(
    (given.values.get("host") ?? []).flatMap((list) =>
      list.includes(":") ? list.split(",") : attempt(() => expandHostList(list)) ?? list
    ),
  );
}

/** The hosts that those names mean. There are several for a name that machines share. */
export function pickHosts(given: Given, result: Result, { hosts, header }: ClusterDigest): HostDigest[] {
  const find = hostFinder(hosts), names = namesOf(hosts);
  return unique(
    hostNamesIn(given).flatMap((name) => {
      const found = find(name), match = found.length === 0 && nearest(name, names);
      if (found.length > 0) return found;
      const known = names.length === 0
        ? "It has totals only."
        : `${match ? `Did you mean "${match}"? ` : ""}It has ${describeHosts(names)}.`;
      throw new InputError(
        `--host: ${result.snapshot.name} has no host "${name}". ${
          header.missing_hosts.includes(name) ? "It did not report." : known
        }`,
      );
    }),
  );
}
