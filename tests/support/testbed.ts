import { assert, BIN, inRepository, join, type Options, run, start } from "./harness.ts";

export const TESTBED_NEEDS = ["namespaces", "ip", "ssh", "/usr/sbin/sshd", "pgrep"];
export const SLURM_NEEDS = [...TESTBED_NEEDS, "srun", "munged", "/usr/sbin/slurmd", "/usr/sbin/slurmctld"];
/** A directory that all test hosts see. */
export const SHARED = "/run/bed/shared";

const ENVIRONMENT = { PATH: "/usr/sbin:/usr/bin:/sbin:/bin", HOME: "/run/bed/home", SLURM_CONF: "/run/bed/slurm.conf" };

/** Starts the hosts of testbed.sh. Commands run on its login host, in `dir`, which holds `./collector` and which no other host sees. */
export async function startTestbed(dir: string) {
  const namespaces = ["--net", "--mount", "--uts", "--pid"];
  const child = new Deno.Command("unshare", {
    args: [...namespaces, "--fork", "--mount-proc", "--kill-child", "bash", inRepository("tests/support/testbed.sh")],
    env: ENVIRONMENT,
    clearEnv: true,
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const { value } = await child.stdout.getReader().read();
  assert.equal(new TextDecoder().decode(value), "ready\n");
  const pid = Deno.readTextFileSync(`/proc/${child.pid}/task/${child.pid}/children`).trim();
  Deno.copyFileSync(BIN, join(dir, "collector"));
  function enter(script: string) {
    return ["nsenter", "--target", pid, ...namespaces, "env", "-C", dir, "bash", "-c", script];
  }
  return {
    run: (script: string, options: Options & { code?: number } = {}) =>
      run(enter(script), { ...options, clearEnv: true, env: { ...ENVIRONMENT, ...options.env } }),
    start: (script: string) => start(enter(script), { clearEnv: true, env: ENVIRONMENT }),
    /** The command lines of all that runs in the test bed, but its own daemons. */
    async strays() {
      const { stdout } = await this.run("ps -eo stat=,args=");
      return stdout.split("\n").filter((line) =>
        line && !/^Z|testbed.sh|\[listener\]|munged|sbin\/slurm|slurmscriptd|ps -eo/.test(line)
      );
    },
    startSlurm() {
      return this.run(`bash '${inRepository("tests/support/slurm.sh")}' </dev/null >/dev/null`);
    },
    async [Symbol.asyncDispose]() {
      await child.stdin.close();
      await child.status;
    },
  };
}
