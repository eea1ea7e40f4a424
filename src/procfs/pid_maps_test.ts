import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { parsePidMaps } from "./pid_maps.ts";

const DATA = "00400000-00600000 rw-s 00001000 fe:01 12    /data/a b (deleted)\n";
const HEAP = "7f00-7f10 rw-p 00000000 00:00 0     [heap]\n";

function sizes(resident: number, anonymous: number) {
  return `Size: 2048 kB\nRss: ${resident} kB\nPss: 1 kB\nAnonymous: ${anonymous} kB\nVmFlags: rd\n`;
}

test("maps gives the files, with no resident size", () => {
  assert.deepEqual(parsePidMaps(DATA + HEAP), [{
    range: "400000-600000",
    path: "/data/a b (deleted)",
    offset: 4096,
    isExecutable: false,
    isSharedWritable: true,
    residentBytes: undefined,
  }]);
});

test("smaps gives a file's resident pages without the private copies", () => {
  assertHas(parsePidMaps(HEAP + sizes(900, 900) + DATA + sizes(100, 8))[0], { residentBytes: 92 * 1024 });
});

test("a mapping without sizes does not take the next one's", () => {
  assertHas(parsePidMaps(DATA + HEAP + sizes(900, 0))[0], { residentBytes: undefined });
});
