// One host's part in a run, as the audit's inner steps take it. Amounts are in MiB.
import { covering } from "../../src/activity/counted.ts";
import type { Direction } from "../../src/activity/evidence.ts";
import { beyond, type HostCase } from "../../src/audit/bounds.ts";
import { causeAmong } from "../../src/audit/figures.ts";
import { boundsOf } from "../../src/audit/host_bounds.ts";
import { caseOf } from "../../src/audit/cases.ts";
import type { DataDir, PlaceIo } from "../../src/model/records.generated.ts";
import { sumOf } from "../../src/util/collections.ts";
import { MIB } from "../../src/util/units.ts";
import { inBytes } from "./audits.ts";
import type { Patch } from "./clusters.ts";
import { assertHas, test } from "./harness.ts";
import { assertRecorded, spelledOut } from "./recorded.ts";

export interface MadeCase {
  name?: string;
  /** What the counters behind the data saw, in either direction: by default they are sda's. */
  saw?: number | null;
  evidence?: Patch;
  dir?: DataDir;
  /** There is a workload if either of these is given. */
  places?: PlaceIo[];
  workload?: Patch;
  stated?: number;
  /** One a second. */
  samples?: Patch[];
  totals?: Patch;
  memory?: Patch;
  /** Other members of the case, as they are. */
  rest?: Patch;
}

export const LINKS = {
  source: "all links",
  basis: "network",
  is_shared: true,
  devices: undefined,
  earlier_bytes_per_second: 0,
};

export function mountAsked(asked_bytes: number) {
  return { source: "NFS server bytes", basis: "mount", asked_bytes };
}

export function hostCase(made: MadeCase): HostCase {
  const { name = "n1", saw = 0, places, workload, samples = [] } = made;
  const evidence = {
    ...covering(saw && saw * MIB, "block devices", "device"),
    devices: ["sda"],
    ...inBytes(made.evidence ?? {}),
  };
  return {
    activity: {
      hostname: name,
      elapsed_seconds: 10,
      complete: true,
      evidence: { read: evidence, write: evidence },
      totals: inBytes(made.totals ?? {}),
      disks: [{ read_bytes: (saw ?? 0) * MIB }],
      infiniband: [],
      network: [{ rx_bytes: inBytes(made.totals ?? {}).network_rx_bytes }],
      memory: inBytes(made.memory ?? {}),
    },
    bootId: name,
    dataDir: made.dir,
    samples: samples.map((sample, at) => ({ ...inBytes(sample), at_seconds: at + 1, elapsed_seconds: 1 })),
    workload: (places || workload) && {
      following: "exact",
      read_call_bytes: sumOf(places ?? [], "asked_bytes"),
      write_call_bytes: sumOf(places ?? [], "written_bytes"),
      places: places ?? [],
      ...inBytes(workload ?? {}),
    },
    ...made.rest,
  } as unknown as HostCase;
}

/** One host's bounds as flat figures in MiB, with the cause that explains most. */
function flatBounds(made: MadeCase, direction: Direction) {
  const host = hostCase(made);
  const question = { direction, statedBytes: (made.stated ?? 0) * MIB, messageBytes: 0, tolerated: 0.1 };
  const bounds = boundsOf(caseOf(host, host.workload, host.samples), question);
  const { asked, reached, reachedInAll, causes: _, doubt, cachedFromSeconds, ...rest } = bounds;
  const amounts = {
    ...rest,
    asked: asked.least,
    mostAsked: asked.most,
    least: reachedInAll.least,
    most: reachedInAll.most,
    surelyShort: beyond(asked.least, reached.most),
    possiblyShort: beyond(asked.most, reached.least),
  };
  return {
    ...Object.fromEntries(
      Object.entries(amounts).map(([key, value]) => [key, typeof value === "number" ? value / MIB : value]),
    ),
    cause: causeAmong([bounds], amounts.surelyShort, false),
    causeIfStated: causeAmong([bounds], beyond(question.statedBytes, reachedInAll.most), true),
    doubt: doubt?.because ?? null,
    cachedFromSeconds,
  };
}

/** A test for each case, that its bounds have the given figures, and the others as they were recorded. */
export function boundsTests(direction: Direction, cases: [what: string, made: MadeCase, expected: Patch][]) {
  for (const [what, made, expected] of cases) {
    const name = `${direction}s, ${what}: ${spelledOut(expected) || `no ${Object.keys(expected)}`}`;
    test(name, () => {
      const bounds = flatBounds(made, direction);
      assertHas(bounds, expected);
      assertRecorded("audit", name, [spelledOut(bounds)]);
    });
  }
}
