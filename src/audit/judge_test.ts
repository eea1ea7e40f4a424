import { LOCAL, mounted, place } from "../../tests/support/audits.ts";
import type { Patch } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { hostCase, LINKS, type MadeCase, mountAsked } from "../../tests/support/host_cases.ts";
import { assertRecorded, spelledOut } from "../../tests/support/recorded.ts";
import { MIB } from "../util/units.ts";
import { judge } from "./judge.ts";

function judged(hosts: MadeCase[], stated?: number) {
  const terms = {
    direction: "read",
    stated: stated ? stated * MIB : null,
    // The made counters show as much written as read.
    oppositeStated: (stated ?? 0) * MIB,
    gap: null,
    enough: 0.9,
    leastBytes: 8 * MIB,
  } as const;
  return judge(hosts.map((made, at) => hostCase({ name: `n${at + 1}`, ...made })), terms);
}

function own(asked_bytes: number, fetched_bytes: number, io: Patch = {}): MadeCase {
  const unfetched_bytes = Math.max(asked_bytes - fetched_bytes, 0);
  return {
    saw: fetched_bytes,
    places: [place({ asked_bytes, fetched_bytes, unfetched_bytes, reads_direct: false, ...io })],
  };
}

const ONE_KERNEL = { rest: { bootId: "one" } }, ALL_DISKS = { ...LINKS, source: "all disks", basis: "device" };
const LATE = { samples: [{ asked_read_bytes: 100 }, { asked_read_bytes: 100, unfetched_read_bytes: 100 }] };
const IDLE = { dir: LOCAL, saw: 0 };

/** The verdict of the whole, and after the colon each host's. */
const CASES: [what: string, hosts: MadeCase[], stated: number | undefined, verdicts: string][] = [
  [
    "the processes of two containers",
    [1, 2].map(() => ({ ...own(500, 500), ...ONE_KERNEL })),
    1000,
    "storage: storage storage",
  ],
  [
    "all disks of one kernel",
    [1, 2].map(() => ({ saw: 500, evidence: ALL_DISKS, ...ONE_KERNEL })),
    1000,
    "cache: cache cache",
  ],
  [
    "the links of two containers",
    [1, 2].map(() => ({ saw: 500, evidence: LINKS, ...ONE_KERNEL })),
    1000,
    "storage: storage storage",
  ],
  [
    "the disks of hosts without boot ids",
    [1, 2].map(() => ({ saw: 500, rest: { bootId: null } })),
    1000,
    "storage: storage storage",
  ],
  ["a shortfall of a tenth of a fair share", [own(1900, 1900), own(100, 0)], undefined, "cache: storage cache"],
  ["a smaller one", [own(1902, 1902), own(100, 0)], undefined, "storage: storage unverified"],
  ["a small shortfall beside much that was stated", [own(100, 0), { saw: 3900 }], 4000, "storage: unverified storage"],
  ["a host with exactly nine tenths of its share", [{ saw: 450 }, { saw: 100 }], 1000, "cache: unverified cache"],
  [
    "a host that asked for its share, but fetched other things",
    [own(500, 500, { doubtful_bytes: 100 }), own(500, 500)],
    1000,
    "storage: storage storage",
  ],
  ["a host that did less than its share", [{ saw: 800 }, { saw: 200 }], 1000, "storage: storage unverified"],
  ["a host that did exactly a tenth of it", [{ saw: 950 }, { saw: 50 }], 1000, "storage: storage unverified"],
  ["a host that did less", [{ saw: 951 }, { saw: 49 }], 1000, "unverified: unverified unverified"],
  [
    "an idle host, beside a mount that served half",
    [{ saw: 500, evidence: mountAsked(500) }, { saw: 500 }, IDLE],
    1000,
    "storage: storage storage unverified",
  ],
  [
    "an idle host, beside a process that mapped it all",
    [own(0, 1000, { unmetered_bytes: 1000 }), IDLE],
    1000,
    "storage: storage unverified",
  ],
  ["the least that is judged", [own(8, 8)], undefined, "storage: storage"],
  [
    "a doubt that is just negligible",
    [own(1900, 1900), own(100, 100, { doubtful_bytes: 99 })],
    undefined,
    "storage: storage unverified",
  ],
  ["a cache that took over", [{ ...own(200, 100), ...LATE }], undefined, "cache: cache"],
  ["a cache that took over for a moment", [{ ...own(2000, 1900), ...LATE }], undefined, "storage: storage"],
  [
    "a cached host beside a larger one",
    [{ ...own(5000, 5000), evidence: { devices: ["sdb"] } }, own(1000, 0, { dir: mounted("tmpfs") })].map((made, at) =>
      at ? { ...made, evidence: { source: "memory (tmpfs)", is_in_memory: true } } : made
    ),
    undefined,
    "cache: storage cache",
  ],
  [
    "a small process beside a large device",
    [own(100, 100), { saw: 900, evidence: { devices: ["sdb"] } }],
    1000,
    "storage: storage storage",
  ],
  ["a shortfall that the cache explains half of", [own(600, 200)], 1000, "cache: cache"],
  ["a shortfall that it explains less of", [own(599, 200)], 1000, "cache: cache"],
];

for (const [what, hosts, stated, verdicts] of CASES) {
  test(`${what}: ${verdicts}`, () => {
    const { hosts: each, ...whole } = judged(hosts, stated).result;
    assert.equal(`${whole.verdict}: ${each.map(({ verdict }) => verdict).join(" ")}`, verdicts);
    assertRecorded("audit", what, [whole, ...each].map(spelledOut));
  });
}
