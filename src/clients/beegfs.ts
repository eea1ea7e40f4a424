// BeeGFS. Its client counts no bytes.
import { type Client, client } from "./client.ts";

export const beegfs: Client = client({
  name: "BeeGFS",
  types: ["beegfs"],
  keepsDataIn: "servers",
  usesKernelLinks: true,
  // In its default mode, `buffered`, all that a read returns is added.
  readBytes: "asked",
  cache: "own",
  compresses: "never",
  // It takes RDMA wherever it finds some, and its mount does not say so.
  mayUseRdma: (_, { infiniband }) => !infiniband,
  bypassesStorage: ({ beegfs }) =>
    beegfs?.some(({ netbench_mode }) => netbench_mode)
      ? "BeeGFS is in netbench mode, in which its servers touch no disk"
      : undefined,
});
