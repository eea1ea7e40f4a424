import { LOCAL } from "../../tests/support/audits.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { MIB } from "../util/units.ts";
import { Habits, type HeldFile, noHoldings, type Place } from "./holdings.ts";

function place(rest: Partial<Place> = {}): Place {
  return { dir: LOCAL, isCounted: true, isInMemory: false, isDataDir: false, leadBytes: 0, ...rest };
}

const DISK = place();

function holding(...files: Partial<HeldFile>[]) {
  const habits = new Habits();
  habits.learn({
    ...noHoldings(),
    files: files.map((file, at) => ({
      path: `/${at}`,
      place: DISK,
      reads: true,
      writes: true,
      isDirect: false,
      size: MIB,
      ...file,
    })),
  });
  return habits;
}

test("writes are direct if every large file is, and at least one file", () => {
  const direct = { isDirect: true }, small = { size: MIB - 1 };
  const cases = [[direct], [direct, small], [direct, {}], [small]];
  assert.deepEqual(cases.map((files) => holding(...files).writing?.isDirect), [true, true, false, false]);
});

const PREFERRED: [string, Partial<HeldFile>, Partial<HeldFile>][] = [
  ["the data directory to another", { place: place({ isDataDir: true }) }, {}],
  ["an uncounted file system to the data directory", { place: place({ isCounted: false }) }, {
    place: place({ isDataDir: true }),
  }],
  ["a large file to a small one anywhere", {}, { size: 1, place: place({ isCounted: false, isDataDir: true }) }],
  ["a small file to memory", { size: 1 }, { place: place({ isInMemory: true }) }],
  ["a data directory in memory to a disk", { place: place({ isInMemory: true, isDataDir: true }) }, {}],
];
for (const [what, preferred, other] of PREFERRED) {
  test(`a process's bytes go by preference to ${what}`, () => {
    for (const files of [[preferred, other], [other, preferred]]) {
      assert.equal(holding(...files).writing?.place, preferred.place ?? DISK);
    }
  });
}

test("small files are data once there are four", () => {
  const small = { size: 1 };
  assert.equal(holding(small, small, small).reading, undefined);
  assert.equal(holding(small, small, small, small).reading?.place, DISK);
});

test("reads are direct only if all of them are", () => {
  assert.deepEqual(
    [[{ isDirect: true }], [{ isDirect: true }, {}]].map((files) => holding(...files).reading?.isDirect),
    [true, false],
  );
});

test("a small file is data if it is read with O_DIRECT", () => {
  assert.equal(holding({ size: 1, isDirect: true }).reading?.place, DISK);
});

test("a file that is only read is not written", () => assert.equal(holding({ writes: false }).writing, undefined));

test("one file that has just changed is enough", () => {
  assert.equal(holding({}, { wasJustModified: true }).writing?.wasJustModified, true);
});

test("a process that holds nothing has no habits", () => assert.deepEqual(holding(), new Habits()));

test("code and sockets are remembered after they are closed, and pipes are not", () => {
  const habits = new Habits();
  habits.learn({ ...noHoldings(), hasCode: true, hasSocket: true, readPipes: ["p"] });
  habits.learn(noHoldings());
  assertHas(habits, { hasCode: true, hasSocket: true, hasGenerator: false, readPipes: [], overwrites: false });
});

test("a parent takes in all that its children did", () => {
  const child = Object.assign(holding({}), { hasCode: true, readPipes: ["a"], writePipes: ["b"], read: 2, fetched: 1 });
  const { reading, writing } = child;
  assertHas(Habits.together([child, new Habits()]), {
    reading,
    writing,
    hasCode: true,
    hasSocket: false,
    readPipes: ["a"],
    writePipes: ["b"],
    read: 2,
    fetched: 1,
  });
});

test("beside the data, only large files that are read elsewhere are noted, and each once", () => {
  const data = { place: place({ isDataDir: true }) }, habits = holding(data, {}, { reads: false }, { size: 1 });
  habits.learn({
    ...noHoldings(),
    files: [data, {}].map((file, at) => ({
      path: `/${at}`,
      place: DISK,
      reads: true,
      writes: false,
      isDirect: false,
      size: MIB,
      ...file,
    })),
  });
  assert.deepEqual([habits.besideBytes, holding({}, {}).besideBytes], [MIB, 0]);
});

const LOG = { path: "/log", place: place(), reads: false, writes: true, isDirect: false, size: 0 };
const DATA = { ...LOG, path: "/data", place: DISK };

/** Where a process's writes go after these looks at it. */
function writingAfter(...looks: HeldFile[][]) {
  const habits = new Habits();
  for (const files of looks) habits.learn({ ...noHoldings(), files });
  return habits.writing?.place;
}

test("a log does not take the writes between two data files, nor beside a new one", () => {
  assert.equal(writingAfter([LOG], [LOG, DATA]), DISK);
  assert.equal(writingAfter([LOG], [LOG, DATA], [LOG]), DISK);
});

test("a file that is opened next does take them", () => assert.equal(writingAfter([DATA], [LOG]), LOG.place));

test("the run's own output takes writes only while it grows as data does", () => {
  const output = { ...LOG, isStandardStream: true, isRunOutput: true, position: 0 };
  assert.equal(writingAfter([output], [output]), undefined);
  assert.equal(writingAfter([output], [{ ...output, position: MIB }]), LOG.place);
});
