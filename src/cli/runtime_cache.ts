// The runtime keeps compiled code in SQLite, and moves the log into the database only when a program ends by itself.
// This one calls Deno.exit, so every later start would read and check megabytes of log.
import { attempt } from "../util/errors.ts";
import { KIB } from "../util/units.ts";

const DATABASES = ["v8_code_cache_v2", "dep_analysis_cache_v2"];
const LONG_LOG_BYTES = 64 * KIB;

/** Empties the logs of the executable's own cache if they are long. Nothing depends on its success. */
export async function tidyRuntimeCache(): Promise<void> {
  const cache = Deno.env.get("DENO_DIR"), own = Deno.env.get("COLLECTOR_PRIVATE_DIR");
  if (!own || !cache?.startsWith(`${own}/`)) return;
  if ((attempt(() => Deno.statSync(`${cache}/${DATABASES[0]}-wal`).size) ?? 0) < LONG_LOG_BYTES) return;
  // Deno would load a module that a literal names at every start.
  const { DatabaseSync } = await import(String("node:sqlite")) as typeof import("node:sqlite");
  for (const name of DATABASES) {
    attempt(() => new DatabaseSync(`${cache}/${name}`).exec("PRAGMA wal_checkpoint(TRUNCATE)"));
  }
}
