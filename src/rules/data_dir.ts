import { isPicked } from "../facts/catalogue.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { distinctiveOptions } from "../facts/describe.ts";
import { nameFor } from "../facts/fact.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { besideHosts, dissent, valuesByHost } from "../facts/majority.ts";
import { mountOptions } from "../facts/mounts.ts";
import { clientOf } from "../clients/catalogue.ts";
import { isObjectUrl } from "../clients/objects.ts";
import { configuredOptions } from "../model/mount_options.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { DataDir, Expectations } from "../model/records.generated.ts";
import { isWithin } from "../util/paths.ts";
import { type Findings, namesOf } from "./findings.ts";
import { groupsOf } from "./host_patterns.ts";

const OPEN = { validation: "open", severity: "warning" } as const;

const REMEDIES = {
  absent: "Mount the file system, or create the directory, on every host.",
  hung: "Restore the connection to the storage, or mount it again.",
  unreadable: "Check the directory's permissions and the state of its mount.",
};

/** Whether every host reaches the same data in the same way. */
export function checkDataDir({ hosts }: ClusterDigest, findings: Findings, expected: Expectations): void {
  if (!expected.data_dir && !hosts.some((host) => host.dataDir)) {
    return findings.notAskedFor("data-dir", "no data directory was named; collect with --data-dir");
  }
  const dirs = findings.measured("data-dir", hosts, "data directory", (host) => host.dataDir);
  const path = dirs[0]?.value.path;
  if (isObjectUrl(path ?? "")) return findings.skip("data-dir", `${path} names objects, which are not looked at`);
  if (dirs.some(({ value }) => value.isInferred || (value.status === "ok" && !value.real_path))) {
    findings.skip(
      "data-dir",
      `whether ${path} exists: that is known only from --data-dir on a live host, so only mounts were compared`,
    );
  }
  reportUnusable(dirs.filter(({ value }) => value.status !== "absent" || !expected.data_dir_is_inferred), "", findings);
  const mounted = dirs.filter(({ value }) => value.status === "ok" && value.fs_type);
  const elsewhere = dissent(mounted.map((dir) => ({ ...dir, value: fileSystemOf(dir.value) })));
  if (elsewhere) {
    findings.report("data-dir", {
      ...OPEN,
      message: `${path} is on another file system on ${describeHosts(namesOf(elsewhere.others))}`,
      hosts: namesOf(elsewhere.others),
      parameter: "data_dir.fs_type",
      expected: elsewhere.usual,
      actual: valuesByHost(elsewhere.others),
      remedy: "Mount the same file system on every host. An unmounted directory falls through to the local disk.",
    });
  }
  const alike = mounted.filter(({ value }) => !elsewhere || fileSystemOf(value) === elsewhere.usual);
  const rules = expected.rules_file, point = alike[0]?.value.mount_point ?? "";
  if (isPicked(mountOptions, nameFor(mountOptions, point), rules?.ignore ?? [])) return;
  for (const members of groupsOf(alike.map(({ host }) => host), rules).values()) {
    compareOptions(path, members, findings);
  }
}

function compareOptions(path: string, hosts: HostDigest[], findings: Findings): void {
  const options = dissent(
    hosts.map(({ hostname, dataDir }) => ({ hostname, value: configuredOptions(dataDir?.options ?? "").join(" ") })),
  );
  if (!options) return;
  const distinctive = distinctiveOptions([options.usual, ...options.others.map(({ value }) => value)]);
  function describe(list: string): string {
    return distinctive(list).replaceAll(" ", ",");
  }
  findings.report("data-dir", {
    ...OPEN,
    message: `${path} is mounted with other options; ${besideHosts(options.others, describe)}, the rest: ${
      describe(options.usual)
    }`,
    hosts: namesOf(options.others),
    parameter: "data_dir.options",
    expected: describe(options.usual),
    actual: valuesByHost(options.others, describe),
    remedy: mountOptions.remedy,
  });
}

/** Whether every host saw the token that one of them wrote. */
export function checkSharing({ hosts }: ClusterDigest, findings: Findings, expected: Expectations): void {
  if (!expected.shared) return;
  const usable = hosts.filter(({ dataDir }) => (dataDir?.status ?? "ok") === "ok");
  const { wrote = [], seen = [], unseen = [], unknown = [] } = Object.groupBy(
    usable,
    ({ dataDir }) => dataDir?.sharing ?? "unknown",
  );
  if (unknown.length > 0 || hosts.length === 0) {
    const why = unknown.find(({ dataDir }) => dataDir?.sharing_error)?.dataDir?.sharing_error ??
      "no token was looked for";
    const remedy = "Collect with --data-dir and --expect-shared, as a user who may write there.";
    findings.cannotCheck(
      "data-dir",
      `whether it is shared${unknown.length > 0 ? ` by ${describeHosts(namesOf(unknown))}` : ""}: ${why}`,
      remedy,
    );
  }
  if (unseen.length === 0) return;
  const writer = describeHosts(namesOf(wrote)) || "one host";
  findings.report("data-dir", {
    message:
      `${unseen[0].dataDir?.path} is not shared: ${
        describeHosts(namesOf(unseen))
      } did not see the file that ${writer} wrote there` +
      (seen.length === 0 && unseen.length > 1 ? `. No host did, so ${writer} may be the odd one` : ""),
    hosts: namesOf(unseen),
    parameter: "data_dir.sharing",
    expected: "seen",
    actual: "unseen",
    remedy: "Mount the same file system, and the same directory of it, on every host.",
  });
}

/** Whether the data was still within reach as a run ended. A benchmark may remove its own directory. */
export function checkDataDirAfterwards(before: ClusterDigest, after: ClusterDigest, findings: Findings): void {
  const earlier = new Map(before.hosts.map(({ hostname, dataDir }) => [hostname, dataDir?.status]));
  const lost = after.hosts.flatMap(({ hostname, dataDir: value }) =>
    value && value.status !== "absent" && value.status !== earlier.get(hostname) ? [{ hostname, value }] : []
  );
  reportUnusable(lost, " in the later snapshot", findings);
}

function reportUnusable(dirs: { hostname: string; value: DataDir }[], when: string, findings: Findings): void {
  for (const [status, group] of Map.groupBy(dirs, ({ value }) => value.status)) {
    if (status === "ok") continue;
    const { path, error } = group[0].value;
    const isFile = group.every(({ value }) => value.error === "not a directory");
    findings.report("data-dir", {
      message: `${path} is ${isFile ? "not a directory" : status} on ${describeHosts(namesOf(group))}${when}`,
      hosts: namesOf(group),
      parameter: "data_dir.status",
      expected: "ok",
      actual: status === "unreadable" ? error ?? status : status,
      remedy: isFile ? "Name the directory that holds the data." : REMEDIES[status],
    });
  }
}

/** A local device's name and number mean nothing on another host, but where it is mounted does. */
function fileSystemOf(dir: DataDir): string {
  const { path, device, mount_point } = dir;
  const type = dir.fs_type ?? "";
  const { identity, usesKernelLinks } = clientOf(dir);
  if (identity) return `${type} ${identity(device ?? "")}`;
  if (usesKernelLinks) return `${type} ${device}`;
  // A link may lead to a mount point that is named after the device.
  return mount_point && isWithin(path, mount_point) ? `${type} on ${mount_point}` : type;
}
