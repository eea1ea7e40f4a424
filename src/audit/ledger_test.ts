import { inBytes, LOCAL } from "../../tests/support/audits.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { fc } from "../../tests/support/properties.ts";
import type { PlaceIo } from "../model/records.generated.ts";
import { KIB, MIB } from "../util/units.ts";
import { Habits, type HeldFile, type Holdings, noHoldings, type Place } from "./holdings.ts";
import { combineIo, type IoCounts, NO_IO } from "./io_counts.ts";
import { type Clues, type Entry, IoLedger } from "./ledger.ts";

const DISK: Place = { dir: LOCAL, isCounted: true, isInMemory: false, isDataDir: true, leadBytes: 8 * MIB };

function file(rest: Partial<HeldFile> = {}): HeldFile {
  return { path: "/data/f", place: DISK, reads: true, writes: false, isDirect: false, size: GIB, ...rest };
}

function habitsOf(...all: Partial<Holdings>[]) {
  const habits = new Habits();
  for (const holdings of all) habits.learn({ ...noHoldings(), ...holdings });
  return habits;
}

/** Amounts are in MiB, and reads of 1 MiB unless `readCalls` says otherwise. */
function entry(
  holdings: Partial<Holdings>,
  { readCalls, ...amounts }: Partial<IoCounts>,
  rest: Partial<Entry> = {},
): Entry {
  const io = {
    ...combineIo({ ...NO_IO, ...amounts }, NO_IO, (amount) => amount * MIB),
    readCalls: readCalls ?? amounts.read ?? 0,
  };
  return { habits: habitsOf(holdings), ended: [], isParent: false, io, ...rest };
}

const READER = { files: [file()] },
  WRITER = { files: [file({ reads: false, writes: true })] },
  PARENT = { isParent: true };

const CASES: [what: string, entries: Entry[], expected: Partial<PlaceIo>, received?: number][] = [
  ["a file's reads are asked for", [entry(READER, { read: 100, fetched: 40 })], {
    asked_bytes: 100,
    unfetched_bytes: 60,
  }],
  ["a pipe's are not", [
    entry({ ...READER, writePipes: ["p"] }, { read: 100, written: 100 }),
    entry({ readPipes: ["p"] }, { read: 100 }),
  ], { asked_bytes: 100 }],
  ["a reader of a file and a pipe is charged the file alone", [
    entry({ writePipes: ["p"] }, { written: 70 }),
    entry({ ...READER, readPipes: ["p"] }, { read: 100 }),
  ], { asked_bytes: 30 }],
  ["what the links received may be a socket's", [entry({ ...READER, hasSocket: true }, { read: 100 })], {
    asked_bytes: 20,
  }, 80],
  ["but not without a socket", [entry(READER, { read: 100 })], { asked_bytes: 100 }, 80],
  ["/dev/zero makes reads doubtful", [entry({ ...READER, hasGenerator: true }, { read: 100 })], {
    asked_bytes: 0,
    doubtful_bytes: 100,
  }],
  ["O_DIRECT asks for what it fetches", [entry({ files: [file({ isDirect: true })] }, { fetched: 100 })], {
    asked_bytes: 100,
    unfetched_bytes: 0,
  }],
  ["and pays for nobody else", [
    entry({ files: [file({ isDirect: true })] }, { fetched: 100 }),
    entry(READER, { read: 100 }),
  ], { asked_bytes: 200, unfetched_bytes: 100 }],
  ["nor does mmap", [entry(READER, { fetched: 100 }), entry(READER, { read: 100 })], {
    unmetered_bytes: 100,
    unfetched_bytes: 100,
  }],
  ["one rank's read-ahead serves another", [entry(READER, { read: 50, fetched: 100 }), entry(READER, { read: 50 })], {
    unfetched_bytes: 0,
  }],
  ["a child's last moments go by its own files", [entry({}, { read: 100 }, { ...PARENT, ended: [habitsOf(READER)] })], {
    asked_bytes: 100,
    presumed_bytes: 0,
  }],
  ["an unseen child's large reads are presumed", [entry({}, { read: 100, written: 100 }, PARENT)], {
    presumed_bytes: 100,
  }],
  ["but not those that fit a pipe", [entry({}, { read: 100, written: 100, readCalls: 1600 }, PARENT)], {
    asked_bytes: 0,
  }],
  ["nor small ones", [entry({}, { read: 100, readCalls: 7000 }, PARENT)], { asked_bytes: 0 }],
  ["nor what it wrote to a file", [entry({}, { read: 100, written: 100, dirtied: 100 }, PARENT)], { asked_bytes: 0 }],
  ["nor a starting program's", [entry({ hasCode: true }, { read: 100 })], { asked_bytes: 0 }],
  ["nor those from standard input", [entry({ readPipes: ["outside"] }, { read: 100 })], { asked_bytes: 0 }],
  ["write calls beyond the dirty pages are not the file's", [entry(WRITER, { written: 200, dirtied: 100 })], {
    written_bytes: 100,
  }],
  ["unless the file changes and nothing gets dirty", [
    entry({ files: [file({ writes: true, wasJustModified: true })] }, { written: 200, dirtied: 1 }),
  ], { written_bytes: 200 }],
  ["pages that one process makes and another cancels are deleted", [
    entry({}, { cancelled: 100 }),
    entry(WRITER, { dirtied: 100 }),
  ], { cancelled_bytes: 100 }],
  ["what was written with O_DIRECT cannot be cancelled", [
    entry({ files: [file({ reads: false, writes: true, isDirect: true })] }, { dirtied: 60 }),
    entry(WRITER, { dirtied: 40, cancelled: 100 }),
  ], { direct_write_bytes: 60, cancelled_bytes: 40 }],
  ["a page is cancelled only once", [entry(WRITER, { dirtied: 100, cancelled: 70 }), entry({}, { cancelled: 70 })], {
    cancelled_bytes: 100,
  }],
  ["pages that are cancelled before any are made are another run's", [entry(WRITER, { cancelled: 100 })], {
    cancelled_bytes: 0,
  }],
];

for (const [what, entries, expected, received = 0] of CASES) {
  test(what, () => {
    const ledger = new IoLedger({ place: DISK });
    ledger.record(entries, received * MIB);
    assertHas(
      ledger.places[0][1],
      Object.fromEntries(Object.entries(expected).map(([key, value]) => [key, Number(value) * MIB])),
    );
  });
}

test("one small file is not data, and several are", () => {
  const small = [1, 2, 3, 4].map((number) => ({ files: [file({ path: `/data/${number}`, size: KIB })] }));
  assert.deepEqual([habitsOf(...small.slice(1)).reading, habitsOf(...small).reading?.place], [undefined, DISK]);
});

test("a process with files on two file systems is charged to the one that accuses nobody", () => {
  const fuse = { ...DISK, isCounted: false, isDataDir: false }, memory = { ...fuse, isInMemory: true };
  assert.equal(habitsOf({ files: [file(), file({ place: fuse })] }).reading?.place, fuse);
  assert.equal(habitsOf({ files: [file({ place: memory }), file()] }).reading?.place, DISK);
});

test("a direct read that ends a turn after its fetch is no shortfall, and one without a fetch is", () => {
  const ledger = new IoLedger({ place: DISK }), habits = habitsOf({ files: [file({ isDirect: true })] });
  for (const amounts of [{ read: 90, fetched: 100 }, { read: 110, fetched: 100 }, { read: 50, fetched: 20 }]) {
    ledger.record([entry({}, amounts, { habits })], 0);
  }
  assertHas(ledger.places[0][1], { asked_bytes: 250 * MIB, unfetched_bytes: 30 * MIB });
});

test("a process that was never seen with a file is charged to the place that was last used", () => {
  const other = { ...DISK, isDataDir: false, dir: { ...LOCAL, mount_point: "/other" } };
  const ledger = new IoLedger({ place: { ...DISK, isDataDir: false } });
  ledger.record([
    entry({ files: [file({ place: other, writes: true })] }, { read: 1, fetched: 1, written: 1, dirtied: 1 }),
  ], 0);
  ledger.record([entry({}, { fetched: 20, dirtied: 30 })], 0);
  assertHas(ledger.places.find(([place]) => place === other)?.[1], {
    fetched_bytes: 21 * MIB,
    dirtied_bytes: 31 * MIB,
  });
});

/** The ledger after some turns, each with its entries and the MiB that the links received. */
function after(turns: [entries: Entry[], received?: number][], clues: Clues = { place: DISK }) {
  const ledger = new IoLedger(clues);
  for (const [entries, received = 0] of turns) ledger.record(entries, received * MIB);
  return ledger;
}

const PIPER = entry({ writePipes: ["p"] }, { written: 70 }), LISTENER = entry({ readPipes: ["p"] }, {});
const TALKER = { ...READER, hasSocket: true }, DIRECT = { files: [file({ isDirect: true })] };
const CHANGING = { files: [file({ reads: false, writes: true, wasJustModified: true })] };
const FUSE: Place = { ...DISK, isCounted: false }, OTHER: Place = { ...DISK, isDataDir: false };
const WHOLE_FILE = [{ fetched: 50 }, { fetched: 50 }, { read: 128, readCalls: 1, fetched: 28 }];
const SCRATCH = { files: [file(), file({ place: { ...FUSE, isInMemory: true, isDataDir: false } })] };
const TWO_FILES = { files: [file(), file({ path: "/data/g" })] };

/** One process over several turns. */
function turnsOf(holdings: Partial<Holdings>, ...amounts: Partial<IoCounts>[]): [Entry[]][] {
  const habits = habitsOf(holdings);
  return amounts.map((each) => [[entry({}, each, { habits })]]);
}

const OVER_TIME: [what: string, turns: Parameters<typeof after>[0], expected: Partial<PlaceIo>][] = [
  ["a pipe's bytes may be read a turn later, as far as it holds them", [[[PIPER, LISTENER]], [[
    entry({ ...READER, readPipes: ["p"] }, { read: 100 }),
  ]]], {
    asked_bytes: 68,
  }],
  ["a pipe that nobody here reads explains nothing", [[[PIPER, entry(TALKER, { read: 100 })]]], { asked_bytes: 100 }],
  ["one of a process's pipes is enough", [[[
    entry({ writePipes: ["out", "p"] }, { written: 70 }),
    entry({ ...READER, readPipes: ["p"] }, { read: 100 }),
  ]]], {
    asked_bytes: 30,
  }],
  ["what went to a file did not go to a socket", [[[entry(TALKER, { read: 100, written: 70, dirtied: 50 })]]], {
    asked_bytes: 80,
  }],
  ["a pipe's bytes go first to a reader without files", [[[
    PIPER,
    entry({ ...READER, readPipes: ["p"] }, { read: 100 }),
    entry({ readPipes: ["p"] }, { read: 70 }),
  ]]], {
    asked_bytes: 100,
  }],
  ["received bytes explain only one process's reads", [[
    [entry(TALKER, { read: 100 }), entry(TALKER, { read: 100 })],
    80,
  ]], { asked_bytes: 120 }],
  ["sent and received bytes explain no more than was read", [[[entry(TALKER, { read: 100, written: 60 })], 80]], {
    asked_bytes: 0,
  }],
  ["the links explain nothing where they carry the data", [[[
    entry({ files: [file({ place: FUSE })], hasSocket: true }, { read: 100 }),
  ], 80]], {
    asked_bytes: 100,
  }],
  ["they may explain an unseen child's reads", [[[entry({}, { read: 100 }, PARENT)], 80]], { asked_bytes: 20 }],
  ["but not those of one that was seen", [[[entry({}, { read: 100 }, { ...PARENT, ended: [new Habits()] })], 80]], {
    asked_bytes: 100,
  }],
  ["children that were seen were no hidden pipeline", [[[
    entry({}, { read: 100, written: 100, readCalls: 1600 }, { ...PARENT, ended: [new Habits()] }),
  ]]], {
    asked_bytes: 100,
  }],
  ["nor is a process without children", [[[entry({}, { read: 100, written: 100, readCalls: 1600 })]]], {
    asked_bytes: 100,
  }],
  ["reads of 16 KiB are presumed", [[[entry({}, { read: 100, readCalls: 6400 })]]], { presumed_bytes: 100 }],
  ["a parent's pipe is not its children's", [[[entry({ readPipes: ["outside"] }, { read: 100 }, PARENT)]]], {
    presumed_bytes: 100,
  }],
  ["once /dev/zero was seen, nothing is presumed", [[[entry({ hasGenerator: true }, {})]], [[
    entry({}, { read: 100, fetched: 5 }),
  ]]], {
    presumed_bytes: 0,
    unseen_bytes: 5,
  }],
  ["a file's reads are not doubtful", [[[entry(READER, { read: 100 })]]], { doubtful_bytes: 0 }],
  ["read-ahead may be in front in each file", turnsOf(TWO_FILES, { read: 10, fetched: 26 }, { read: 16 }), {
    unfetched_bytes: 0,
  }],
  ["but no further", turnsOf(READER, { read: 10, fetched: 26 }, { read: 16 }), { unfetched_bytes: 16 }],
  ["what waste may have paid for is noted", turnsOf(READER, { read: 10, fetched: 26 }, { read: 6 }), {
    trailing_bytes: 6,
    lead_bytes: 8,
  }],
  ["one call for a whole file has fetched it by the time it returns", turnsOf(READER, ...WHOLE_FILE), {
    unfetched_bytes: 0,
    unmetered_bytes: 0,
    large_call_bytes: 128,
  }],
  ["also in a program that has read other things", turnsOf(READER, { read: 4, fetched: 4 }, ...WHOLE_FILE), {
    unfetched_bytes: 0,
  }],
  [
    "also beside another thread's small reads",
    turnsOf(READER, { read: 0.125, fetched: 96 }, { read: 96, readCalls: 4 }, { read: 0.25 }),
    { unfetched_bytes: 0.375 },
  ],
  [
    "a file outside the data directory is noted once",
    turnsOf({ files: [file(), file({ place: OTHER })] }, { read: 1 }, { read: 1 }),
    {
      beside_bytes: 1024,
    },
  ],
  [
    "its fetches pay only once",
    turnsOf(READER, { read: 4000, fetched: 4000 }, ...WHOLE_FILE, { read: 128, readCalls: 1 }),
    {
      unfetched_bytes: 128,
      large_call_bytes: 128,
    },
  ],
  [
    "among many small calls it is neither accused nor passed",
    turnsOf(READER, { read: 4, fetched: 4 }, { fetched: 128 }, { read: 128 }),
    {
      unfetched_bytes: 0,
      unmetered_bytes: 128,
    },
  ],
  [
    "read-ahead that small calls catch up with is not in doubt",
    turnsOf(READER, { fetched: 8 }, { read: 8, readCalls: 64 }),
    { unfetched_bytes: 0, unmetered_bytes: 0 },
  ],
  ["more than read-ahead can be in front is", turnsOf(READER, { fetched: 9 }, { read: 9, readCalls: 72 }), {
    unmetered_bytes: 9,
  }],
  ["and so is what the calls fall short of", turnsOf(READER, { fetched: 8 }, { read: 7, fetched: 7 }), {
    unmetered_bytes: 8,
  }],
  ["another process's large call does not claim them", [[[entry(READER, { fetched: 128 })]], [[
    entry(READER, { read: 128, readCalls: 1 }),
  ]]], {
    unfetched_bytes: 128,
  }],
  ["a scratch file may give back what was written to it", [[[
    entry(SCRATCH, { read: 200, fetched: 100, written: 100 }),
  ]]], {
    asked_bytes: 100,
  }],
  [
    "overwriting counts from its start, once it is plain",
    turnsOf(CHANGING, { written: 5 }, { written: 3 }, { written: 0.5 }),
    { written_bytes: 8.5 },
  ],
  ["a little of it is not plain", turnsOf(CHANGING, { written: 8, dirtied: 0.5 }), { written_bytes: 0.5 }],
  ["nor is it where a tenth gets dirty", turnsOf(CHANGING, { written: 100, dirtied: 10 }), { written_bytes: 10 }],
  ["nor in many small turns", turnsOf(CHANGING, ...Array(20).fill({ written: 0.5 })), { written_bytes: 0 }],
  ["but it is in turns of 1 MiB", turnsOf(CHANGING, ...Array(8).fill({ written: 1 })), { written_bytes: 8 }],
  [
    "calls count where no page is made dirty",
    turnsOf({ files: [file({ place: FUSE, writes: true })] }, { written: 50 }, { written: 9, dirtied: 1 }),
    {
      written_bytes: 51,
    },
  ],
];

for (const [what, turns, expected] of OVER_TIME) {
  test(what, () => assertHas(after(turns).places.at(-1)?.[1], inBytes(expected)));
}

test("reads are direct only if all were", () => {
  const orders = [[DIRECT], [DIRECT, READER], [READER, DIRECT]];
  assert.deepEqual(orders.map((each) => after([[each.map((held) => entry(held, {}))]]).places[0][1].reads_direct), [
    true,
    false,
    false,
  ]);
});

test("only a reader's sockets are noted", () => {
  assert.deepEqual([TALKER, { hasSocket: true }].map((held) => after([[[entry(held, {})]]]).hasSockets), [true, false]);
});

test("nothing is presumed of a command that names /dev/zero", () => {
  assertHas(after([[[entry({}, { read: 100 })]]], { place: DISK, namesGenerator: true }).places[0][1], {
    asked_bytes: 0,
  });
});

test("without a clue, reads are of no place and fetches are kept", () => {
  assertHas(after([[[entry({}, { read: 100, fetched: 1 })]]], {}).places[0][1], {
    dir: null,
    is_counted: false,
    asked_bytes: 0,
    fetched_bytes: MIB,
  });
});

test("a file that was hardly used does not become the place that was last used", () => {
  const turns = [0.25, 0.5].map((amount): Parameters<typeof after>[0] => [
    [[entry({ files: [file({ place: OTHER, writes: true })] }, {
      read: amount,
      fetched: amount,
      written: amount,
      dirtied: amount,
    })]],
    [[entry({}, { fetched: 20, dirtied: 30 })]],
  ]);
  assert.deepEqual(turns.map((each) => after(each, {}).places.length), [2, 1]);
  assertHas(after(turns[0], {}).places[1][1], { fetched_bytes: 20 * MIB, dirtied_bytes: 30 * MIB });
});

test("cancelled pages are the likely place's if it has half as many, and else the fullest one's", () => {
  const cancelled = [50, 49].map((dirtied) =>
    after([[[
      entry({ files: [file({ place: OTHER, writes: true })] }, { dirtied: 200 }),
      entry(WRITER, { dirtied, cancelled: 100 }),
    ]]])
      .places.map(([place, io]) => `${place.isDataDir ? "data" : "other"} ${io.cancelled_bytes / MIB}`).sort()
  );
  assert.deepEqual(cancelled, [["data 50", "other 0"], ["data 0", "other 100"]]);
});

test("the last moments of a process that was reading an uncounted socket are not presumed to be a file's", () => {
  const presumed = [4, 3.9].map((read) => {
    const child = entry({ hasSocket: true }, { read });
    return after([[[child]], [[entry({}, { read: 100 }, { ...PARENT, ended: [child.habits] })]]]).places[0][1]
      .presumed_bytes;
  });
  assert.deepEqual(presumed, [0, 100 * MIB]);
});

test("a rank that loaded its modules beside a socket is still judged by the file that it then opens", () => {
  const rank = entry({ hasSocket: true }, { read: 50 }), ledger = after([[[rank]]]);
  rank.habits.learn({ ...noHoldings(), ...TALKER });
  ledger.record([entry({}, { read: 100 }, { habits: rank.habits })], 0);
  assertHas(ledger.places[0][1], { unfetched_bytes: 100 * MIB });
});

test("read-ahead stays in front for a process that rests, until it has ended", () => {
  const unfetched = [true, false].map((isLiving) => {
    const ledger = new IoLedger({ place: DISK }), ahead = { read: 1, fetched: 8 }, first = entry(READER, ahead);
    ledger.record([first], 0);
    ledger.record([entry(READER, ahead)], 0, isLiving ? [first.habits] : []);
    ledger.record([entry(READER, { read: 14 })], 0);
    return ledger.places[0][1].unfetched_bytes / MIB;
  });
  assert.deepEqual(unfetched, [0, 14]);
});

/** One read call: how many MiB beyond it read-ahead goes, and where the next look falls, if near it at all. */
const CALL = fc.record({ ahead: fc.nat(8), look: fc.constantFrom("during", "after", "", "", "", "", "", "") });

/** What the looks see of a process that reads a cold file from start to end. */
function looksAt(calls: { ahead: number; look: string }[], callMib: number) {
  const fileMib = calls.length * callMib, looks: Partial<IoCounts>[] = [];
  let now = { read: 0, fetched: 0 }, seen = now;
  function look() {
    const read = now.read - seen.read;
    looks.push({ read, readCalls: read / callMib, fetched: now.fetched - seen.fetched });
    seen = now;
  }
  for (const call of calls) {
    const reach = now.read + Math.max(call.ahead, callMib);
    now = { ...now, fetched: Math.min(Math.max(now.fetched, reach), fileMib) };
    if (call.look === "during") look();
    now = { ...now, read: now.read + callMib };
    if (call.look === "after") look();
  }
  look();
  return looks;
}

test("a cold file that is read from start to end leaves no doubt, wherever the looks fall", async () => {
  const calls = fc.array(CALL, { minLength: 16, maxLength: 200, size: "max" });
  await fc.assert(
    fc.property(calls, fc.constantFrom(0.125, 0.5, 1, 4), (each, callMib) => {
      const [[, io]] = after(turnsOf(READER, ...looksAt(each, callMib))).places;
      assertHas(io, { unfetched_bytes: 0, unmetered_bytes: 0 });
    }),
    { numRuns: 1000 },
  );
});

test("a file beside the data directory that stays small does not take the writes", () => {
  const small = { files: [file({ place: OTHER, writes: true, size: KIB })] };
  const grown = { files: [file({ place: OTHER, writes: true })] };
  function placeOfWrites(looks: Partial<Holdings>[], clues?: Clues) {
    const { places } = after([[[entry({}, { dirtied: 100 }, { habits: habitsOf(...looks) })]]], clues);
    return places.find(([, io]) => io.dirtied_bytes > 0)?.[0];
  }
  assert.equal(placeOfWrites([small, small]), DISK);
  assert.equal(placeOfWrites([small]), OTHER);
  assert.equal(placeOfWrites([small, grown, grown]), OTHER);
  assert.equal(placeOfWrites([small, small], {}), OTHER);
});

test("one long write that returns as its process ends has overwritten nothing", () => {
  const child = entry(CHANGING, { dirtied: 100 });
  const ledger = after([[[child]], [[entry({}, { written: 100 }, { ...PARENT, ended: [child.habits] })]]]);
  assertHas(ledger.places[0][1], { written_bytes: 100 * MIB });
});

test("a talkative log is idle beside what its process has written since the last look", () => {
  const log = file({ place: OTHER, reads: false, writes: true, isStandardStream: true, isRunOutput: true });
  const places = [5, 4].map((dirtied) => {
    const writer = entry({ files: [{ ...log, position: 0 }] }, { dirtied });
    after([[[writer]]]);
    writer.habits.learn({ ...noHoldings(), files: [{ ...log, position: MIB }] });
    return writer.habits.writing?.place;
  });
  assert.deepEqual(places, [undefined, OTHER]);
});

test("read-ahead that small calls catch up with is allowed for in each open file", () => {
  const turns = turnsOf(TWO_FILES, { fetched: 16 }, { read: 16, readCalls: 128 });
  assertHas(after(turns).places[0][1], { unfetched_bytes: 0, unmetered_bytes: 0 });
});
