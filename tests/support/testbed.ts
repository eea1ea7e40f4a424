import { assert, BIN, eventually, inRepository, join, type Options, parse, run, start } from "./harness.ts";

export const TESTBED_NEEDS = ["namespaces", "ip", "ssh", "/usr/sbin/sshd", "pgrep"];
export const SLURM_NEEDS = [...TESTBED_NEEDS, "srun", "munged", "/usr/sbin/slurmd", "/usr/sbin/slurmctld"];
/** A directory that all test hosts see. */
export const SHARED = "/run/bed/shared";

/** The start of a command that runs in a test host's file system, with no login. */
export function on(host: string) {
  return `nsenter --mount --target $(cat /run/bed/${host}/pid)`;
}

/** Makes /tmp/t a tree for `--root`. On n2 its meminfo is a pipe, so that rank waits there until it is dealt with. */
export const STUCK_ON_N2 = `for host in n1 n2; do
  ${on("$host")} sh -c 'rm -rf /tmp/t; mkdir -p /tmp/t/proc; cp /proc/meminfo /tmp/t/proc'; done
  ${on("n2")} sh -c 'rm /tmp/t/proc/meminfo; mkfifo /tmp/t/proc/meminfo'; set -m`;
export const RANKS_ON_N2 = "pgrep --ns $(cat /run/bed/n2/pid) --nslist uts -f 'main.js agent'";

export function samplesByHost(dir: string) {
  const samples = Deno.readTextFileSync(join(dir, "samples.jsonl")).trim().split("\n").map(parse);
  return Object.groupBy(samples, ({ host }) => host);
}

const ENVIRONMENT = { PATH: "/usr/sbin:/usr/bin:/sbin:/bin", HOME: "/run/bed/home", SLURM_CONF: "/run/bed/slurm.conf" };

/** Starts the hosts of testbed.sh. Commands run on its login host, in `dir`, which holds `./collector` and which no other host sees. */
export async function startTestbed(dir: string, many?: { count: number; disks: string }) {
  const namespaces = ["--net", "--mount", "--uts", "--pid"];
  const child = new Deno.Command("unshare", {
    args: [...namespaces, "--fork", "--mount-proc", "--kill-child", "bash", inRepository("tests/support/testbed.sh")],
    env: { ...ENVIRONMENT, ...many && { HOST_COUNT: String(many.count), DISKS: many.disks } },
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
    /** How many bytes the login host has sent, and how many logins the test hosts have accepted. */
    async traffic() {
      const { stdout } = await this.run(
        "cat /sys/class/net/bridge/statistics/tx_bytes; cat /run/bed/n*/sshd.log | grep -c Accepted || :",
      );
      const [bytes, logins] = stdout.split("\n").map(Number);
      return { bytes, logins };
    },
    /** Runs a script, and adds how many copies of the executable and how many logins it took. */
    async counted(script: string) {
      const before = await this.traffic(), result = await this.run(script), after = await this.traffic();
      const sentBytes = after.bytes - before.bytes;
      return Object.assign(result, {
        sentBytes,
        copies: Math.round(sentBytes / Deno.statSync(BIN).size),
        logins: after.logins - before.logins,
      });
    },
    /** The command lines of all that runs in the test bed, but its own daemons. */
    async strays() {
      const { stdout } = await this.run("ps -eo stat=,args=");
      return stdout.split("\n").filter((line) =>
        line && !/^Z|testbed.sh|\[listener\]|munged|sbin\/slurm|slurmscriptd|ps -eo/.test(line)
      );
    },
    /** Waits until nothing else runs. */
    quiet() {
      return eventually(async () => (await this.strays()).length === 0);
    },
    startSlurm(count = 3) {
      return this.run(`bash '${inRepository("tests/support/slurm.sh")}' ${count} </dev/null >/dev/null`);
    },
    async [Symbol.asyncDispose]() {
      await child.stdin.close();
      await child.status;
    },
  };
}
