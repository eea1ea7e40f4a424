import type { Host } from "./records.generated.ts";

/** A host of which nothing is known but its name. */
export function blankHost(hostname: string): Host {
  return {
    hostname,
    ranks: [],
    memory: { total: null },
    cpu: { num_cores: null, num_logical_cores: null, num_sockets: null, model: null, architecture: null },
    system: { hostname, kernel_version: null, kernel_release: null, uptime_seconds: null },
    errors: {},
  };
}
