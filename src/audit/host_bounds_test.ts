import { type AuditedHost, auditTests, LOCAL, mounted, place } from "../../tests/support/audits.ts";
import type { Patch } from "../../tests/support/clusters.ts";
import { boundsTests, mountAsked } from "../../tests/support/host_cases.ts";
import { doing } from "../../tests/support/processes_seen.ts";

/** Processes that were seen to move 700 MiB on the data's disk and 300 elsewhere, while that disk saw `device`. */
function bookedInPart(device: number): AuditedHost {
  const places = [[LOCAL, 700], [{ ...LOCAL, mount_point: "/x" }, 300]].map(([dir, bytes]) => {
    const writes = { written_bytes: bytes, dirtied_bytes: bytes };
    return place({ dir, asked_bytes: bytes, fetched_bytes: bytes, reads_direct: false, ...writes });
  });
  return { ...doing({}, device), dir: LOCAL, places };
}

for (const direction of ["read", "write"] as const) {
  auditTests(direction, [
    ["a part booked elsewhere that the data's device saw", "unverified", bookedInPart(900), 1000],
    ["a part booked elsewhere that it did not see", "cache less-io 30", bookedInPart(700), 1000],
  ]);
}

function launched(io: Patch, saw: number) {
  return {
    saw,
    stated: 1000,
    dir: LOCAL,
    places: [place({ reads_direct: false, ...io })],
    workload: { following: "sampled" },
  };
}

function fetching(amount: number, unfetched_bytes = 0) {
  return { asked_bytes: amount + unfetched_bytes, fetched_bytes: amount, unfetched_bytes };
}

const OTHER = { ...LOCAL, mount_point: "/x" }, IDLE = { stated: 1000, dir: LOCAL, places: [] };

boundsTests("read", [
  ["processes that were not followed", { ...launched(fetching(5), 1000), workload: { following: "none" } }, {
    basis: "device",
  }],
  ["what could not be placed, beside a file", {
    saw: 100,
    places: [place(fetching(100)), place({ dir: null, asked_bytes: 50 })],
  }, { asked: 100 }],
  ["a launched process that was a tenth short", launched(fetching(540, 60), 1000), { basis: "device", least: 940 }],
  ["one that was shorter, which no device excuses", launched(fetching(540, 61), 1000), { surelyShort: 61 }],
  ["one that was seen for nine tenths", launched(fetching(900), 1000), { basis: "process" }],
  ["one beside a device that saw 1.3 times as much", launched(fetching(500), 1300), { basis: "device" }],
  ["no process seen on FUSE", { ...IDLE, dir: mounted("fuse"), saw: 1000 }, { least: 1000 }],
  ["no process seen on a mount that counts", { ...IDLE, dir: mounted("nfs"), saw: 1000, evidence: mountAsked(1000) }, {
    least: 0,
  }],
  ["a trace of fetches that could not be placed", { saw: 100, places: [place({ dir: null, fetched_bytes: 1 })] }, {
    basis: "process",
    observed: 1,
    foreign: 99,
  }],
  ["half of the stated bytes elsewhere", { ...IDLE, places: [place({ dir: OTHER, asked_bytes: 500 })] }, {
    most: Infinity,
  }],
  ["less of them elsewhere", { ...IDLE, places: [place({ dir: OTHER, asked_bytes: 499 })] }, {
    most: 0,
    causeIfStated: "less-io",
  }],
]);

boundsTests("write", [
  ["beside fetches that could not be placed", { places: [place({ dir: null, fetched_bytes: 100 })] }, { least: 0 }],
]);
