import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import { attempt } from "../util/errors.ts";
import { shellCommand } from "../util/text.ts";
import { fitsMpi, mpiCommand, srunCommand, sshCommand } from "./commands.ts";
import { agentArguments, connectSeconds } from "./connections.ts";
import { executablePath, readExecutable } from "./executable.ts";
import type { Plan } from "./plan.ts";

/** The commands that a plan runs when all goes well, with comments. */
export async function describePlan(
  { targets, launcher, mpi, params }: Plan,
  settings: CollectSettings,
): Promise<string[]> {
  const path = attempt(executablePath), build = path ? (await readExecutable(path)).build : "BUILD";
  const program = ["/bin/sh", `/tmp/collector-${Deno.uid()}/collector-${build}`, ...agentArguments("TOKEN", settings)];
  const logins = targets.map((target) => shellCommand(sshCommand(target, connectSeconds(remainingMs(settings)))));
  const script = ["# On each host, a script finds this build or gets it, and runs:", `#   ${shellCommand(program)}`];
  if (!mpi) return [...script, ...launcher === "srun" ? [shellCommand(srunCommand(targets, params))] : logins];
  const fit = targets.filter(fitsMpi), seconds = connectSeconds(remainingMs(settings));
  const launch = fit.length > 0
    ? [
      `${shellCommand(mpiCommand(mpi, fit, ["/bin/sh", "-c", "SCRIPT"], { connectSeconds: seconds }))} # ${
        shellCommand(program.slice(2))
      }`,
    ]
    : [];
  return [
    ...script,
    "# These logins are made only for hosts that the launch below does not reach:",
    ...logins,
    "# The launch:",
    ...launch,
  ];
}
