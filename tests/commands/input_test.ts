// Input as people have it: zipped, piped, hand-written or damaged.
import { gzipSync } from "node:zlib";
import {
  assert,
  BIN,
  collector,
  inRepository,
  join,
  readJson,
  refusal,
  run,
  test,
  writeTree,
} from "../support/harness.ts";

const SAMPLES = inRepository("fixtures/v1"), CLUSTER = join(SAMPLES, "cluster_info.json");

function shell(dir: string, script: string, code = 0) {
  return run(["bash", "-euc", script], { cwd: dir, env: { BIN, SAMPLES, CLUSTER }, code });
}

for (const command of ["show", "facts", "verify", "export", "report -o -"]) {
  test(`${command} reads gzip, standard input, a pipe and the current directory alike`, ["gzip"], async (dir) => {
    await shell(dir, 'gzip -c "$CLUSTER" >cluster_info.json.gz');
    const { stdout } = await shell(dir, `"$BIN" ${command} "$CLUSTER"`);
    for (const input of ["cluster_info.json.gz", '- <"$CLUSTER"', "<(cat *.gz)", ""]) {
      assert.equal((await shell(dir, `"$BIN" ${command} ${input}`)).stdout, stdout, input);
    }
  });
}

test("a run whose files were all zipped gives the same page", ["gzip"], async (dir) => {
  await shell(dir, 'cp -r "$SAMPLES/run" .; "$BIN" report run -o a; gzip run/*; "$BIN" report run -o b; cmp a b');
});

test("zipped rank files are merged, and two pipes are compared", ["gzip"], async (dir) => {
  await shell(dir, 'cp -r "$SAMPLES/ranks" .; gzip -r ranks; "$BIN" aggregate');
  assert.deepEqual(readJson(dir, "cluster_info.json").hosts, readJson(CLUSTER).hosts);
  const piped = await shell(dir, '"$BIN" diff <(cat "$SAMPLES"/run/before*) - --changes <"$SAMPLES"/run/after*');
  assert.equal(piped.stdout, (await shell(dir, '"$BIN" diff "$SAMPLES/run" --changes')).stdout);
});

test("gzip that is cut short or damaged is named, and members that follow each other are one file", async (dir) => {
  const plain = Deno.readFileSync(CLUSTER), zipped = new Uint8Array(gzipSync(plain));
  writeTree(dir, {
    "short.gz": zipped.subarray(0, -4),
    "damaged.gz": zipped.with(-6, zipped.at(-6)! ^ 1),
    "two.gz": new Uint8Array([...gzipSync(plain.subarray(0, 999)), ...gzipSync(plain.subarray(999))]),
  });
  for (const name of ["short.gz", "damaged.gz"]) {
    await refusal(dir, ["show", name], /gzip data is damaged or cut short/);
  }
  await collector(dir, "show two.gz");
});

test("a limit holds for the unzipped size", async (dir) => {
  writeTree(dir, { "rules.gz": new Uint8Array(gzipSync(" ".repeat(17 << 20))) });
  await refusal(dir, ["verify", CLUSTER, "--rules", "rules.gz"], /larger than the limit of 16\.0 MiB/);
});

test("standard input cannot be read twice", async (dir) => {
  assert.match((await shell(dir, '"$BIN" diff - - <"$CLUSTER"', 2)).stderr, /standard input: it is named twice/);
});

test("a rules file may be YAML, or JSON with comments", async (dir) => {
  const files = {
    "a.yaml":
      'rules:\n  clock-skew: off\n  memory-spread: {threshold: "5%"}\nexpect:\n  - hosts: [n1]\n    memory: 1\u00a0PiB\n',
    "b.json": '// Ours.\n{"$schema": "x", "expect": [{"hosts": ["n1"], "memory": "1 PiB",},],}',
  };
  writeTree(dir, files);
  for (const name of Object.keys(files)) {
    const { stdout } = await shell(dir, `"$BIN" verify "$CLUSTER" --rules - <${name} || true`);
    assert.match(stdout, /\] expected-values/, name);
  }
});

test("a fault in a rules file is given with its line", async (dir) => {
  writeTree(dir, { "a.json": '{\n"rules": {]', "b.yml": "rules:\n  a: [\n" });
  await refusal(dir, ["verify", CLUSTER, "--rules", "a.json"], /a\.json: not valid JSON: .* at line 2/);
  await refusal(dir, ["verify", CLUSTER, "--rules", "b.yml"], /b\.yml: not valid YAML at line/);
});

test("a value that is left blank in a rules file is refused", async (dir) => {
  writeTree(dir, { "a.yaml": "expect:\n  - hosts: n1\n    cores:\n" });
  await refusal(dir, ["verify", CLUSTER, "--rules", "a.yaml"], /a\.yaml: .*cores/);
});

test("aliases count towards the limit as what they stand for", async (dir) => {
  const levels = Array.from({ length: 12 }, (_, at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`)}]\n`);
  writeTree(dir, { "a.yaml": `a0: &a0 [x]\n${levels.join("")}` });
  await refusal(dir, ["verify", CLUSTER, "--rules", "a.yaml"], /a\.yaml: .*limit of/);
});

test("deep nesting in a rules file names the limit", async (dir) => {
  writeTree(dir, { "a.json": `{"rules":${"[".repeat(50_000)}${"]".repeat(50_000)}}` });
  await refusal(dir, ["verify", CLUSTER, "--rules", "a.json"], /a\.json: .*64 levels/);
});

test("an endless line of samples is read only up to the limit", async (dir) => {
  await shell(dir, 'cp -r "$SAMPLES/run" .; rm run/samples.jsonl');
  writeTree(dir, { "run/samples.jsonl.gz": new Uint8Array(gzipSync(`{"host":"${"x".repeat(40 << 20)}`)) });
  await refusal(dir, "report run", /samples\.jsonl.*limit of 16 MiB/);
});

test("times take units", async (dir) => {
  await collector(dir, "run --interval 250ms --timeout 5m -- true");
  assert.equal(readJson(dir, "run.json").interval_seconds, 0.25);
  await refusal(dir, "top --interval 5parsecs", /--interval: "5parsecs" is not a time/);
});

test("export takes its format from the name, unless it is told", async (dir) => {
  await collector(dir, ["export", CLUSTER, "-o", "hosts.CSV"]);
  assert.match(Deno.readTextFileSync(join(dir, "hosts.CSV")), /^\W?hostname,/);
  await collector(dir, ["export", CLUSTER, "-o", "odd.csv", "--format", "json"]);
  assert.equal(readJson(dir, "odd.csv").format, "collector/cluster");
});

test("samples with CR line ends, numbers as text, or in an array give the same page", async (dir) => {
  await shell(dir, 'cp -r "$SAMPLES/run" .');
  const text = Deno.readTextFileSync(join(dir, "run/samples.jsonl")), page = await collector(dir, "report run -o -");
  const forms = [text.replaceAll("\n", "\r"), text.replace(/":([\d.]+)/g, '":"$1"'), `[${text.trim().split("\n")}]`];
  for (const form of forms) {
    writeTree(dir, { "run/samples.jsonl": form });
    assert.ok((await collector(dir, "report run -o -")).stdout === page.stdout, form.slice(0, 60));
  }
  writeTree(dir, { "run/samples.jsonl": "host,at_seconds" });
  assert.match((await collector(dir, "report run")).stderr, /passed over 1 damaged line; line 1: not valid JSON/);
});

test("a command that never started leaves its directory free, and one that ended with 127 does not", async (dir) => {
  await collector(dir, "run -- ./absent", { code: 127 });
  await collector(dir, "run -- absent-program", { code: 127 });
  await collector(dir, ["run", "--", "sh", "-c", "exit 127"], { code: 127 });
  await refusal(dir, "run -- true", /from an earlier run/);
});

test("q ends top --watch, and the terminal is as it was", ["util-linux script"], async (dir) => {
  const inner = 'stty -g >before; "$BIN" top --watch --interval 100ms; echo $? >status; stty -g >after';
  await shell(dir, `(until [ -e status ]; do sleep 0.5; printf q; done) | script -qec '${inner}' /dev/null || true`);
  await shell(dir, "cmp before after; grep -qx 0 status");
});

test("/dev/null is an empty host file", async (dir) => {
  await collector(dir, "--hosts localhost --hostfile /dev/null --launcher ssh --dry-run");
});
