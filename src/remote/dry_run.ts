import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import { attempt } from "../util/errors.ts";
import { shellCommand } from "../util/text.ts";
import { connectSeconds } from "./collect_hosts.ts";
import { fitsMpi, mpiCommand, srunCommand, sshCommand } from "./commands.ts";
import { agentArguments } from "./connections.ts";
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
  const staging = "# Each shell reads a script that copies the executable to the host if it lacks this build";
  if (mpi) {
    const fit = targets.filter(fitsMpi);
    const launch = fit.length > 0 ? [shellCommand(mpiCommand(mpi, fit, [...program, "--shared-output"]))] : [];
    return [
      `${staging}.`,
      ...logins,
      "# The hosts that answered are then launched on; ssh collects any others.",
      ...launch,
    ];
  }
  const commands = launcher === "srun" ? [shellCommand(srunCommand(targets, params))] : logins;
  return [`${staging}, and runs:`, `#   ${shellCommand(program)}`, ...commands];
}
