import { byHostOrder, type ClusterDigest, totalsOf } from "../facts/cluster_digest.ts";
import { digestOf, type HostDigest } from "../facts/host_digest.ts";
import { encodeJson } from "../json/encode.ts";
import { TOTAL_KEYS, type Totals } from "../model/header.ts";
import { machineKey } from "../model/host_names.ts";
import { MAX_HOSTS } from "../model/host_ranges.ts";
import type { ClusterHeader, Contradiction, DataDir, Host } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { ParseError } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import type { Gathered } from "./gathered.ts";
import type { Snapshot } from "./snapshots.ts";
import { Spool, type Ticket } from "./spool.ts";

export interface DigestOptions {
  dataDir?: string | null;
  /** Where a run kept its data, by host. */
  seenDirs?: ReadonlyMap<string, DataDir | undefined>;
  listener?: Listener;
  signal?: AbortSignal;
  onHost?(host: Host, digest: HostDigest): void;
}

/** Without boot ids, namesakes that booted further apart than this are different machines. */
const SAME_BOOT_SECONDS = 300;

/** Reads a snapshot a host at a time. Each machine counts once, and the totals are recomputed. */
export function digestSnapshot(
  snapshot: Snapshot,
  { dataDir, seenDirs, listener, signal, onHost }: DigestOptions = {},
): ClusterDigest {
  const hosts: HostDigest[] = [], seen = new Map<string, HostDigest[]>(), repeated = new Set<string>();
  let listed = 0;
  const stored = snapshot.read((host) => {
    signal?.throwIfAborted();
    if (++listed > MAX_HOSTS) throw new ParseError(`it has more than the limit of ${MAX_HOSTS} hosts`);
    const digest = digestOf(host, dataDir, seenDirs?.get(host.hostname));
    const key = machineKey(digest.hostname, digest.bootId);
    const namesakes = seen.get(key) ?? [];
    if (namesakes.some((other) => isSameBoot(other, digest))) return void repeated.add(digest.hostname);
    seen.set(key, [...namesakes, digest]);
    hosts.push(digest);
    onHost?.(host, digest);
    listener?.progress("hosts read", hosts.length, null);
  });
  if (stored.totals_only && hosts.length === 0) return { header: stored, hosts };
  const totals = totalsOf(hosts);
  const found = contradictionsOf(repeated.size > 0 ? { ...stored, num_hosts: listed } : stored, totals, [...repeated]);
  const contradictions = [...stored.contradictions ?? [], ...found];
  return {
    header: { ...stored, ...totals, contradictions: contradictions.length > 0 ? contradictions : undefined },
    hosts: hosts.sort(byHostOrder),
  };
}

function isSameBoot(a: HostDigest, b: HostDigest): boolean {
  const [first, second] = [a, b].map(({ clockSeconds, uptimeSeconds }) =>
    (clockSeconds ?? NaN) - (uptimeSeconds ?? NaN)
  );
  return known(a.bootId) || !(Math.abs(first - second) > SAME_BOOT_SECONDS);
}

function contradictionsOf(stored: ClusterHeader, totals: Totals, repeated: string[]): Contradiction[] {
  return TOTAL_KEYS.flatMap((key) => {
    const claimed = stored[key], computed = totals[key];
    // Declared memory is a fraction of bytes, rounded here for each host.
    const slack = key.endsWith("_bytes") ? totals.num_hosts ?? 0 : 0;
    if (!known(claimed) || Math.abs(claimed - (computed ?? 0)) <= slack) return [];
    return [{ key, stored: claimed, computed, hosts: repeated }];
  });
}

/** Keeps the hosts that a cluster passes, so that they can be written in its order. */
export class HostKeeper {
  readonly #spool = new Spool();
  readonly #tickets = new Map<HostDigest, Ticket>();

  keep(host: Host, digest: HostDigest): void {
    this.#tickets.set(digest, this.#spool.add(encodeJson(host)));
  }

  gather(cluster: ClusterDigest): Gathered {
    return {
      cluster,
      encodedHosts: () => cluster.hosts.values().map((digest) => this.#spool.get(this.#tickets.get(digest) ?? "")),
      [Symbol.dispose]: () => this.#spool[Symbol.dispose](),
    };
  }
}
