// Builds the executable, unless COLLECTOR_BIN names one, and runs the tests. Arguments go to `deno test`.
import { runVisibly } from "./shell.ts";

const deno = Deno.execPath();
if (!Deno.env.get("COLLECTOR_BIN") && await runVisibly([deno, "task", "build"]) !== 0) Deno.exit(1);
const report = Deno.makeTempFileSync({ suffix: ".xml" });
const everything = Deno.args.some((arg) => /^(?:tests|src)/.test(arg)) ? [] : ["--doc", "tests", "mod.ts", "src"];
const code = await runVisibly([
  deno,
  "test",
  "-A",
  "--no-check",
  `--junit-path=${report}`,
  ...everything,
  ...Deno.args,
]);
const xml = Deno.readTextFileSync(report);
Deno.removeSync(report);
const [all, failed, skipped] = [/<testcase /g, /<(?:failure|error)\b/g, /<skipped\b/g].map((tag) =>
  xml.match(tag)?.length ?? 0
);
console.log(`${all - failed - skipped} passed, ${failed} failed, ${skipped} skipped`);
Deno.exit(code);
