// Format: https://doc.lustre.org/lustre_manual.xhtml#lustreproc
import { integer, splitOnce } from "./text.ts";

export interface LustreImport {
  /** `FULL` and `IDLE` are connected. */
  state?: string;
  /** Means since mounting, each absent until its first request. */
  read?: { bytesPerRequest: number; microseconds?: number };
  write?: { bytesPerRequest: number; microseconds?: number };
}

/** A target's `import`, which only looks like YAML. */
export function parseLustreImport(text: string): LustreImport {
  const found: LustreImport = {};
  let block: "read" | "write" | undefined;
  for (const line of text.split("\n")) {
    const [key, value] = splitOnce(line, ":") ?? [];
    if (key === "state") found.state ??= value;
    else if (value === "") {
      block = key === "read_data_averages" ? "read" : key === "write_data_averages" ? "write" : undefined;
    } else if (block && key === "bytes_per_rpc") found[block] = { bytesPerRequest: integer(value, "bytes") };
    else if (block && key === "usec_per_rpc") {
      Object.assign(found[block] ?? {}, { microseconds: integer(value, "microseconds") });
    }
  }
  return found;
}
