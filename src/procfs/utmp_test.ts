import { assert, test } from "../../tests/support/harness.ts";
import { parseUtmp } from "./utmp.ts";

test("utmp gives the sessions, in both layouts", () => {
  for (const [size, timeAt] of [[384, 340], [400, 344]] as const) {
    const bytes = new Uint8Array(2 * size), view = new DataView(bytes.buffer, size);
    view.setInt16(0, 7, true);
    view.setInt32(4, 42, true);
    view.setUint32(timeAt, 1893553445, true);
    for (const [at, text] of [[8, "pts/0"], [44, "bench"], [76, "192.0.2.1"]] as const) {
      bytes.set(new TextEncoder().encode(text), size + at);
    }
    assert.deepEqual(parseUtmp(bytes, size), [{
      user: "bench",
      terminal: "pts/0",
      host: "192.0.2.1",
      pid: 42,
      started_seconds: 1893553445,
    }]);
  }
});
