// What a release promises to programs, found by asking its executable. Run as a script, it prints that as JSON.
import { collector, inRepository, join, parse, run, writeTree } from "./harness.ts";
import { machineTree } from "./machine_tree.ts";

/** Every key path of a document, such as `hosts[].memory.total`. The keys of these maps are data, not promises. */
const MAPS = /(?:^|\.)(?:meminfo|vmstat|sysctl|environment|os_release|errors|unavailable|pressure|busiest_cpus)$/;

function keyPaths(value: unknown, place = ""): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keyPaths(item, `${place}[]`));
  if (typeof value !== "object" || value === null || MAPS.test(place)) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    const path = place ? `${place}.${key}` : key;
    return [path, ...keyPaths(inner, path)];
  });
}

/** A live host's lists depend on the machine, so only what lies outside them is a promise that a test can hold. */
function outsideLists(path: string) {
  return !/\[\]\./.test(path.replace(/^processes\[\]/, ""));
}

async function jsonKeys(dir: string) {
  const samples = inRepository("fixtures/v1");
  writeTree(join(dir, "tree"), machineTree());
  for (const name of ["a", "b"]) {
    writeTree(dir, { [`many/${name}/cluster_info.json`]: Deno.readFileSync(`${samples}/cluster_info.json`) });
  }
  const commands: Record<string, string[]> = {
    "collect": ["--root", "tree", "--dir", "collected", "--data-dir", "/data", "--expect-hosts", "2"],
    "collect --no-aggregate": ["--root", "tree", "--dir", "rank", "--no-aggregate"],
    "aggregate": [samples, "--output", "merged.json"],
    "show": [`${samples}/cluster_info.json`],
    "show --host": [`${samples}/cluster_info.json`, "--host", "n1"],
    "verify": [`${samples}/run`, "--min-host-memory-gb", "1", "--client-host-memory-in-gb", "1"],
    "verify TREE": ["many", "--client-host-memory-in-gb", "1"],
    "verify --list-rules": ["--list-rules"],
    "diff": [`${samples}/run`],
    "verify SERVERS": [inRepository("fixtures/v1-1.2.0/run")],
    "compare": [`${samples}/run`, inRepository("fixtures/v1-1.1.0/run")],
    "run": ["--root", "tree", "--dir", "run", "--", "true"],
    "top": ["--interval", "0.05"],
    "top --pid": ["--interval", "0.05", "--pid", String(Deno.pid)],
    "top --path": ["--path", dir],
    "top --port": ["--port", "1"],
    "top --stuck": ["--stuck"],
    "top --deleted": ["--deleted"],
  };
  const keys: Record<string, string[]> = {};
  for (const [name, args] of Object.entries(commands)) {
    const { json } = await collector(dir, [name.split(" ")[0], "--json", ...args]);
    keys[name] = [...new Set(keyPaths(json))].filter((path) => !name.startsWith("top") || outsideLists(path)).sort();
  }
  return keys;
}

async function flags(dir: string) {
  const { stdout } = await collector(dir, "--help");
  const listing = /^Commands.*\n((?: {2}.*\n)+)/m.exec(stdout)?.[1] ?? "";
  const byCommand: Record<string, string[]> = {};
  for (const [, name] of listing.matchAll(/^ {2}([a-z]+)/gm)) {
    const help = (await collector(dir, [name, "--help"])).stdout;
    byCommand[name] = Array.from(help.matchAll(/^ {2}(--[\w-]+(?:, --?[\w-]+)*)/gm), ([, all]) => all.split(", "))
      .flat();
  }
  return byCommand;
}

export async function surface(dir: string) {
  const csv = await collector(dir, ["export", inRepository("fixtures/v1/cluster_info.json"), "--format", "csv"]);
  const documented = await run([Deno.execPath(), "doc", "--json", inRepository("mod.ts")]);
  const [{ symbols }] = Object.values(parse(documented.stdout).nodes) as { symbols: { name?: string }[] }[];
  return {
    flags: await flags(dir),
    rules: (await collector(dir, "verify --list-rules --json")).json.map(({ rule }: { rule: string }) => rule),
    json_keys: await jsonKeys(dir),
    csv_columns: csv.stdout.split("\r\n")[0].split(","),
    exports: symbols.flatMap(({ name }) => name ?? []).sort(),
  };
}

if (import.meta.main) {
  const dir = Deno.makeTempDirSync();
  console.log(JSON.stringify(await surface(dir), null, 1));
  Deno.removeSync(dir, { recursive: true });
}
