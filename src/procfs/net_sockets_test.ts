import { assertHas, test } from "../../tests/support/harness.ts";
import { parseNetSockets } from "./net_sockets.ts";

test("socket addresses are read in the kernel's byte order", () => {
  const rest = "0A 0:0 0:0 0 1000 0 99";
  assertHas(parseNetSockets(`0: 0100007F:0016 00000000:0000 ${rest}`)[0], {
    local_address: "127.0.0.1",
    local_port: 22,
    remote_address: null,
  });
  assertHas(
    parseNetSockets(`0: B80D0120000000000000000001000000:01BB 0000000000000000FFFF0000010200C0:0050 ${rest}`)[0],
    {
      local_address: "2001:db8::1",
      remote_address: "::ffff:192.0.2.1",
    },
  );
});
