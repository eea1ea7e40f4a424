import type { Host } from "../model/records.generated.ts";
import { isRemoteFileSystem } from "./catalogue.ts";
import type { Mounted } from "./client.ts";

/** Whether a network file system's server is the very host that has it mounted. */
export function isServedHere(mount: Mounted, { hostname, network }: Pick<Host, "hostname" | "network">): boolean {
  const server = isRemoteFileSystem(mount) && serverOf(mount);
  if (!server) return false;
  if (/^(?:localhost|127\.[\d.]+|::1)$/.test(server) || server === hostname) return true;
  return (network ?? []).some(({ addresses }) => addresses?.some((address) => address.split("/")[0] === server));
}

/** The address that the kernel connected to, or else the host in a source such as `user@host:/path` or `//host/share`. */
function serverOf({ options, device }: Mounted): string | undefined {
  const address = /(?:^|,)addr=([^,]+)/.exec(options ?? "")?.[1];
  return address ?? /^(?:(?:[^@/:]+@)?(?=[\w.-]+:(?!\/\/))|(?:\w+:)?\/\/)([\w.-]+)/.exec(device ?? "")?.[1];
}
