// The help, what is made from it, and how tables fit.
import { COMMANDS } from "../../src/cli/commands.ts";
import { listedCommands } from "../../src/cli/listed_commands.ts";
import { gpuHostWith, removeGpu } from "../support/gpu_host.ts";
import { assert, BIN, collector, inRepository, run, test, writeTree } from "../support/harness.ts";

test("the program's help leads with the commands, and fits a screen and a half", async (dir) => {
  const { stdout } = await collector(dir, "--help");
  assert.ok(stdout.indexOf("Commands") < stdout.indexOf("\n  --"));
  assert.ok(stdout.split("\n").length < 48, stdout);
  assert.match((await collector(dir, "run --help")).stdout, /^Flags:$.*^What to expect:$/ms);
});

test("bash completes commands, flags and choices", async (dir) => {
  const script = `source <("$0" completions bash)
    try() { COMP_WORDS=(collector "$@"); COMP_CWORD=$#; _collector; echo "\${COMPREPLY[*]}"; }
    try ver; try verify --ju; try --hostf; try top --sort ""; try completions z`;
  const { stdout } = await run(["bash", "-c", script, BIN], { cwd: dir });
  assert.equal(stdout, "verify\n--junit\n--hostfile\ncpu memory io\nzsh\n");
});

test("fish completes commands, flags and choices", ["fish"], async (dir) => {
  const script = `$argv[1] completions fish | source
    for typed in "ver" "verify --ju" "top --sort m"; complete -C "collector $typed" | cut -f1; end`;
  assert.equal((await run(["fish", "-N", "-c", script, BIN], { cwd: dir })).stdout, "verify\n--junit\nmemory\n");
});

test("zsh completes a flag", ["zsh"], async (dir) => {
  writeTree(dir, { _collector: (await collector(dir, "completions zsh")).stdout });
  const script = `zmodload zsh/zpty; zpty shell zsh -f
    zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -u -D; collector() { echo "got=$*" }'
    zpty -w shell $'collector verif\\t--ju\\t'; zpty -w shell exit; zpty -r shell`;
  assert.match((await run(["timeout", "20", "zsh", "-fc", script], { cwd: dir })).stdout, /got=verify --junit/);
});

test("the manual page has every flag, and man reads it without a warning", ["man"], async (dir) => {
  writeTree(dir, { "collector.1": (await collector(dir, "man")).stdout });
  const { stdout, stderr } = await run(["man", "--warnings", "-l", "collector.1"], { cwd: dir });
  assert.equal(stderr, "");
  for (const { flags } of await listedCommands(COMMANDS)) {
    for (const { name } of flags) assert.ok(name === "help" || stdout.includes(`--${name}`), name);
  }
});

test("every table fits 80 columns with long host names, which stay whole", async (dir) => {
  const names = ["alpha", "beta", "gamma"].map((name) => `gpu-worker-${name}.rack17.eu-west.hpc.example.org`);
  for (const [index, name] of names.entries()) {
    writeTree(`${dir}/${index}`, gpuHostWith(index + 1, index === 2 ? removeGpu : undefined));
    await collector(dir, `--root ${index} --hostname ${name} --no-aggregate --rank ${index} --size 3 --launch-id a`);
  }
  await collector(dir, "aggregate");
  await run(["cp", "-r", inRepository("fixtures/v1/run"), "."], { cwd: dir });
  await run(["sh", "-c", `sed -i -E 's/"(n[0-9])"/"\\1-${names[0]}"/g' run/*`], { cwd: dir });
  const commands = [
    "show cluster_info.json",
    "facts cluster_info.json",
    `show --host ${names[0]}`,
    "show run",
    "diff run",
  ];
  for (const command of [...commands, "verify ."]) {
    const { stdout } = await collector(dir, command, { env: { COLUMNS: "80" } });
    assert.deepEqual(stdout.split("\n").filter((line) => line.length > 80), [], command);
    assert.doesNotMatch(stdout, /gpu-worker-\w+(?![\w.])|hpc\.example(?!\.org)/, command);
  }
});
