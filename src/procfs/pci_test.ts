import { assert, test } from "../../tests/support/harness.ts";
import { parseAerTotal, parseLinkRate, parseLinkWidth } from "./pci.ts";

test("a link's speed is read from old kernels and new", () => {
  assert.deepEqual(["16.0 GT/s PCIe\n", "8 GT/s\n", "2.5 GT/s PCIe", "Unknown\n"].map(parseLinkRate), [
    16,
    8,
    2.5,
    null,
  ]);
});

test("a function without a link has no width", () => {
  assert.deepEqual(["16\n", "0\n", "63\n", "255\n"].map(parseLinkWidth), [16, null, null, null]);
});

test("errors are counted by their total, whatever the names above it", () => {
  assert.equal(parseAerTotal("Data Link Protocol 1\nCmpltTO 2\nTOTAL_ERR_NONFATAL 3\n"), 3);
});
