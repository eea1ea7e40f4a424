import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { parseMountinfo } from "./mountinfo.ts";

test("any mount point comes back as it was before the kernel escaped it", async () => {
  const names = fc.string({ unit: fc.constantFrom("a", " ", "\t", "\n", "\\", "0", "4", "-") });
  await fc.assert(fc.property(names, (name) => {
    const escaped = name.replace(/[ \t\n\\]/g, (each) => `\\${each.charCodeAt(0).toString(8).padStart(3, "0")}`);
    assert.equal(parseMountinfo(`1 0 8:0 / /${escaped} rw - xfs /dev/sda rw`)[0].mount.mount_point, `/${name}`);
  }));
});
