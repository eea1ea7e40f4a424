import { Ajv2020 } from "npm:ajv@8.20.0/dist/2020.js";
import * as library from "../../mod.ts";
import { generatedFiles } from "../../scripts/generate.ts";
import { TOOLS_LOCK } from "../../scripts/shell.ts";
import { COMMANDS } from "../../src/cli/commands.ts";
import { checkRunFile } from "../../src/model/checks.generated.ts";
import { VERSION } from "../../src/model/version.ts";
import { RULE_IDS } from "../../src/rules/definitions.ts";
import {
  assert,
  assertHas,
  BIN,
  collector,
  inRepository,
  join,
  namesIn,
  readJson,
  run,
  test,
} from "../support/harness.ts";

const LAYERS = (
  "util json model clients facts privacy procfs rules activity audit benchmarks host process store examine compare render rank remote " +
  "run library cli"
).split(" ");
/** These take values and give values. */
const PURE = [...LAYERS.slice(0, LAYERS.indexOf("host")), "render"];

function sourcesOf(folder: string): [string, string][] {
  return namesIn(folder).filter((name) => !name.endsWith("_test.ts")).flatMap((name) => {
    const path = join(folder, name);
    return Deno.statSync(path).isDirectory ? sourcesOf(path) : [[path, Deno.readTextFileSync(path)]];
  });
}

test("each folder imports only from those above it, and the pure ones touch nothing outside", () => {
  assert.deepEqual(namesIn(inRepository("src")), LAYERS.toSorted());
  LAYERS.forEach((layer, level) => {
    for (const [path, text] of sourcesOf(inRepository(`src/${layer}`))) {
      for (const [, specifier] of text.replace(/^ \*.*/gm, "").matchAll(/(?:from |import\(?\s*)"(\.[^"]+)"/g)) {
        // These are only types, and import nothing.
        if (specifier.endsWith("/records.generated.ts")) continue;
        const target = join(path, "..", specifier).slice(inRepository("src/").length).split("/")[0];
        assert.ok(LAYERS.slice(0, level + 1).includes(target), `${path} imports ${specifier}`);
      }
      if (PURE.includes(layer)) assert.doesNotMatch(text, /\bDeno\.|"node:/, path);
    }
  });
});

test("what records a run knows nothing of the judge", () => {
  const recorders = ["process", "run"].flatMap((layer) => sourcesOf(inRepository(`src/${layer}`)));
  assert.deepEqual(recorders.filter(([, text]) => text.includes('"../audit/')).map(([path]) => path), []);
});

test("each parser links to its file's documentation", () => {
  const parsers = sourcesOf(inRepository("src/procfs")).filter(([path]) => !path.endsWith("/text.ts"));
  assert.deepEqual(parsers.filter(([, text]) => !text.startsWith("// Format: https://")).map(([path]) => path), []);
});

test("every property is awaited, so that its failure is its own test's", async () => {
  const search = ["grep", "-rnP", "(?<!await )fc[.]assert[(]", "src", "tests"];
  await run(search, { cwd: inRepository("."), code: 1 });
});

test("flag parsing and table drawing are each behind one module", () => {
  for (const [name, file] of [['"node:util"', "cli/flags.ts"], ["npm:cli-table3", "render/table.ts"]]) {
    assert.deepEqual(sourcesOf(inRepository("src")).filter(([, text]) => text.includes(name)).map(([path]) => path), [
      inRepository(`src/${file}`),
    ]);
  }
});

test("a rank loads two files, without zod, tables or charts", ["strace", "script"], async (dir) => {
  await collector(dir, "--version");
  await run(["strace", "-f", "-o", "trace", "-e", "trace=openat", BIN, "--no-aggregate"], { cwd: dir });
  const loaded = [...new Set(Deno.readTextFileSync(join(dir, "trace")).match(/(?<=")\/.*\.js(?=")/g))];
  assert.equal(loaded.length, 2);
  for (const path of loaded) assert.doesNotMatch(Deno.readTextFileSync(path), /ZodError|padding-left|uPlot/);
});

test("a build fetches at most 20 packages, counting Deno's own two", () => {
  const packages = Object.keys(readJson(inRepository("deno.lock")).npm);
  assert.ok(packages.length + 2 <= 20, `${packages}: give development tools ${TOOLS_LOCK}`);
});

test("the executable's script passes shellcheck", ["shellcheck", "script"], async () => {
  const script = 'sed "/^_c_main /q" "$0" | shellcheck --severity=warning -';
  assert.equal((await run(["sh", "-c", script, BIN])).stdout, "");
});

test("the example scripts pass shellcheck", ["shellcheck"], async () => {
  assert.equal((await run(["sh", "-c", "shellcheck *.sh"], { cwd: inRepository("examples") })).stdout, "");
});

test("generated files are up to date", async () => {
  for (const [path, content] of Object.entries(await generatedFiles())) {
    assert.ok(Deno.readTextFileSync(inRepository(path)) === content, `${path} is stale: run deno task generate`);
  }
  assert.equal(readJson(inRepository("package.json")).version, VERSION);
});

test("what is written fits the published JSON Schemas", async (dir) => {
  await collector(dir, "--launch-id x --data-dir .");
  await collector(dir, "run --interval 0.1 -- sleep 0.5");
  const files = { cluster: "cluster_info.json", rank: "ranks/x/0.json", run: "run.json", sample: "samples.jsonl" };
  for (const [name, file] of Object.entries(files)) {
    const check = new Ajv2020({ strict: false }).compile(
      JSON.parse(Deno.readTextFileSync(inRepository(`docs/schema/${name}.schema.json`))),
    );
    const text = Deno.readTextFileSync(join(dir, file));
    assert.ok(check(JSON.parse(name === "sample" ? text.split("\n")[0] : text)), JSON.stringify(check.errors));
    assert.ok(!check({}));
  }
});

test("files of format version 1 open whole", async (dir) => {
  const fixtures = inRepository("fixtures/v1"), saved = readJson(fixtures, "cluster_info.json");
  const { findings: _, host_consistency_issues: __, ...kept } = saved;
  assertHas(await library.load(join(fixtures, "cluster_info.json")), kept);
  assert.deepEqual((await library.aggregate([fixtures])).hosts, saved.hosts);
  const { json, stderr } = await collector(dir, [
    "verify",
    join(fixtures, "run"),
    "--json",
    "--rules",
    join(fixtures, "rules.json"),
  ]);
  assert.deepEqual([json.io_audit.read.verdict, /warning/.test(stderr)], ["storage", false]);
  assert.doesNotMatch((await collector(dir, ["report", join(fixtures, "run")])).stderr, /warning/);
});

for (const [release, verdict] of [["1.1.0", "cache"], ["1.2.0", "storage"]]) {
  test(`the keys that release ${release} added to format version 1 open whole`, async (dir) => {
    const saved = inRepository(`fixtures/v1-${release}/run`);
    const { findings: _, host_consistency_issues: __, ...kept } = readJson(saved, "before_cluster_info.json");
    assertHas(await library.load(join(saved, "before_cluster_info.json")), kept);
    const { workloads, evictions, evidence_digests } = readJson(saved, "run.json");
    assertHas(checkRunFile(readJson(saved, "run.json"), ""), { workloads, evictions, evidence_digests });
    const { json, stderr } = await collector(dir, ["verify", saved, "--json"], { code: Number(verdict === "cache") });
    assert.equal(json.io_audit.read.verdict, verdict);
    assert.doesNotMatch(stderr + JSON.stringify(json.findings), /warning:|evidence-changed/);
  });
}

test("the docs name every rule, use only flags that exist, and link only to files that exist", async () => {
  const pages = [
    ["README.md", Deno.readTextFileSync(inRepository("README.md"))].map((text, index) =>
      index ? text : inRepository(text)
    ),
    ...sourcesOf(inRepository("docs")),
  ]
    .filter(([path]) => path.endsWith(".md"));
  for (const rule of RULE_IDS) assert.ok(pages.some(([, text]) => text.includes(`\`${rule}\``)), rule);
  for (const [path, text] of pages) {
    for (const [, target] of text.matchAll(/\]\((?!#|https:)([^)#]+)/g)) {
      assert.ok(Deno.statSync(join(path, "..", target)));
    }
    for (
      const [, name, rest] of text.replaceAll("\\\n", "").matchAll(/\.\/collector(?: ([a-z]+))?((?: [^\n#`|&]*)?)/g)
    ) {
      const { command } = await COMMANDS[name && name in COMMANDS ? name : "collect"].load();
      for (const [, flag] of rest.split(" -- ")[0].replace(/'[^']*'/g, "").matchAll(/ --([\w-]+)/g)) {
        assert.ok(["help", "version", ...command.flags.map((each) => each.name)].includes(flag), `${path}: --${flag}`);
      }
    }
  }
});

test("no file imports itself by way of others", () => {
  const imports = new Map(
    sourcesOf(inRepository("src")).map(([path, text]) => {
      const specifiers = text.replace(/^ \*.*|^import type [^;]*;/gm, "").matchAll(
        /(?:from |import\(?\s*)"(\.[^"]+)"/g,
      );
      return [path, Array.from(specifiers, ([, specifier]) => join(path, "..", specifier))];
    }),
  );
  const cleared = new Set<string>();
  function visit(path: string, way: string[]) {
    assert.ok(!way.includes(path), [...way.slice(way.indexOf(path)), path].join(" -> "));
    if (cleared.has(path)) return;
    for (const next of imports.get(path) ?? []) visit(next, [...way, path]);
    cleared.add(path);
  }
  for (const path of imports.keys()) visit(path, []);
});
