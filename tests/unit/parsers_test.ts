import { ParseError } from "../../src/model/errors.ts";
import { host as hostSchema } from "../../src/model/schema/host.ts";
import { validate } from "../../src/model/schema/validate.ts";
import { parseDiskstats } from "../../src/procfs/diskstats.ts";
import { parseMountinfo } from "../../src/procfs/mountinfo.ts";
import { parseNetSockets } from "../../src/procfs/net_sockets.ts";
import { parsePidStat } from "../../src/procfs/pid_stat.ts";
import { parseUtmp } from "../../src/procfs/utmp.ts";
import { hostOf } from "../support/clusters.ts";
import { assert, assertHas, fc, inRepository, namesIn, test } from "../support/harness.ts";
import { machineTree } from "../support/machine_tree.ts";

const TREE = machineTree();
const SAMPLES = [
  ...Object.entries(TREE).filter(([path]) => /^(?:etc|proc)\/(?!sys)/.test(path)).map(([, text]) => text.slice(0, 400)),
  "77 (a b) S 1 77 77 0 -1 4194560 1 0 0 0 5 6 0 0 20 0 1 0 99 4096 3",
  "device s:/x mounted on /m with fstype nfs4\n\tage: 5\n\tbytes: 1 2 3 4 5 6 7 8\n\tREAD: 1 1 0 2 3 4 5 6",
  "some avg10=0.00 avg60=0.00 avg300=0.00 total=5",
  "0: 0100007F:0016 00000000:0000 0A 0:0 0:0 0 0 0 99",
  "read_bytes 3 samples [bytes] 1 2 3",
  "Max open files  1024  4096  files",
  "0-3,8",
];
const JUNK = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.constantFrom(
    "",
    "\0",
    "\n",
    "-1",
    "1e999",
    "9".repeat(25),
    "9".repeat(15),
    "18446744073709551615",
    "__proto__",
    ":",
    " - ",
  ),
);

/** A real file with a piece replaced gets deeper into a parser than noise does. */
function damaged(text: fc.Arbitrary<string>) {
  return fc.tuple(text, fc.nat(400), fc.nat(12), JUNK).map(([whole, at, cut, junk]) =>
    whole.slice(0, at % (whole.length + 1)) + junk + whole.slice(at % (whole.length + 1) + cut)
  );
}

test("no parser throws anything but its own error, on any bytes", async () => {
  const bytes = fc.uint8Array({ maxLength: 200 }).map((raw) => new TextDecoder().decode(raw));
  let parsers = 0;
  for (const file of namesIn(inRepository("src/procfs"))) {
    for (const [name, parser] of Object.entries(await import(`../../src/procfs/${file}`))) {
      if (!name.startsWith("parse")) continue;
      parsers++;
      const check = (text: string) => {
        try {
          (parser as (input: unknown, size?: number) => unknown)(
            ...name === "parseUtmp" ? [new TextEncoder().encode(text), 384] as const : [text] as const,
          );
        } catch (error) {
          assert.ok(error instanceof ParseError, `${name}: ${error}`);
        }
      };
      fc.assert(fc.property(fc.oneof(bytes, damaged(fc.constantFrom(...SAMPLES))), check), { numRuns: 500 });
      // A pattern that backtracks would not come back from these.
      for (const unit of [" ", "a ", "1", "(", "\\", '"', "Max a ", "a=", "[", "a:"]) check(`${unit.repeat(20_000)}!`);
    }
  }
  assert.ok(parsers > 30);
});

test("a damaged file always gives a record that is valid", async () => {
  const small = Object.fromEntries(Object.entries(TREE).filter(([path]) => !/^proc\/sys\/(?:net|vm|fs)/.test(path)));
  const change = fc.constantFrom(...Object.keys(small)).chain((path) =>
    fc.tuple(fc.constant(path), damaged(fc.constant(small[path])))
  );
  await fc.assert(
    fc.asyncProperty(fc.array(change, { minLength: 8, maxLength: 16 }), async (changes) => {
      assert.ok(validate(hostSchema, await hostOf({ ...small, ...Object.fromEntries(changes) })));
    }),
    { numRuns: 60 },
  );
});

test("any counters and mount points come back as they were written", () => {
  fc.assert(fc.property(fc.bigInt(0n, 2n ** 64n - 1n), (count) => {
    assert.equal(String(parseDiskstats(`8 0 sda 1 2 ${count} 4 5 6 7 8 9 10 11`)[0].sectors_read), String(count));
  }));
  fc.assert(fc.property(fc.string({ unit: fc.constantFrom("a", " ", "\t", "\n", "\\", "0", "4", "-") }), (name) => {
    const escaped = name.replace(
      /[ \t\n\\]/g,
      (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`,
    );
    assert.equal(parseMountinfo(`1 0 8:0 / /${escaped} rw - xfs /dev/sda rw`)[0].mount.mount_point, `/${name}`);
  }));
});

test("a process's name may hold anything", () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom("a", ")", "(", " ", "\n", "R") }), (name) => {
      assertHas(parsePidStat(`77 (${name}) S 1 77 77 0 -1 0 1 0 0 0 5 6 0 0 20 0 1 0 99 4096 3\n`), {
        name,
        state: "S",
        parentPid: 1,
        userTicks: 5,
      });
    }),
    { examples: [["io) R (w 2"]] },
  );
});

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
