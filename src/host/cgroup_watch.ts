// How hard a process's cgroups press on it, at any level that has a limit.
import type { Reading } from "../activity/reading.ts";
import { withoutNil } from "../activity/strain.ts";
import type { Disk, Host, Sample } from "../model/records.generated.ts";
import { parsePidCgroup } from "../procfs/cgroups.ts";
import { extremes, sumKnown } from "../util/collections.ts";
import { growth, toNumber } from "../util/counter.ts";
import { attempt } from "../util/errors.ts";
import { ratio, SECTOR_BYTES } from "../util/units.ts";
import type { KernelFiles } from "./kernel_files.ts";
import { locateCgroup } from "./limits.ts";

/** A limit this near to the host's memory, as Slurm's `--mem=0` sets, is no restriction. */
const NO_LIMIT_SHARE = 0.9;

interface IoLimit {
  device: string;
  key: "rbps" | "wbps" | "riops" | "wiops";
  most: number;
}

/** Version 1 charges memory and swap first, so where both limits are equal, as Slurm sets them, only `memsw` counts. */
const MEMORY_HITS = ["memory.events", "memory.failcnt", "memory.memsw.failcnt"];

const V1_LIMITS = { rbps: "read_bps", wbps: "write_bps", riops: "read_iops", wiops: "write_iops" } as const;

export class CgroupWatch {
  readonly #cpuFiles: string[];
  readonly #memoryFiles: string[];
  readonly #ioLimits: IoLimit[];
  readonly #counts = new Map<string, number>();

  /** `membership` is the text of /proc/PID/cgroup. */
  constructor(readonly files: KernelFiles, readonly membership: string, { mounts, memory }: Host) {
    const memberships = attempt(() => parsePidCgroup(membership)) ?? [];
    function levels(v1: string, v2 = v1): string[] {
      const own = memberships.some(({ controllers }) => controllers.includes(v1));
      return locateCgroup(own ? v1 : v2, memberships, mounts ?? [])?.directories ?? [];
    }
    function number(path: string): number {
      return parseInt(files.valueNow(path) ?? "");
    }
    this.#cpuFiles = levels("cpu").filter((level) =>
      ["cpu.max", "cpu.cfs_quota_us"].some((name) => number(`${level}/${name}`) > 0)
    )
      .map((level) => `${level}/cpu.stat`);
    this.#memoryFiles = levels("memory").filter((level) =>
      ["memory.max", "memory.high", "memory.limit_in_bytes", "memory.memsw.limit_in_bytes"].some((name) =>
        number(`${level}/${name}`) < (memory.total ?? 0) * NO_LIMIT_SHARE
      )
    ).flatMap((level) => MEMORY_HITS.map((name) => `${level}/${name}`).filter((path) => files.exists(path)));
    this.#ioLimits = levels("blkio", "io").flatMap((level) => ioLimitsAt(files, level));
    this.look();
  }

  /** The figures since the last call, or between two readings. */
  look(before?: Reading, after?: Reading, seconds = 1): Partial<Sample> {
    const throttled = this.#cpuFiles.map((path) => {
      const text = this.files.valueNow(path), periods = this.#grown(path, text, /^nr_periods (\d+)/gm);
      return ratio(this.#grown(path, text, /^nr_throttled (\d+)/gm), periods, 100);
    });
    const hits = this.#memoryFiles.map((path) =>
      this.#grown(path, this.files.valueNow(path), /^(?:high |max )?(\d+)$/gm)
    );
    const loads = this.#ioLimits.map(({ device, key, most }) => {
      const [was, is] = [before, after].map((reading) =>
        amountOf(reading?.disks?.find((disk) => disk.device_number === device), key)
      );
      return ratio(growth(was, is), most * seconds, 100);
    });
    // Far more than the limit is other cgroups' I/O.
    const load = extremes(loads.filter((percent) => (percent ?? 0) < 150)).max;
    return withoutNil({
      cpu_limit_percent: extremes(throttled).max,
      memory_limit_hits: sumKnown(hits),
      io_limit_percent: load,
    });
  }

  #grown(path: string, text: string | undefined, pattern: RegExp): number | null {
    const key = `${path} ${pattern}`,
      count = sumKnown(Array.from(text?.matchAll(pattern) ?? [], ([, digits]) => Number(digits))) ?? 0;
    const grown = growth(this.#counts.get(key), count);
    this.#counts.set(key, count);
    return grown;
  }
}

function amountOf(disk: Disk | undefined, key: IoLimit["key"]): number | null {
  const amount = toNumber(
    {
      rbps: disk?.sectors_read,
      wbps: disk?.sectors_written,
      riops: disk?.reads_completed,
      wiops: disk?.writes_completed,
    }[key],
  );
  return amount && key.endsWith("bps") ? amount * SECTOR_BYTES : amount;
}

function ioLimitsAt(files: KernelFiles, level: string): IoLimit[] {
  const lines = [
    ...files.valueNow(`${level}/io.max`)?.split("\n") ?? [],
    ...Object.entries(V1_LIMITS).flatMap(([key, name]) =>
      files.valueNow(`${level}/blkio.throttle.${name}_device`)?.split("\n").map((line) =>
        line.replace(" ", ` ${key}=`)
      ) ?? []
    ),
  ];
  return lines.flatMap((line) =>
    Array.from(
      line.matchAll(/([rw](?:bps|iops))=(\d+)/g),
      ([, key, most]) => ({ device: line.split(" ")[0], key: key as IoLimit["key"], most: Number(most) }),
    )
  );
}
