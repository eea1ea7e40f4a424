// Each way of installing, from a copy of the checkout, ending in the main job.
import {
  AS_ROOT,
  assert,
  assertHas,
  BIN,
  inRepository,
  join,
  readJson,
  run,
  test,
  writeTree,
} from "../support/harness.ts";

const DENO = Deno.execPath();

async function copyCheckout(dir: string) {
  const script =
    'mkdir checkout; git -C "$0" ls-files -z --cached --others --exclude-standard | tar -C "$0" --null --ignore-failed-read -T - -c | tar -C checkout -x';
  await run(["sh", "-c", script, inRepository(".")], { cwd: dir });
  return join(dir, "checkout");
}

async function mainJob(dir: string, program: string) {
  const cwd = Deno.makeTempDirSync({ dir });
  await run(["mpirun.openmpi", "--oversubscribe", "-np", "2", program], { cwd, env: AS_ROOT });
  assertHas(readJson(cwd, "cluster_info.json"), { num_hosts: 1, num_ranks: 2, missing_ranks: [] });
}

test(
  "npm installs the packed tarball and a git URL, and gives the single file",
  ["npm", "git", "mpirun.openmpi"],
  async (dir) => {
    const cwd = await copyCheckout(dir);
    await run([
      "sh",
      "-c",
      "git init -q && git add . && git -c user.name=test -c user.email=test@example.org commit -qm test && npm pack",
    ], { cwd });
    const { name, version } = readJson(cwd, "package.json");
    for (const source of [join(cwd, `${name}-${version}.tgz`), `git+file://${cwd}`]) {
      const prefix = Deno.makeTempDirSync({ dir }), installed = join(prefix, "bin/collector");
      await run(["npm", "install", "-g", "--prefix", prefix, source], { cwd: dir });
      await mainJob(dir, installed);
      await run([installed, "executable", prefix]);
      await mainJob(dir, join(prefix, "collector"));
    }
    writeTree(dir, {
      "project/package.json": { private: true, type: "module" },
      "project/main.ts": `import { type Cluster, collect } from "${name}";
        const cluster: Cluster = await collect();
        // @ts-expect-error: with real types, a count is no text.
        const _text: string = cluster.num_hosts;
        console.log(JSON.stringify(cluster.num_hosts));`,
    });
    const project = { cwd: join(dir, "project") };
    await run(["npm", "install", join(cwd, `${name}-${version}.tgz`)], project);
    assert.equal((await run([DENO, "run", "-A", "--check", "main.ts"], project)).json, 1);
  },
);

test(
  "deno install works from a checkout, and another project imports mod.ts",
  ["git", "mpirun.openmpi"],
  async (dir) => {
    const cwd = await copyCheckout(dir);
    await run([DENO, "install", "-g", "-A", "--root", dir, "--name", "collector", "src/cli/main.ts"], { cwd });
    // The installed script finds Deno on the PATH.
    writeTree(dir, { wrapper: `#!/bin/sh\nPATH='${join(DENO, "..")}':$PATH exec '${dir}/bin/collector'\n` });
    await mainJob(dir, join(dir, "wrapper"));
    writeTree(dir, {
      "other/deno.json": { imports: { collector: "../checkout/mod.ts" } },
      "other/main.ts":
        'import { type Cluster, collect } from "collector";\nconst cluster: Cluster = await collect();\nconsole.log(JSON.stringify(cluster.num_hosts));',
    });
    assert.equal((await run([DENO, "run", "-A", "--check", "main.ts"], { cwd: join(dir, "other") })).json, 1);
  },
);

test(
  "the same sources build the same bytes elsewhere, with a checksum and licences",
  ["git", "script"],
  async (dir) => {
    const cwd = await copyCheckout(dir);
    await run([DENO, "task", "build"], { cwd, env: { DENO_DIR: join(dir, "another/cache"), TMPDIR: dir } });
    await run(["sha256sum", "--check", "collector.sha256"], { cwd: join(cwd, "dist") });
    await run(["cmp", BIN, join(cwd, "dist/collector")]);
    assert.match(
      Deno.readTextFileSync(join(cwd, "dist/LICENSES.txt")),
      /^Deno .*^cli-table3 .*^uplot .*^js-yaml .*^json5 .*^pako .*^string-width /ms,
    );
    assert.ok(Deno.statSync(BIN).size < 50e6);
  },
);

test("the aarch64 build runs under qemu, and says plainly that it is not for this host", [
  "qemu-aarch64",
  "mpirun.openmpi",
], async (dir) => {
  const program = join(dir, "arm");
  await run([DENO, "task", "build", "--target", "aarch64", "--output", program], { cwd: inRepository(".") });
  if (Deno.build.arch !== "aarch64" && !await Deno.stat("/proc/sys/fs/binfmt_misc/qemu-aarch64").catch(() => false)) {
    assert.match((await run([program], { cwd: dir, code: 3 })).stderr, /^collector: wrong architecture: .*aarch64/);
  }
  writeTree(dir, {
    wrapper:
      `#!/bin/sh\nTMPDIR='${dir}' COLLECTOR_EMULATOR='qemu-aarch64 -L /usr/aarch64-linux-gnu' exec '${program}' --timeout 300\n`,
  });
  await mainJob(dir, join(dir, "wrapper"));
});
