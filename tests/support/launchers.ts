import { AS_ROOT, BIN, run } from "./harness.ts";

/** The real launchers, with the flags that let them start more ranks than there are cores. */
export const LAUNCHERS: Record<string, string[]> = { "mpirun.openmpi": ["--oversubscribe"], "mpiexec.hydra": [] };

/** Gives a function that runs shell text as each rank. There, `$0` is the executable and `$rank` the rank. */
export function launcherOf(launcher: string) {
  return (cwd: string, ranks: number, script: string, options = {}) => {
    const text = `rank=\${OMPI_COMM_WORLD_RANK:-$PMI_RANK}; ${script}`;
    const command = [launcher, ...LAUNCHERS[launcher], "-np", String(ranks), "sh", "-c", text, BIN];
    return run(command, { cwd, env: AS_ROOT, ...options });
  };
}
