import { LOCAL } from "../../tests/support/audits.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import type { PlaceIo } from "../model/records.generated.ts";
import { KIB, MIB } from "../util/units.ts";
import { Habits, type HeldFile, type Holdings, noHoldings, type Place } from "./holdings.ts";
import { combineIo, type IoCounts, NO_IO } from "./io_counts.ts";
import { type Entry, IoLedger } from "./ledger.ts";

const DISK: Place = { dir: LOCAL, isCounted: true, isInMemory: false, isDataDir: true };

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
    const ledger = new IoLedger({ place: DISK }, 8 * MIB);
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
  const ledger = new IoLedger({ place: DISK }, 8 * MIB), habits = habitsOf({ files: [file({ isDirect: true })] });
  for (const amounts of [{ read: 90, fetched: 100 }, { read: 110, fetched: 100 }, { read: 50, fetched: 20 }]) {
    ledger.record([entry({}, amounts, { habits })], 0);
  }
  assertHas(ledger.places[0][1], { asked_bytes: 250 * MIB, unfetched_bytes: 30 * MIB });
});

test("a process that was never seen with a file is charged to the place that was last used", () => {
  const other = { ...DISK, isDataDir: false, dir: { ...LOCAL, mount_point: "/other" } };
  const ledger = new IoLedger({ place: { ...DISK, isDataDir: false } }, 8 * MIB);
  ledger.record([
    entry({ files: [file({ place: other, writes: true })] }, { read: 1, fetched: 1, written: 1, dirtied: 1 }),
  ], 0);
  ledger.record([entry({}, { fetched: 20, dirtied: 30 })], 0);
  assertHas(ledger.places.find(([place]) => place === other)?.[1], {
    fetched_bytes: 21 * MIB,
    dirtied_bytes: 31 * MIB,
  });
});
