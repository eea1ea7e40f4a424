// JuiceFS. Its metrics: https://juicefs.com/docs/community/p8s_metrics
import { sumKnown } from "../util/collections.ts";
import { MIB } from "../util/units.ts";
import { type Client, client, type CounterFile } from "./client.ts";

export const juicefs: Client = client({
  name: "JuiceFS",
  types: ["fuse.juicefs"],
  keepsDataIn: "servers",
  usesKernelLinks: true,
  cache: "daemon",
  cachesOnDrive: true,
  // The default of --buffer-size, which read-ahead may fill.
  readAhead: { bytes: 300 * MIB },
  counters: {
    source: "JuiceFS's object bytes",
    about: "`.stats` in the mount's root: fetched, and served by its cache",
    file: { paths: (top) => [`${top}/.stats`, `${top}/.jfs.stats`], mayHang: true, parse: parseStats },
  },
});

function parseStats(text: string): ReturnType<CounterFile["parse"]> {
  const rows = Array.from(text.matchAll(/^juicefs_(\S+) (\d[\d.e+]*)$/gm), ([, name, value]) => ({ name, value }));
  /** A row appears with its first request, and its labels are appended to its name. */
  function total(prefix: string): number {
    const values = rows.filter(({ name }) => name.startsWith(prefix)).map(({ value }) => Number(value));
    return Math.round(sumKnown(values.filter((value) => value < 2 ** 53)) ?? 0);
  }
  // The commercial edition also fetches from other clients' caches, which these rows do not count.
  const hasPeers = rows.some(({ name }) => name.startsWith("remotecache"));
  if (rows.length === 0 || hasPeers) return undefined;
  return {
    server_read_bytes: total("object_request_data_bytes_GET"),
    server_write_bytes: total("object_request_data_bytes_PUT"),
    daemon_read_bytes: total("fuse_read_size_bytes_sum"),
    cache_hit_bytes: total("blockcache_hit_bytes"),
    staged_bytes: total("staging_block_bytes"),
  };
}
