import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

import { inRepository } from "../../scripts/shell.ts";
import { encodeJson } from "../../src/json/encode.ts";
import { decodeJson } from "../../src/json/reader.ts";
import type { Finding } from "../../src/model/records.generated.ts";
import { findProgram } from "../../src/host/children.ts";

export { assert, inRepository, join };

export const BIN = Deno.env.get("COLLECTOR_BIN") ?? inRepository("dist/collector");
export const CORPUS = inRepository("../shared/corpus");

function succeeds(program: string, ...args: string[]) {
  return Boolean(findProgram(program)) && new Deno.Command(program, { args }).outputSync().success;
}

/** Where guest_kernel.sh puts a kernel. */
export function guestKernel(series: string) {
  return `/var/tmp/collector-guest/${series}`;
}

function canBoot(series: string) {
  return Deno.uid() === 0 && existsSync(join(guestKernel(series), "boot-image"));
}

const SPECIAL_NEEDS: Record<string, () => boolean> = {
  corpus: () => existsSync(CORPUS),
  namespaces: () => Deno.uid() === 0 && succeeds("unshare", "--net", "--mount", "--pid", "--fork", "mount", "-V"),
  loop: () => Deno.uid() === 0 && succeeds("losetup", "--find"),
  cgroup1: () => Deno.uid() === 0 && existsSync("/sys/fs/cgroup/blkio/cgroup.procs"),
  "kernel 6.1": () => canBoot("6.1"),
  "kernel 6.12": () => canBoot("6.12"),
  fuse: () => existsSync("/dev/fuse"),
  psutil: () => succeeds("/usr/bin/python3", "-c", "import psutil"),
  "util-linux script": () => Boolean(findProgram("script")),
  script: () => existsSync(BIN) && succeeds("grep", "-q", "-m1", "^# collector build", BIN),
};
const available = new Map<string, boolean>();

/**
 * A test that gets a temporary directory. It is skipped where a program or another of its `needs` is missing, or fails
 * there under COLLECTOR_TESTS_REQUIRE_ALL. The corpus and cgroups of version 1 cannot be installed, so their absence is always a skip.
 */
export function test(name: string, ...rest: [body: Body] | [needs: string[], body: Body]) {
  const [needs, body] = rest.length === 1 ? [[], rest[0]] : rest;
  const missing = needs.filter((need) => {
    if (!available.has(need)) available.set(need, SPECIAL_NEEDS[need]?.() ?? Boolean(findProgram(need)));
    return !available.get(need);
  });
  const isRequired = Deno.env.get("COLLECTOR_TESTS_REQUIRE_ALL") &&
    !missing.some((need) => need === "corpus" || need === "cgroup1");
  Deno.test({
    name: missing.length > 0 ? `${name} (needs ${missing.join(", ")})` : name,
    ignore: missing.length > 0 && !isRequired,
    sanitizeOps: false,
    sanitizeResources: false,
    async fn(context) {
      assert.deepEqual(missing, [], "these are not installed");
      if (body.length === 0) return void await body("", context);
      const dir = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "collector-test-" }));
      try {
        await body(dir, context);
      } finally {
        await Deno.remove(dir, { recursive: true });
      }
    },
  });
}

type Body = (dir: string, context: Deno.TestContext) => unknown;

export interface Options {
  cwd?: string;
  env?: Record<string, string>;
  clearEnv?: boolean;
}

export const AS_ROOT = { OMPI_ALLOW_RUN_AS_ROOT: "1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1" };

export function start([program, ...args]: string[], options: Options = {}) {
  const child = new Deno.Command(program, { ...options, args, stdin: "null", stdout: "piped", stderr: "piped" })
    .spawn();
  // Only so that a hang fails its test, rather than the whole run.
  const watchdog = setTimeout(() => child.kill("SIGKILL"), 600_000);
  const result = child.output().then(({ code, ...output }) => {
    clearTimeout(watchdog);
    const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) =>
      new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes)
    );
    return { code, stdout, stderr };
  });
  return { child, result };
}

/** Runs a command and asserts its exit code. */
export async function run(command: string[], options: Options & { code?: number } = {}) {
  const result = await start(command, options).result;
  assert.equal(
    result.code,
    options.code ?? 0,
    `${command.join(" ")}\n${result.stdout.slice(0, 3000)}\n${result.stderr}`,
  );
  return {
    ...result,
    get json() {
      return parse(result.stdout);
    },
  };
}

/** Runs the built executable in a directory. A string of arguments is split at spaces. */
export function collector(cwd: string, args: string | string[] = [], options: Options & { code?: number } = {}) {
  return run([BIN, ...typeof args === "string" ? args.split(" ") : args], { cwd, ...options });
}

/** Asserts that the input is refused with one message and no stack trace, and returns that. */
export async function refusal(cwd: string, args: string | string[], pattern: RegExp, code = 2) {
  const { stdout, stderr } = await collector(cwd, args, { code });
  assert.match(stderr, pattern);
  assert.doesNotMatch(stderr, /internal error|\n\s+at /);
  assert.equal(stdout, "");
  return stderr;
}

/** Tests reach into JSON of every shape. */
export function parse(text: string): ReturnType<typeof JSON.parse> {
  return decodeJson(text);
}

export function readJson(...path: string[]) {
  return parse(Deno.readTextFileSync(join(...path)));
}

/** Writes files by their paths below `root`. What is not text or bytes is written as JSON. */
export function writeTree(root: string, files: Record<string, unknown>) {
  for (const [path, content] of Object.entries(files)) {
    Deno.mkdirSync(dirname(join(root, path)), { recursive: true });
    const bytes = content instanceof Uint8Array
      ? content
      : new TextEncoder().encode(typeof content === "string" ? content : encodeJson(content));
    Deno.writeFileSync(join(root, path), bytes, { mode: String(content).startsWith("#!") ? 0o755 : 0o644 });
  }
  return root;
}

export function namesIn(...path: string[]) {
  return Array.from(Deno.readDirSync(join(...path)), ({ name }) => name).sort();
}

/** Waits until `check` is true. */
export async function eventually(check: () => unknown, what = String(check)) {
  for (let tries = 0; !await check(); tries++) {
    assert.ok(tries < 1200, `never happened: ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

export function assertNear(actual: unknown, expected: number, tolerance: number, what = "") {
  assert.ok(
    actual !== null && Math.abs(Number(actual) - expected) <= tolerance,
    `${what}: ${actual} is not within ${tolerance} of ${expected}`,
  );
}

/** Asserts that `actual` has at least these members. */
export function assertHas(actual: unknown, expected: object) {
  const own = actual as Record<string, unknown> | undefined;
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((key) => [key, own?.[key]])), expected);
}

export function rulesOf({ findings }: { findings: { rule: string }[] }) {
  return findings.map(({ rule }) => rule);
}

export function findingOf({ findings }: { findings: Finding[] }, rule: string) {
  const found = findings.find((finding) => finding.rule === rule);
  assert.ok(found, `no ${rule} among ${rulesOf({ findings })}`);
  return found;
}

/** Runs a shell script in network, mount and process namespaces of its own, which take its mounts and daemons with them. */
export function inNamespace(cwd: string, script: string) {
  const namespaces = ["--net", "--mount", "--pid", "--fork", "--mount-proc", "--kill-child"];
  return run(["unshare", ...namespaces, "bash", "-euc", script], {
    cwd,
    env: { BIN },
  });
}
