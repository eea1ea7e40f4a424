// The `deno compile` route. Further arguments, such as --target, go to `deno compile`.
import { runVisibly } from "./shell.ts";

const output = Deno.args.some((arg) => /^(?:-o|--output)\b/.test(arg)) ? [] : ["--output", "dist/collector-compiled"];
const code = await runVisibly([Deno.execPath(), "compile", "-A", ...output, ...Deno.args, "src/cli/main.ts"]);
if (code !== 0) {
  console.error(
    "\n`deno compile` downloads its runtime. Without the network, set DENORT_BIN to a denort of this Deno version, " +
      "or use `deno task build`.",
  );
}
Deno.exit(code);
