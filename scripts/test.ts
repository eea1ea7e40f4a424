// Builds the executable, unless COLLECTOR_BIN names one, and runs a suite: `quick` or `system`. Further arguments go
// to `deno test`, and paths among them take the place of the suite's own.
import { runVisibly, TOOLS_LOCK } from "./shell.ts";

/** The arguments of each call of `deno test`. */
const SUITES: Record<string, string[][]> = {
  quick: [
    ["--parallel", "tests/commands", "tests/project", "tests/corpus", "tests/support/all_unit_tests.ts"],
    ["--doc", "--ignore=**/*_test.ts", "mod.ts", "src"],
  ],
  // These measure real work, so they run one at a time.
  system: [["tests/live", "tests/cluster", "tests/guest", "tests/browser", "tests/install"]],
};

const deno = Deno.execPath();
const [suite, ...given] = Deno.args;
if (!Deno.env.get("COLLECTOR_BIN") && await runVisibly([deno, "task", "build"]) !== 0) Deno.exit(1);

const namesPaths = given.some((arg) => /^(?:tests|src)/.test(arg));
const report = Deno.makeTempFileSync({ suffix: ".xml" });
let xml = "";
let hasFailed = false;
for (const args of namesPaths ? [[]] : SUITES[suite]) {
  const code = await runVisibly([
    deno,
    "test",
    "-A",
    TOOLS_LOCK,
    "--no-check",
    `--junit-path=${report}`,
    ...args,
    ...given,
  ]);
  hasFailed ||= code !== 0;
  xml += Deno.readTextFileSync(report);
}
Deno.removeSync(report);
const [all, failed, skipped] = [/<testcase /g, /<(?:failure|error)\b/g, /<skipped\b/g].map((tag) =>
  xml.match(tag)?.length ?? 0
);
console.log(`${all - failed - skipped} passed, ${failed} failed, ${skipped} skipped`);
Deno.exit(hasFailed ? 1 : 0);
