import type { Mount } from "./records.generated.ts";

/** Options that name the client, a user, the server's address or the moment of mounting, and so differ between like mounts. */
const INCIDENTAL_OPTIONS = new Set(
  ("clientaddr addr mountaddr mountport port localaddr localports remoteports srcaddr fd pgrp pipe_ino size nr_inodes " +
    "logdev rtdev subvolid lowerdir lowerdir+ upperdir workdir ldev dev mon_addr user_id group_id uid gid cruid " +
    "username user container_name").split(" "),
);

/** A mount's options that are a matter of configuration, sorted. */
export function configuredOptions(options: Mount["options"]): string[] {
  return options.split(",").filter((option) =>
    option && !(option.includes("=") && INCIDENTAL_OPTIONS.has(option.split("=")[0]))
  ).sort();
}
