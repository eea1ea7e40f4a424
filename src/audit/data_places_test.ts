import { LOCAL, place } from "../../tests/support/audits.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { mainPlace, placesOfData } from "./data_places.ts";

function at(mount_point: string, io = {}) {
  return place({ dir: { ...LOCAL, mount_point }, ...io });
}

test("the data is on its directory's file system, and on those inside where that really is", () => {
  const places = [at("/"), at("/real/a"), at("/link/a"), place({ dir: null })];
  const dataDir = { ...LOCAL, path: "/link", real_path: "/real", mount_point: "/" };
  assert.deepEqual(placesOfData(places, dataDir), places.slice(0, 2));
});

test("the main place is where most went, in each direction", () => {
  const places = [at("/a", { asked_bytes: 1, written_bytes: 2 }), at("/b", { asked_bytes: 2, written_bytes: 1 })];
  assert.deepEqual([mainPlace(places, "read"), mainPlace(places, "write")], [places[1], places[0]]);
});

test("a trace makes a place the main one, and less does not", () => {
  assert.deepEqual([1, 0.9].map((written_bytes) => Boolean(mainPlace([at("/", { written_bytes })], "write"))), [
    true,
    false,
  ]);
});

test("a file that was held for reading counts without any bytes, but not for writes", () => {
  const held = at("/", { reads_direct: false });
  assert.deepEqual([mainPlace([held], "read"), mainPlace([held], "write")], [held, undefined]);
});
