// One host's part in a run, as the audit's inner steps take it. Amounts are in MiB.
import { covering, type Direction } from "../../src/activity/evidence.ts";
import type { HostCase, Reach } from "../../src/audit/reach.ts";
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
  const { name = "n1", saw = 0, places, workload, stated, samples = [] } = made;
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
      memory: inBytes(made.memory ?? {}),
    },
    bootId: name,
    dataDir: made.dir,
    statedBytes: stated && stated * MIB,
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

/** A test for each case, that its reach has the given members, and the others as they were recorded. */
export function reachTests(
  reachOf: (host: HostCase, direction: Direction) => Reach,
  direction: Direction,
  cases: [what: string, made: MadeCase, expected: Partial<Reach>][],
) {
  for (const [what, made, expected] of cases) {
    const name = `${direction}s, ${what}: ${spelledOut(expected) || `no ${Object.keys(expected)}`}`;
    test(name, () => {
      const reach = Object.fromEntries(
        Object.entries(reachOf(hostCase(made), direction)).map((
          [key, value],
        ) => [key, typeof value === "number" && key !== "cachedFromSeconds" ? value / MIB : value]),
      );
      assertHas(reach, expected);
      assertRecorded("audit", name, [spelledOut(reach)]);
    });
  }
}
