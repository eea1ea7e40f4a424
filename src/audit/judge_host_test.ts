import { LOCAL, mounted, place } from "../../tests/support/audits.ts";
import type { Patch } from "../../tests/support/clusters.ts";
import { mountAsked, reachTests } from "../../tests/support/host_cases.ts";
import { reachOf } from "./judge_host.ts";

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

reachTests(reachOf, "read", [
  ["processes that were not followed", { ...launched(fetching(5), 1000), workload: { following: "none" } }, {
    basis: "device",
  }],
  ["what could not be placed, beside a file", {
    saw: 100,
    places: [place(fetching(100)), place({ dir: null, asked_bytes: 50 })],
  }, { asked: 100 }],
  ["a launched process that was a tenth short", launched(fetching(540, 60), 1000), { basis: "device", least: 1000 }],
  ["one that was shorter, which no device excuses", launched(fetching(540, 61), 1000), {
    basis: "process",
    least: 540,
  }],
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
    causeIfStated: null,
  }],
  ["less of them elsewhere", { ...IDLE, places: [place({ dir: OTHER, asked_bytes: 499 })] }, {
    most: 0,
    causeIfStated: "less-io",
  }],
]);

reachTests(reachOf, "write", [
  ["beside fetches that could not be placed", { places: [place({ dir: null, fetched_bytes: 100 })] }, { least: 0 }],
]);
