// Made-up runs for the audit's tests.
import type { Direction } from "../../src/activity/evidence.ts";
import { emptyPlace } from "../../src/audit/places.ts";
import type { IoAudit } from "../../src/audit/types.ts";
import { examine } from "../../src/examine/examine.ts";
import { countsFetches } from "../../src/clients/catalogue.ts";
import { newHeader } from "../../src/model/header.ts";
import type {
  DataDir,
  Expectations,
  FileProbe,
  Host,
  PlaceIo,
  RunFile,
  SeenFileSystem,
  Workload,
} from "../../src/model/records.generated.ts";
import { snapshotOf } from "../../src/store/snapshots.ts";
import { sumOf } from "../../src/util/collections.ts";
import { MIB } from "../../src/util/units.ts";
import { disk, host, type Patch } from "./clusters.ts";
import { assert, test } from "./harness.ts";
import { link } from "./pairs.ts";
import { assertRecorded, spelledOut } from "./recorded.ts";

export const LOCAL: DataDir = { path: "/data", status: "ok", mount_point: "/data", fs_type: "xfs", devices: ["sda"] };

export function mounted(fs_type: string, device = "srv:/x", options = "rw"): DataDir {
  return { path: "/data", status: "ok", mount_point: "/data", fs_type, device, options };
}

/** A disk that has read and written so many MiB. */
export function diskAt(name: string, mebibytes: number, rest: Patch = {}) {
  return disk(name, mebibytes * 2048, rest);
}

/** What processes did on `LOCAL`, or on `dir`. Amounts are in MiB. */
export function place({ dir = LOCAL, files, ...rest }: Patch): PlaceIo {
  const where = dir as DataDir | null,
    empty = emptyPlace(where, Boolean(where && countsFetches(where)));
  const probe = files &&
    {
      read_bytes: 0,
      hole_bytes: 0,
      compressed_bytes: 0,
      written_bytes: 0,
      dirty_bytes: null,
      own_dirty_bytes: null,
      ...inBytes(files as Patch),
    };
  return { ...empty, ...inBytes(rest), files: probe as FileProbe };
}

/** `LOCAL` as a watcher describes it. Amounts are in MiB. */
export function seenFileSystem(patch: Patch = {}): SeenFileSystem {
  const flags = { is_data_dir: false, is_counted: true, is_in_memory: false, holds_code: false };
  const amounts = {
    read_ahead_bytes: 8,
    opened_bytes: 0,
    cached_bytes: null,
    mapped_bytes: 0,
    mapped_writable_bytes: 0,
  };
  return { dir: LOCAL, ...flags, ...inBytes({ ...amounts, ...patch }) } as SeenFileSystem;
}

export function inBytes(amounts: Patch) {
  return Object.fromEntries(
    Object.entries(amounts).map(([key, value]) => [key, typeof value === "number" ? value * MIB : value]),
  );
}

/** One host of a made-up run. `counters` is given 0 for the earlier snapshot and 1 for the later. */
export interface AuditedHost {
  dir?: DataDir;
  counters?: (n: number) => Patch;
  places?: PlaceIo[];
  /** In MiB. */
  workload?: Patch;
  samples?: Patch[];
}

/** One server of a made-up run: what it moved in each of the ten seconds, and in the one before them, in MiB. */
export interface AuditedServer {
  each: Patch;
  idle?: Patch;
  record?: Patch;
}

function serverAt(n: number, { record }: AuditedServer, at: number) {
  const mounts = [{ mount_point: "/data", device: "/dev/sda", fs_type: "xfs", options: "rw" }];
  const patch = { disks: [diskAt("sda", 0)], mounts, server_dirs: [LOCAL], memory: { cached: 2 ** 34 }, ...record };
  return host(`s${at + 1}`, { ...patch, system: { uptime_seconds: 1000 + 10 * n } });
}

function samplesOfServer({ each, idle }: AuditedServer, at: number) {
  const common = {
    host: `s${at + 1}`,
    elapsed_seconds: 1,
    data_read_bytes: 0,
    data_write_bytes: 0,
    cached_bytes: 2 ** 34,
  };
  const during = Array.from({ length: 10 }, (_, second) => ({ ...common, ...inBytes(each), at_seconds: second + 1 }));
  return [{ ...common, ...inBytes(idle ?? {}), at_seconds: 0, is_idle: true }, ...during];
}

function snapshotOfHosts(hosts: Host[], serverHosts?: Host[]) {
  const servers = serverHosts && { missing_hosts: [], hosts: serverHosts };
  const header = newHeader("mpi", { num_hosts: null, collection_duration_seconds: 1, servers });
  return snapshotOf({ ...header, hosts, findings: [], host_consistency_issues: [] });
}

/** Examines a run of ten seconds. A host has a workload only if it is given places or one. */
export function audited(
  members: AuditedHost[],
  expectations: Expectations = {},
  ofRun: Partial<RunFile> = {},
  servers?: AuditedServer[],
) {
  const [before, after] = [0, 1].map((n) =>
    snapshotOfHosts(
      members.map(({ dir, counters }, at) => {
        const patch = { disks: [diskAt("sda", 0)], network: [link("eth0", 0)], ...counters?.(n) };
        return host(`n${at + 1}`, {
          data_dir: dir,
          ...patch,
          system: { uptime_seconds: 1000 + 10 * n, ...patch.system as Patch },
        });
      }),
      servers?.map((server, at) => serverAt(n, server, at)),
    )
  );
  const workloads = members.flatMap(({ places, workload }, at) =>
    !places && !workload ? [] : {
      host: `n${at + 1}`,
      following: "exact",
      read_call_bytes: sumOf(places ?? [], "asked_bytes"),
      write_call_bytes: sumOf(places ?? [], "written_bytes"),
      has_sockets: false,
      places: places ?? [],
      dirty_before_bytes: 0,
      dirty_after_bytes: 0,
      idle_read_bytes_per_second: 0,
      idle_write_bytes_per_second: 0,
      ...inBytes(workload ?? {}),
    } as Workload
  );
  const samples = members.flatMap(({ samples = [] }, at) =>
    samples.map((sample, second) => ({
      ...inBytes(sample),
      host: `n${at + 1}`,
      at_seconds: second + 1,
      elapsed_seconds: 1,
    }))
  );
  const run = {
    command: ["x"],
    exit_code: 0,
    state: "finished",
    started_at: "2030-01-02T03:04:05Z",
    duration_seconds: 10,
    workloads,
    ...ofRun,
  } as RunFile;
  const { audit, verification, ...rest } = examine({
    snapshot: before,
    pair: [before, after],
    run,
    samples: () => samples,
    serverSamples: servers && (() => servers.flatMap(samplesOfServer)),
  }, { expectations });
  return { ...rest, ...audit as IoAudit, ...verification };
}

/** A test for each case: its "verdict cause", and then its share if it gives one. `stated` is in MiB. */
export function auditTests(
  direction: Direction,
  cases: [what: string, outcome: string, host: AuditedHost | AuditedHost[], stated?: number][],
) {
  for (const [what, outcome, members, stated] of cases) {
    test(`${direction}s, ${what}: ${outcome}`, () => {
      const run = audited([members].flat(), stated ? { [`${direction}_bytes`]: stated * MIB } : {});
      const result = run[direction];
      const found = [result.verdict, result.cause ?? "-", result.cache_percent].slice(0, outcome.split(" ").length);
      assert.equal(found.join(" "), outcome, result.reason);
      const { hosts, phases: _, ...whole } = result;
      const ofHosts = hosts.length > 1 || stated ? hosts.map(({ reason: _, source: __, ...figures }) => figures) : [];
      const findings = run.findings.map(({ message, remedy, ...rest }) => ({
        ...rest,
        message: message.replace(result.reason, "(the reason)"),
        remedy: remedy.slice(0, 60),
      }));
      assertRecorded("audit", `${direction}s, ${what}`, [whole, ...ofHosts, ...findings].map(spelledOut));
    });
  }
}
