import { check, cluster, findingsTests, hosts, MOUNTED, ruleTests } from "../../tests/support/clusters.ts";
import { verify } from "../library/results.ts";
import type { Expectations } from "../model/records.generated.ts";

/** Each host has an NFS mount for each of its letters, or with "-" no table at all. */
function mounting(letters: string[], expectations?: Expectations) {
  const members = hosts(letters.length, (number) => ({
    mounts: letters[number - 1] === "-" ? null : [
      { mount_point: "/", device: "sda", fs_type: "xfs", options: "rw" },
      ...[...letters[number - 1]].map((letter) => ({ ...MOUNTED, options: "nconnect=8", mount_point: `/${letter}` })),
    ],
  }));
  return () => verify(cluster(members), { expectations });
}

const LACKS = "host-settings open", SHARED = { ...MOUNTED, mount_point: "/a" };

ruleTests("a mount that most hosts have", `${LACKS} n3`, mounting(["a", "a", ""]), mounting(["a", "a", "", ""]));

findingsTests([
  ["two mounts that the same hosts lack", [`${LACKS} n1,n5`], mounting(["", "ab", "ab", "ab", "x"])],
  ["another mount lacking on each of two hosts", [`${LACKS} n1`, `${LACKS} n2`], mounting(["a", "b", "ab"])],
  [
    "a mount that one host has on demand",
    [],
    () => check({ mounts: [{ ...SHARED, fs_type: "autofs" }, SHARED] }, {}, { mounts: [SHARED] }),
  ],
  ["a host whose mounts were not read", [], mounting(["a", "a", "-"])],
  ["a lacking mount that is ignored", [], mounting(["a", "a", ""], { rules_file: { ignore: ["mounts.network"] } })],
  ["a lacking mount of the data, told once", ["data-dir open n3"], mounting(["a", "a", ""], { data_dir: "/a" })],
]);
