import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import type { PidStat } from "../procfs/pid_stat.ts";
import { sumOf } from "../util/collections.ts";
import { MIB } from "../util/units.ts";
import { NO_IO } from "./io_counts.ts";
import type { ProcessSource } from "./process_source.ts";
import { ProcessTree } from "./process_tree.ts";

const DAEMON = 10;

/** A launcher's daemon starts jobs, each a parent whose child reads. The kernel takes a step at each `yield`. */
function* launch(table: Map<number, Partial<PidStat> & { read: number }>, jobs: number) {
  function start(pid: number, parentPid: number) {
    table.set(pid, { pid, parentPid, startTicks: pid, name: "job", state: "R", childFaults: 0, read: 0 });
  }
  function* end(pid: number) {
    const child = table.get(pid)!;
    const parent = table.get(child.parentPid!)!;
    child.state = "Z";
    yield;
    // The parent has the child's counters before the child leaves the list.
    child.state = "X";
    parent.read += child.read;
    parent.childFaults!++;
    yield;
    table.delete(pid);
    yield;
  }
  start(DAEMON, 1);
  for (let pid = 100; pid < 100 + 2 * jobs; pid += 2) {
    start(pid, DAEMON);
    yield;
    start(pid + 1, pid);
    for (let call = 0; call < 4; call++) yield void (table.get(pid + 1)!.read += 16 * MIB);
    yield* end(pid + 1);
    yield* end(pid);
  }
}

/** The MiB that a tree hands out, if the kernel takes so many steps before each of its reads. */
function countedOf(jobs: number, stepsBeforeRead: number[], isRoot: boolean) {
  const table = new Map();
  const kernel = launch(table, jobs);
  let isDone = false;
  let reads = -1;
  function after<T>(read: () => T) {
    // The first read is the list of what ran before the launch. One step now and then keeps the launch going.
    const steps = reads < 0 ? 0 : stepsBeforeRead[reads % stepsBeforeRead.length] + Number(reads % 23 === 0);
    for (let step = 0; step < steps; step++) isDone ||= Boolean(kernel.next().done);
    reads++;
    return read();
  }
  const source: ProcessSource = {
    ownPid: 2,
    pids: () => after(() => new Set(table.keys())),
    newestPid: () => after(() => String(Math.max(...table.keys()))),
    statOf: (pid) => after(() => table.has(pid) ? { ...table.get(pid) } : undefined),
    ioOf: (pid) =>
      after(() => {
        const mayRead = table.has(pid) && (isRoot || table.get(pid).state === "R");
        return mayRead ? { ...NO_IO, read_call_bytes: table.get(pid).read } : undefined;
      }),
    reapedIo: () => undefined,
    isHelper: () => false,
    isLogin: ({ pid }) => pid === DAEMON ? "yes" : "no",
  };
  const tree = new ProcessTree(source, false);
  const steps = [];
  while (!isDone) steps.push(...tree.poll("poll"));
  return sumOf([...steps, ...tree.poll("last")].map(({ io }) => io), "read_call_bytes") / MIB;
}

for (const isRoot of [true, false]) {
  test(`each byte counts once, whenever its process ends${isRoot ? ", for root" : ""}`, async () => {
    const steps = fc.array(fc.constantFrom(0, 0, 0, 0, 0, 0, 1, 1, 2, 5), { minLength: 1, maxLength: 60, size: "max" });
    await fc.assert(
      fc.property(steps, (each) => assert.equal(countedOf(3, each, isRoot), 3 * 64)),
      { numRuns: 3000 },
    );
  });
}
