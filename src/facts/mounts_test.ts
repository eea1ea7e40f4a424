import { factTests } from "../../tests/support/facts.ts";

function mounts(...each: [point: string, type?: string, options?: string][]) {
  return {
    mounts: each.map(([mount_point, fs_type = "nfs", options = "rw"]) => ({
      mount_point,
      fs_type,
      options,
      device: "d",
    })),
  };
}

factTests("mounts.network", [
  ["users' homes come and go", mounts(["/home/a"], ["/user/a"], ["/users2/a"], ["/u01/a"]), []],
  ["the directory of them all does not", mounts(["/home"], ["/srv/home/a"]), [
    "/home=/home (nfs)",
    "/srv/home/a=/srv/home/a (nfs)",
  ]],
  ["nor does what is beside an automount", mounts(["/", "xfs"], ["/net", "autofs"], ["/net/a"], ["/data"]), [
    "/data=/data (nfs)",
  ]],
  ["a container's volume is left out", mounts(["/var/lib/kubelet/a"], ["/run/a"], ["/x/run/a"]), [
    "/x/run/a=/x/run/a (nfs)",
  ]],
  ["one that a local mount covers is left out", mounts(["/data"], ["/data", "xfs"]), []],
  ["one that covers a local mount is not", mounts(["/data", "xfs"], ["/data"]), ["/data=/data (nfs)"]],
  ["it may be the first of the table", mounts(["/"]), ["/=/ (nfs)"]],
  ["none on a host with only local ones", mounts(["/", "xfs"]), []],
  ["unknown without a table", {}, undefined],
]);

factTests("mount *", [["the kernel's own are left out", mounts(["/dev/pts", "devpts"], ["/", "xfs"]), [
  "/=xfs d (rw)",
]]]);

factTests("tmpfs.*.size", [
  [
    "of each that gives one",
    mounts(["/a", "tmpfs", "size=12k"], ["/b", "tmpfs", "rw,size=2k"], ["/c", "tmpfs", "pagesize=2k"], [
      "/d",
      "xfs",
      "size=2k",
    ]),
    ["/a=12288", "/b=2048"],
  ],
]);
