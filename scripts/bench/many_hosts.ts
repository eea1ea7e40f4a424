// `--hosts` against clush, on test hosts with real sshd that share this machine's cores.
import { median } from "../../src/util/collections.ts";
import { startTestbed } from "../../tests/support/testbed.ts";
import { ratioRow, type Row, shown } from "./measure.ts";

const LAUNCHERS = {
  "Open MPI": "--mpi-bin mpirun.openmpi --allow-run-as-root",
  "MPICH": "--mpi-bin mpiexec.hydra",
  "ssh": "--launcher ssh",
  "srun": "--launcher srun",
};
const ROUNDS = 5;

type Testbed = Awaited<ReturnType<typeof startTestbed>>;

function testbedOf(dir: string, count: number): Promise<Testbed> {
  Deno.mkdirSync(`${dir}/disks`);
  return startTestbed(dir, { count, disks: `${dir}/disks` });
}

async function timed(bed: Testbed, script: string): Promise<number> {
  const started = performance.now();
  await bed.run(script);
  return (performance.now() - started) / 1000;
}

export async function* logins(dir: string): AsyncGenerator<Row> {
  await using bed = await testbedOf(dir, 32);
  await bed.startSlurm(32);
  const job = (await bed.run("salloc --no-shell -N32 2>&1")).stdout.match(/\d+/)?.[0];
  const works = Object.entries(LAUNCHERS).flatMap(([name, flags]) => {
    const start = `${name === "srun" ? `SLURM_JOB_ID=${job} ` : ""}./collector`, hosts = `--hosts 'n[1-32]' ${flags}`;
    return [
      { work: `collect 32 hosts by ${name}`, script: `${start} ${hosts}`, most: 2 },
      { work: `run -- true by ${name}`, script: `${start} run --dir run --force ${hosts} -- true`, most: 3 },
    ];
  });
  const scripts = ["clush -f 32 -w 'n[1-32]' cat /proc/meminfo", ...works.map(({ script }) => script)],
    times = scripts.map((): number[] => []);
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [index, script] of scripts.entries()) times[index].push(await timed(bed, script));
  }
  // The first round only warms.
  const [baseline, ...costs] = times.map((each) => ({ seconds: median(each.slice(1)), megabytes: 0 }));
  yield* works.map(({ work, most }, index) => ratioRow(work, costs[index], baseline, most));
}

export async function* manyHosts(dir: string): AsyncGenerator<Row> {
  await using bed = await testbedOf(dir, 128);
  for (const name of ["Open MPI", "ssh"] as const) {
    await bed.run("rm -rf /run/bed/disks/*/collector-*");
    for (const state of ["cold", "warm"]) {
      const started = performance.now();
      const { json, sentBytes, logins } = await bed.counted(`./collector --hosts 'n[1-128]' ${LAUNCHERS[name]} --json`);
      const lost = json.missing_hosts.length, seconds = (performance.now() - started) / 1000;
      yield {
        work: `128 hosts by ${name}, ${state}`,
        measured: `${shown(seconds)}, ${
          (sentBytes / 1e6).toFixed(1)
        } MB sent, ${logins} logins, ${lost} lost, by ${json.collection_method}`,
        target: "none lost",
        isMet: lost === 0,
      };
    }
  }
}
