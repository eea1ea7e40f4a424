import { seenFileSystem } from "../../tests/support/audits.ts";
import type { Patch } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import type { Descriptor } from "../process/descriptor_table.ts";
import { GIB, KIB, MIB } from "../util/units.ts";
import { FileUse, withChildren } from "./file_use.ts";

const DATA = { index: 0, seen: seenFileSystem(), isLocal: true };
const ROOT = { index: 1, seen: seenFileSystem({ holds_code: true }), isLocal: true };

function reading(target: string, file: Patch = {}, rest: Patch = {}) {
  const described = { fileSystem: DATA, isDirect: false, position: 0, size: GIB, ...file };
  return { number: 3, target, kind: "file", reads: true, writes: false, file: described, ...rest } as Descriptor;
}

function writing(target: string, position: number, file: Patch = {}, rest: Patch = {}) {
  const marks = { position, size: position, modifiedMs: position, ...file };
  return reading(target, marks, { reads: false, writes: true, ...rest });
}

function other(kind: string, number = 4, target = kind) {
  return { number, target, kind, reads: true, writes: true } as Descriptor;
}

/** What goes with the last of some inspections, between which it wrote 8 MiB. */
function usageAfter(inspections: Descriptor[][]) {
  const use = new FileUse({
    smallDataFiles: new Set(),
    isInDataDir: (path) => path.startsWith("/set/"),
    isMapped: (path) => path === "/mapped",
    isRunOutput: (path) => path === "/output",
  });
  const { files, traits } = inspections.map((descriptors) => {
    use.writtenSinceInspection = 8 * MIB;
    use.learn(descriptors);
    return use.take(new Set(["pipe:[1]"]));
  }).at(-1)!;
  const named = files.map(({ access, kind, file_system }) => `${access}:${kind}:${file_system}`);
  return [...named, ...new Set(traits)].join(" ");
}

const LARGE = [reading("/a")];
const LIBRARY = [reading("/a", { fileSystem: ROOT })];
const REMOTE = [reading("/a", { size: undefined })];
const SMALL = ["/a.py", "/b.py", "/c.py"].map((path) => [reading(path, { size: KIB })]);
const KERNEL = [other("kernel-file")];

const CASES: [what: string, inspections: Descriptor[][], expected: string][] = [
  ["a large file is new at first", [LARGE], "read:large:0 new-files"],
  ["whatever it is called", [[reading("/site-packages/test.fio.log.so")]], "read:large:0 new-files"],
  ["and then no longer", [LARGE, LARGE], "read:large:0"],
  ["it goes with the poll in which it is closed", [LARGE, []], "read:large:0"],
  ["and is a brief one after that", [LARGE, [], []], "read:brief:0"],
  ["beside code, a moment may be the loader's", [LIBRARY], ""],
  ["but not a second inspection", [LIBRARY, LIBRARY], "read:large:1 new-files"],
  ["a remote file is large if it stays open", [REMOTE, REMOTE], "read:large:0 new-files"],
  ["a file that is mapped is not read by calls", [[reading("/mapped")]], ""],
  ["nor is one that is only appended to", [[reading("/a", { position: KIB, size: KIB }, { writes: true })]], ""],
  ["two small files are a script and its settings", SMALL.slice(1), ""],
  ["three are data", SMALL, "read:brief:0 new-files"],
  ["one is, in the data directory", [[reading("/set/a", { size: KIB })]], "read:brief:0 new-files"],
  ["or if it came and went", [[reading("/a", { size: 0 }, { wasCaught: true })]], "read:brief:0 new-files"],
  ["O_DIRECT is data at any size", [[reading("/a", { size: KIB, isDirect: true })]], "read:direct:0 new-files"],
  ["a file that grows takes the writes", [[writing("/a", 2 * MIB)]], "write:large:0"],
  ["a small one does not", [[writing("/a", MIB - 1)]], ""],
  [
    "one that changes without growing is written in place",
    [0, 1].map((at) => [writing("/a", at, { size: GIB })]),
    "write:in-place:0",
  ],
  ["the run's own output is a log", [[writing("/output", GIB)]], ""],
  ["as long as it takes little", [[writing("/output", GIB)], [writing("/output", GIB + MIB)]], ""],
  ["and no longer", [[writing("/output", GIB)], [writing("/output", GIB + 2 * MIB)]], "write:large:0"],
  ["a file that rests does not take the writes back", [[writing("/r", GIB, { fileSystem: ROOT })], [
    writing("/r", GIB, { fileSystem: ROOT }),
    writing("/a", GIB, {}, { number: 4 }),
  ]], "write:large:0"],
  ["/dev/zero goes with the poll in which it is closed", [[other("generator")], []], "generator"],
  ["and with no later one", [[other("generator")], [], []], ""],
  ["a socket for standard input is a pipe", [[other("socket", 0)]], "input"],
  ["any other is a socket", [[other("socket", 3)]], "socket"],
  ["a pipe is read if somebody fills it", [[other("pipe", 4, "pipe:[1]")]], "pipe-writer pipe-reader"],
  ["and not otherwise", [[other("pipe", 4, "pipe:[2]")]], "pipe-writer"],
  ["a file of /proc that stays open is not being polled", [KERNEL, KERNEL, KERNEL], ""],
  ["one that comes and goes is", [KERNEL, [], KERNEL, [], KERNEL], "kernel-files"],
];

for (const [what, inspections, expected] of CASES) test(what, () => assert.equal(usageAfter(inspections), expected));

test("a child that was never seen has its parent's streams, and not its files", () => {
  const files = [{ file_system: 0, access: "read", kind: "large" } as const];
  assert.deepEqual(withChildren({ files, traits: ["socket"] }, [], ["generator"]), {
    files: [],
    traits: ["socket", "children", "generator"],
  });
});
