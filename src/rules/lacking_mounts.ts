// Network file systems that most hosts have mounted, and some have not.
import { isPicked } from "../facts/catalogue.ts";
import { type FactValue, isList } from "../facts/fact.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { mountOptions, networkMounts } from "../facts/mounts.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { unique } from "../util/collections.ts";
import { listSome } from "../util/text.ts";
import { type Findings, namesOf } from "./findings.ts";

/** A mount that only some have is somebody's own. The data directory's is left to its rule. */
export function checkLackingMounts(hosts: readonly HostDigest[], ignored: readonly string[], findings: Findings): void {
  if (isPicked(networkMounts, networkMounts.name, ignored)) return;
  // Like hosts share their lists. A host may have on demand what the others always have.
  const kinds = [...Map.groupBy(hosts, ({ facts }) => facts.get(mountOptions))].flatMap(([mounts, same]) =>
    isList(mounts) ? { points: new Set(pointsOf(mounts)), hosts: same } : []
  );
  const measured = kinds.flatMap((kind) => kind.hosts), having = new Map<string, number>();
  for (const { facts } of measured) {
    for (const point of pointsOf(facts.get(networkMounts))) having.set(point, (having.get(point) ?? 0) + 1);
  }
  const ofData = new Set(hosts.map(({ dataDir }) => dataDir?.mount_point));
  const usual = [...having.keys()].filter((point) =>
    (having.get(point) ?? 0) * 2 > measured.length && !ofData.has(point)
  );
  const lacking = kinds.map((kind) => ({ ...kind, absent: usual.filter((point) => !kind.points.has(point)) }));
  for (const same of Map.groupBy(lacking, ({ absent }) => absent.join("\0")).values()) {
    const [{ absent }] = same, names = unique(same.flatMap((kind) => namesOf(kind.hosts)));
    if (absent.length === 0) continue;
    findings.report("host-settings", {
      message: `${listSome(absent, 4)} ${absent.length > 1 ? "are" : "is"} mounted on most hosts, but not on ${
        describeHosts(names)
      }`,
      hosts: names,
      parameter: networkMounts.name,
      expected: "mounted",
      actual: "not mounted",
      remedy: "Mount it there too. Until then, that path leads to the host's own disk.",
    });
  }
}

function pointsOf(mounts: FactValue | undefined): string[] {
  return isList(mounts) ? mounts.flatMap(({ name }) => name ?? []) : [];
}
