// A seeded model of programs that read, whose truth is known. It feeds the real recorder and the real judge.
//
//   deno run -A --lock=scripts/tools.lock tests/support/simulated_readers.ts 100000
import { caseOf } from "../../src/audit/cases.ts";
import { judge } from "../../src/audit/judge.ts";
import type { OpenFiles, Sample, SeenFileSystem, Workload } from "../../src/model/records.generated.ts";
import type { Descriptor } from "../../src/process/descriptor_table.ts";
import { addIo, ioBeyond, type IoCounts, NO_IO } from "../../src/process/io_counts.ts";
import { EvidenceLog, type Growth } from "../../src/run/evidence_log.ts";
import { FileUse, withChildren } from "../../src/run/file_use.ts";
import { sumOf } from "../../src/util/collections.ts";
import { GIB, KIB, MIB } from "../../src/util/units.ts";
import { LOCAL, seenFileSystem } from "./audits.ts";
import { hostCase } from "./host_cases.ts";

class Dice {
  constructor(private state: number) {}

  /** From 0 to 1, by a Weyl sequence and the finaliser of MurmurHash3. */
  next() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  chance(share: number) {
    return this.next() < share;
  }

  oneOf<T>(...choices: T[]) {
    return choices[Math.floor(this.next() * choices.length)];
  }
}

/** One thread's pass over its part of the data, at a steady rate. */
interface Pass {
  start: number;
  end: number;
  bytes: number;
  isCached: boolean;
  /** `shuffled` uses late what read-ahead brought early, and `strided` never uses most of it. */
  order: "sequential" | "shuffled" | "strided";
  method: "read" | "mmap" | "async";
}

interface Worker {
  start: number;
  end: number;
  passes: Pass[];
}

function programOf(dice: Dice) {
  const callBytes = dice.oneOf(4 * KIB, 64 * KIB, 128 * KIB, MIB, MIB, 16 * MIB, 256 * MIB, GIB);
  const method = dice.oneOf<Pass["method"]>("read", "read", "read", "read", "read", "read", "mmap", "async");
  // Read-ahead fetches other data only beside small calls. Where nothing counts the requests, nothing shows its waste.
  const mayStray = callBytes <= 128 * KIB && method === "read";
  const order = mayStray ? dice.oneOf<Pass["order"]>("sequential", "sequential", "shuffled", "strided") : "sequential";
  const program = {
    callBytes,
    hasSmallFiles: callBytes <= 128 * KIB && dice.chance(0.5),
    leadBytes: dice.oneOf(8, 8, 32) * MIB,
    method,
    order,
    feedsParent: dice.chance(0.3),
    moduleBytes: dice.oneOf(0.1, 4, 30) * MIB,
    coldLibraryBytes: dice.oneOf(0, 0, 40) * MIB,
    neighbourBytes: dice.oneOf(0, 0, 1, 10) * GIB,
    sharesCodeDisk: dice.chance(0.25),
    isStated: dice.chance(0.4),
    workers: [] as Worker[],
  };
  const [processes, threads, epochs] = [dice.oneOf(1, 1, 2, 4), dice.oneOf(1, 1, 4), dice.oneOf(1, 1, 2, 3)];
  const bytes = Math.ceil(dice.oneOf(128 * MIB, 512 * MIB, 4 * GIB) / callBytes) * callBytes;
  const [cachedAtFirst, isEvicted, hasNewWorkers] = [dice.oneOf(0, 0, 0, 0.3, 1), dice.chance(0.5), dice.chance(0.5)];
  const coldSeconds = dice.oneOf(0.05, 0.5, 3, 10);
  // Waste and hits within one sample cannot be told apart, which the manual lists as a limit.
  const isWasteful = program.order !== "sequential";
  const pauseSeconds = isWasteful ? 2 : dice.oneOf(0, 0.1);
  let now = dice.oneOf(0.01, 1);
  for (let epoch = 0; epoch < epochs; epoch++) {
    if (epoch === 0 || hasNewWorkers) {
      for (let n = 0; n < processes; n++) program.workers.push({ start: now, end: now, passes: [] });
    }
    const current = program.workers.slice(-processes);
    const epochStart = now + 0.01;
    for (const worker of current) {
      for (let thread = 0; thread < threads; thread++) {
        const isWarm = isWasteful ? cachedAtFirst === 1 : dice.chance(cachedAtFirst);
        const isCached = epoch === 0 ? isWarm : !isEvicted;
        const seconds = coldSeconds * (0.5 + dice.next()) * (isCached ? dice.oneOf(0.05, 0.3, 1) : 1);
        const start = epochStart + dice.next() * coldSeconds / 10;
        worker.passes.push({
          start,
          end: start + seconds,
          bytes,
          isCached,
          order: program.order,
          method: program.method,
        });
        worker.end = Math.max(worker.end, start + seconds + 0.001);
      }
    }
    now = Math.max(...current.map(({ end }) => end)) + pauseSeconds;
  }
  return { ...program, seconds: now };
}

type Program = ReturnType<typeof programOf>;

/** What a pass has touched, has had returned and has fetched by some time. */
function progressOf(pass: Pass, time: number, { callBytes, leadBytes }: Program) {
  const share = Math.min(Math.max((time - pass.start) / (pass.end - pass.start), 0), 1);
  const touched = pass.bytes * share;
  const returned = pass.method === "read" ? Math.floor(touched / callBytes) * callBytes : 0;
  // Read-ahead comes a window at a time, and the next is asked for as the reader enters one.
  const window = leadBytes / 2;
  const inOrder = Math.min((Math.floor(touched / window) + 2) * window, pass.bytes);
  const fetched =
    { sequential: inOrder, shuffled: pass.bytes * (1 - (1 - share) ** 3), strided: 3.2 * touched }[pass.order];
  return { touched, returned, fetched: pass.isCached || share === 0 ? 0 : fetched, isUnderWay: share > 0 && share < 1 };
}

function countersOf(worker: Worker, time: number, program: Program): IoCounts {
  const progress = worker.passes.map((pass) => progressOf(pass, time, program));
  const returned = sumOf(progress, "returned");
  return {
    ...NO_IO,
    read_call_bytes: returned,
    // A small file takes a second call to find its end.
    read_calls: returned / program.callBytes * (program.hasSmallFiles ? 2 : 1),
    read_bytes: sumOf(progress, "fetched"),
    write_call_bytes: program.feedsParent ? returned : 0,
  };
}

const PIPE_END = { number: 3, target: "pipe:[1]", kind: "pipe", reads: false, writes: true } as const;
const PIPE: Descriptor[] = [PIPE_END, { ...PIPE_END, number: 4, reads: true, writes: false }];

/** What a watcher records of a program, by polls at arbitrary moments. */
function watch(program: Program, dice: Dice) {
  const data = seenFileSystem({ is_data_dir: program.isStated, holds_code: program.sharesCodeDisk });
  data.read_ahead_bytes = program.leadBytes;
  const fileSystem = { index: 0, seen: data, isLocal: true };
  const surroundings = {
    smallDataFiles: new Set<string>(),
    isInDataDir: () => program.isStated,
    isMapped: () => false,
    isRunOutput: () => false,
  };
  const [log, samples, filledPipes] = [new EvidenceLog(), [] as Sample[], new Set<string>()];
  const parent = { use: new FileUse(surroundings), counted: NO_IO };
  parent.use.learn(program.feedsParent ? PIPE : []);
  const watched = new Map<Worker, { use: FileUse; counted: IoCounts }>();
  const reaped = new Set<Worker>();
  const meanPause = dice.oneOf(0.03, 0.1, 0.3, 1);

  function inspect(worker: Worker, use: FileUse, time: number) {
    const underWay = worker.passes.filter((pass) => progressOf(pass, time, program).isUnderWay);
    const open = underWay.filter(({ method }) => method !== "mmap" && (!program.hasSmallFiles || dice.chance(0.3)));
    const files = open.map((pass, at): Descriptor => {
      const size = program.hasSmallFiles ? program.callBytes : pass.bytes;
      const position = program.hasSmallFiles ? 0 : progressOf(pass, time, program).returned;
      const target = `/data/${program.hasSmallFiles ? time + at : pass.start}`;
      const file = { fileSystem, isDirect: false, position, size };
      return { number: 9 + at, target, kind: "file", reads: true, writes: false, file };
    });
    use.learn([...files, ...program.feedsParent ? PIPE : []]);
    const mapped = underWay.filter(({ method }) => method === "mmap");
    const sighting: OpenFiles = { file_system: 0, access: "read", kind: "mapped", in_data_dir: program.isStated };
    use.learnMappings(mapped.map(() => sighting), program.method === "async");
    const touched = sumOf(mapped.map((pass) => progressOf(pass, time, program)), "touched");
    data.mapped_bytes = Math.max(data.mapped_bytes, touched);
    if (files.length > 0 && !program.hasSmallFiles) data.opened_bytes = Math.max(data.opened_bytes, open[0].bytes);
  }

  function poll(time: number) {
    const growths: Growth[] = [];
    const ended: FileUse[] = [];
    let ofEnded = NO_IO;
    let under_way_bytes = 0;
    for (const worker of program.workers.filter((each) => each.start <= time && !reaped.has(each))) {
      const known = watched.get(worker);
      const counters = countersOf(worker, time, program);
      const io = ioBeyond(counters, known?.counted ?? NO_IO);
      if (worker.end <= time) {
        reaped.add(worker);
        ofEnded = addIo(ofEnded, io);
        if (known) ended.push(known.use);
        continue;
      }
      const use = known?.use ?? new FileUse(surroundings);
      watched.set(worker, { use, counted: counters });
      if (!known || dice.chance(0.8)) inspect(worker, use, time);
      if (counters.write_call_bytes >= MIB) filledPipes.add(PIPE_END.target);
      growths.push({ usage: use.take(filledPipes), io });
      const calls = worker.passes.filter(({ method }) => method === "read").map((pass) =>
        progressOf(pass, time, program)
      );
      under_way_bytes += 5 * MIB + sumOf(calls, "touched") - sumOf(calls, "returned");
    }
    const piped = sumOf(program.workers.map((worker) => countersOf(worker, time, program)), "write_call_bytes");
    const own = {
      ...NO_IO,
      read_call_bytes: program.moduleBytes + piped,
      read_calls: program.moduleBytes / (8 * KIB) + piped / (64 * KIB),
      read_bytes: program.coldLibraryBytes,
    };
    const io = addIo(ioBeyond(own, parent.counted), ofEnded);
    parent.counted = own;
    if (ofEnded.write_call_bytes >= MIB && program.feedsParent) filledPipes.add(PIPE_END.target);
    const usage = parent.use.take(filledPipes);
    const children = ended.map((use) => use.take(filledPipes));
    growths.push({
      usage: ofEnded === NO_IO
        ? usage
        : withChildren(usage, children, program.feedsParent && piped >= MIB ? ["filter"] : []),
      io,
    });
    const living = [...watched].filter(([worker]) => !reaped.has(worker));
    log.record(growths, { open_files: sumOf(living.map(([, { use }]) => use), "readFiles"), under_way_bytes });
  }

  for (let second = 1, time = 0; time < program.seconds; second++) {
    const end = Math.min(second, program.seconds);
    while (time < end) poll(time = Math.min(time + dice.next() * 2 * meanPause, end));
    samples.push({ host: "n1", at_seconds: end, elapsed_seconds: end - second + 1, ...log.takeInterval() });
  }
  const file_systems: SeenFileSystem[] = [data];
  return { evidence: { file_systems, named_file_system: 0, process_sets: log.sets }, samples };
}

/** The verdict on the program of a seed, and the right one. */
export function simulate(seed: number) {
  const dice = new Dice(Math.imul(seed, 0x2545f491));
  const program = programOf(dice);
  const { evidence, samples } = watch(program, dice);
  const passes = program.workers.flatMap((worker) => worker.passes);
  const asked = sumOf(passes, "bytes");
  const fetched = sumOf(passes.map((pass) => progressOf(pass, Infinity, program)), "fetched");
  const onDevice = fetched + program.neighbourBytes + (program.sharesCodeDisk ? program.coldLibraryBytes : 0);
  const host = hostCase({ saw: onDevice / MIB, dir: program.isStated ? LOCAL : undefined });
  const calls = { read_call_bytes: sumOf(evidence.process_sets, "read_call_bytes"), write_call_bytes: 0 };
  const workload = { following: "exact", places: [], evidence, ...calls } as unknown as Workload;
  const stated = program.isStated ? asked : null;
  const terms = { direction: "read", stated, gap: null, enough: 0.9, leastBytes: 8 * MIB } as const;
  const { verdict, reason } = judge([caseOf(host, workload, samples)], terms).result;
  const cached = sumOf(passes.filter(({ isCached }) => isCached), "bytes");
  return { verdict, reason, truth: cached > asked * 0.1 ? "cache" : "storage", program, evidence };
}

/** Judges the programs of so many seeds, and returns the seeds that came out wrong and the share that was `unverified`. */
export function simulateMany(count: number) {
  const tallies = new Map<string, { runs: number; unverified: number }>();
  const wrong: string[] = [];
  for (let seed = 1; seed <= count; seed++) {
    const { verdict, truth, reason, program: { method, order, isStated } } = simulate(seed);
    if (verdict !== truth && verdict !== "unverified") wrong.push(`seed ${seed}, ${method} ${order}: ${reason}`);
    for (
      const kind of [
        "all",
        `${method} ${order === "sequential" ? "in order" : "out of order"}${isStated ? ", stated" : ""}`,
      ]
    ) {
      const tally = tallies.get(kind) ?? { runs: 0, unverified: 0 };
      tallies.set(kind, { runs: tally.runs + 1, unverified: tally.unverified + Number(verdict === "unverified") });
    }
  }
  const percents = [...tallies].sort().map((
    [kind, { runs, unverified }],
  ) => [kind, Math.round(unverified / runs * 1000) / 10]);
  return { wrong, unverifiedPercent: Object.fromEntries(percents) };
}

if (import.meta.main) {
  const { wrong, unverifiedPercent } = simulateMany(Number(Deno.args[0] ?? 100_000));
  console.log({ wrong: wrong.length, first: wrong.slice(0, 20), unverifiedPercent });
  Deno.exit(wrong.length > 0 ? 1 : 0);
}
