// OpenZFS. Its cache is the ARC, which the kernel does not report.
import { type Client, client, isAtLeast } from "./client.ts";

export const zfs: Client = client({
  name: "ZFS",
  types: ["zfs"],
  keepsDataIn: "local-drives",
  cannotHang: true,
  // Up to 2.2 the read call adds all that it returns. From 2.3 only misses count, by their size on disk.
  readBytes: "asked",
  otherReadBytes: { when: "a part from ZFS 2.3", of: (_, { zfs }) => isAtLeast(zfs, [2, 3]) ? "part" : undefined },
  module: "zfs",
  cache: "own",
});
