import { median } from "../../src/util/collections.ts";
import { BIN, compare, measure, ratioRow, type Row, shown } from "./measure.ts";

const GATHER = "from mpi4py import MPI; MPI.COMM_WORLD.gather(1)";

export function* startUp(dir: string): Generator<Row> {
  Deno.writeTextFileSync(`${dir}/empty.js`, "");
  const empty = [Deno.execPath(), "run", "-A", "--no-config", "--no-lock", "empty.js"];
  function launched(ranks: number, command: string[]): string[] {
    return ["mpirun", "--oversubscribe", "-np", String(ranks), ...command];
  }
  const gather = ["/usr/bin/python3", "-c", GATHER];
  const [one, oneEmpty, python] = compare([[BIN], empty, gather].map((command) => launched(1, command)), dir, 21);
  yield ratioRow("mpirun -np 1, against empty Deno", one, oneEmpty, 1.3);
  yield ratioRow("mpirun -np 1, against mpi4py", one, python, 0.5);
  const [sixteen, sixteenEmpty] = compare([launched(16, [BIN]), launched(16, empty)], dir, 11);
  yield ratioRow("mpirun -np 16, against empty Deno", sixteen, sixteenEmpty, 1.5);
  const [rank, alone] = compare([[BIN, "--no-aggregate"], empty], dir, 41);
  yield ratioRow("one rank, against empty Deno", rank, alone, 2.4, 60);
  const cold = median([1, 2, 3, 4, 5].map(() => {
    const place = Deno.makeTempDirSync({ dir }), { seconds } = measure([BIN], dir, { COLLECTOR_TMPDIR: place });
    Deno.removeSync(place, { recursive: true });
    return seconds;
  }));
  const megabytes = Deno.statSync(BIN).size / 1e6;
  yield {
    work: "first run; file size",
    measured: `${shown(cold)}, ${megabytes.toFixed(1)} MB`,
    target: "1.5 s, 50 MB",
    isMet: cold < 1.5 && megabytes < 50,
  };
}

/** What a launch asks of the shared directory, counted by strace. */
export function* fileOperations(dir: string): Generator<Row> {
  const ranks = 16, shared = `${dir}/shared`;
  Deno.mkdirSync(shared);
  const trace = ["strace", "-f", "-y", "-qq", "-o", "trace", "-e", "trace=%file,%desc"];
  measure([...trace, "mpirun", "--oversubscribe", "-np", String(ranks), BIN, "--dir", shared], dir);
  const calls = Deno.readTextFileSync(`${dir}/trace`).split("\n").filter((line) => line.includes(`${shared}/`))
    .flatMap((line) => /^\d+ +(\w+)\(/.exec(line)?.[1] ?? []).filter((call) =>
      !/^(?:execve|fcntl|lseek|ioctl)$/.test(call)
    );
  const counts = Array.from(Map.groupBy(calls, (call) => call), ([call, { length }]) => `${call} ${length}`);
  yield {
    work: `file operations of ${ranks} ranks`,
    measured: `${calls.length}: ${counts.join(", ")}`,
    target: "-",
    isMet: true,
  };
}
