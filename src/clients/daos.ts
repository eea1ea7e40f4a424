// DAOS. Its library drives the fabric from user space, with or without a mount, so the links may miss its data.
import { type Client, client } from "./client.ts";
import { OBJECT_STORE } from "./objects.ts";

export const daos: Client = client({
  name: "DAOS",
  types: ["daos", "fuse.daos", "fuse.dfuse"],
  sharedType: { types: [OBJECT_STORE], source: /^daos:\/\//i },
  keepsDataIn: "servers",
});

/** The container that an IOR command names with `-a DFS`, as a data directory. */
export function daosDataOf(command: readonly string[]): string | undefined {
  const line = command.join(" ");
  if (!/(?:^|[\s/])(?:ior|mdtest)\s(?:.*\s)?(?:-a|--api)[= ]?DFS\b/i.test(line)) return undefined;
  const [pool, container] = ["pool", "cont"].map((name) =>
    new RegExp(`--dfs\\.${name}[= ]+([\\w.:-]+)`).exec(line)?.[1]
  );
  return `daos://${pool ?? "pool"}/${container ?? "container"}`;
}
