// Object stores: behind a URL, or mounted by a FUSE daemon.
import { GIB } from "../util/units.ts";
import { type Client, client } from "./client.ts";

/** The `fs_type` of objects behind a URL. */
export const OBJECT_STORE = "object";

/** Whether a data directory is given as a URL, such as `s3://bucket/set`. */
export function isObjectUrl(path: string): boolean {
  return /^[a-z][a-z0-9+.-]*:\/\//i.test(path);
}

const OVER_HTTP = { keepsDataIn: "servers", usesKernelLinks: true } as const;
const MOUNTED = { ...OVER_HTTP, cache: "daemon", cachesOnDrive: true } as const;

export const OBJECT_CLIENTS: Client[] = [
  client({ name: "Objects behind a URL", types: [OBJECT_STORE], ...OVER_HTTP, tested: "real" }),
  client({
    name: "Mountpoint for Amazon S3",
    types: ["fuse.mountpoint-s3"],
    sharedType: { types: ["fuse"], source: /^mountpoint-s3$/ },
    ...MOUNTED,
    // Its window grows to this while a file is read in order.
    readAhead: { bytes: 2 * GIB },
  }),
  client({ name: "s3fs, gcsfuse and goofys", types: ["fuse.s3fs", "fuse.gcsfuse", "fuse.goofys"], ...MOUNTED }),
  client({ name: "Alluxio", types: ["fuse.alluxio-fuse", "fuse.alluxio"], ...MOUNTED }),
];
