import { parsePidStat } from "../../src/procfs/pid_stat.ts";
import { parsePidStatus } from "../../src/procfs/pid_status.ts";
import { sleep } from "../../src/util/deadline.ts";
import { largeHost, writeRanks } from "./large_cluster.ts";
import { BIN, compare, measure, ratioRow, type Row, shown } from "./measure.ts";

function usage(pid: number): { ticks: number; megabytes: number } {
  const { userTicks, systemTicks } = parsePidStat(Deno.readTextFileSync(`/proc/${pid}/stat`));
  const { residentBytes } = parsePidStatus(Deno.readTextFileSync(`/proc/${pid}/status`));
  return { ticks: userTicks + systemTicks, megabytes: (residentBytes ?? 0) / 1e6 };
}

/** A process's usage at each of some moments after it has settled. */
export async function watch(args: string[], cwd: string, moments: number[]): Promise<ReturnType<typeof usage>[]> {
  const child = new Deno.Command(BIN, { args, cwd, stdout: "null", stderr: "null" }).spawn(),
    started = performance.now();
  const readings = [];
  for (const seconds of moments) {
    await sleep(started + seconds * 1000 - performance.now());
    readings.push(usage(child.pid));
  }
  child.kill();
  await child.status;
  return readings;
}

export async function* sampler(dir: string): AsyncGenerator<Row> {
  const places = { "on a host of --hosts": ["agent", "--interval", "1"], "inside run": ["run", "--", "sleep", "100"] };
  const readings = await Promise.all(Object.values(places).map((args) => watch(args, dir, [5, 65])));
  for (const [index, place] of Object.keys(places).entries()) {
    const [first, { ticks, megabytes }] = readings[index], percent = (ticks - first.ticks) / 60;
    yield {
      work: `sampler ${place}`,
      measured: `${percent.toFixed(2)}% of a core, ${Math.round(megabytes)} MB`,
      target: "1%, 80 MB",
      isMet: percent < 1 && megabytes < 80,
    };
  }
  // At 100 samples a second, which is as fast as uptime counts.
  const [hour, hours] = await watch(["agent", "--interval", "0.01"], dir, [36, 360]);
  yield {
    work: "sampler after 36,000 samples, against 3,600",
    measured: `${Math.round(hours.megabytes)} MB`,
    baseline: `${Math.round(hour.megabytes)} MB`,
    ratio: (hours.megabytes / hour.megabytes).toFixed(2),
    target: "flat, 80 MB",
    isMet: hours.megabytes < Math.min(hour.megabytes * 1.15, 80),
  };
}

const BUSY_READER = `import os, resource, sys
resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
files = [os.open(f"files/{n}", os.O_RDONLY) for n in range(int(sys.argv[1]))]
while True:
    for file in files: os.pread(file, 1 << 16, 0)`;

/** Beside a process that reads as fast as it can from many open files. */
export async function* samplerBesideReader(dir: string): AsyncGenerator<Row> {
  Deno.mkdirSync(`${dir}/files`);
  for (let number = 0; number < 10_000; number++) Deno.writeFileSync(`${dir}/files/${number}`, new Uint8Array(1 << 16));
  for (const count of [50, 10_000]) {
    const command = ["run", "--force", "--", "python3", "-c", BUSY_READER, String(count)];
    const [first, last] = await watch(command, dir, [5, 35]);
    const percent = (last.ticks - first.ticks) / 30;
    yield {
      work: `sampler beside a reader of ${count} open files`,
      measured: `${percent.toFixed(2)}% of a core, after ${(first.ticks / 100).toFixed(2)} s in the first 5 s`,
      target: "1%",
      isMet: percent < 1,
    };
  }
}

function writeSamples(dir: string, hosts: number, seconds: number): void {
  using file = Deno.createSync(`${dir}/samples.jsonl`);
  for (let second = 1; second <= seconds; second++) {
    const lines = Array.from({ length: hosts }, (_, rank) => {
      const bytes = Math.round(2e9 + Math.sin(second / 50 + rank) * 5e8);
      return `{"host":"node${String(rank + 1).padStart(5, "0")}","at_seconds":${second},"elapsed_seconds":1,` +
        `"disk_read_bytes":${bytes},"disk_write_bytes":${bytes % 9973},"network_rx_bytes":${bytes % 99991},` +
        `"network_tx_bytes":${bytes % 7919},"cpu_percent":${bytes % 100},"cached_bytes":${second * 1e6}}\n`;
    });
    file.writeSync(new TextEncoder().encode(lines.join("")));
  }
}

export async function* longRuns(dir: string): AsyncGenerator<Row> {
  const host = await largeHost(dir);
  function writeRun(name: string, hosts: number, seconds: number): string[] {
    for (const [moment, at] of [["before", 0], ["after", seconds]] as const) {
      writeRanks(`${dir}/${name}-${moment}`, host, hosts, at);
      measure([BIN, "aggregate", `${name}-${moment}`, "--output", `${name}/${moment}_cluster_info.json`], dir);
    }
    const run = {
      format: "collector/run",
      format_version: 1,
      command: ["true"],
      exit_code: 0,
      state: "finished",
      started_at: "2030-01-02T03:04:05Z",
    };
    Deno.writeTextFileSync(`${dir}/${name}/run.json`, JSON.stringify(run));
    writeSamples(`${dir}/${name}`, hosts, seconds);
    return [BIN, "report", name];
  }
  const [hour, hours] = compare([writeRun("hour", 32, 3600), writeRun("hours", 32, 36_000)], dir, 3);
  yield ratioRow("report, 10 hours against 1, 32 hosts", hours, hour, 12, 1074);
  const { seconds } = measure(writeRun("wide", 1000, 3600), dir),
    megabytes = Deno.statSync(`${dir}/report.html`).size / 1e6;
  yield {
    work: "report, 1,000 hosts by 3,600 samples",
    measured: `${megabytes.toFixed(1)} MB in ${shown(seconds)}`,
    target: "10 MB",
    isMet: megabytes < 10,
  };
}

export async function* manyProcesses(dir: string): AsyncGenerator<Row> {
  const script =
    "for i in $(seq 5000); do sleep 600 & done; echo started; read -r line; trap : TERM; kill 0; wait; wait";
  const child = new Deno.Command("bash", { args: ["-c", script], stdin: "piped", stdout: "piped", detached: true })
    .spawn();
  await child.stdout.getReader().read();
  await sleep(2000);
  const beyond = compare([[BIN, "top"]], dir, 5)[0].seconds - 1;
  await child.stdin.close();
  await child.status;
  yield {
    work: "top, 5,000 processes, beyond the interval",
    measured: shown(beyond),
    target: "1 s",
    isMet: beyond < 1,
  };
}
