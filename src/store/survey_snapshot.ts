import { known } from "../model/counter.ts";
import { ParseError } from "../model/errors.ts";
import { factsOf, type HostFacts } from "../model/facts.ts";
import { MAX_HOSTS } from "../model/host_ranges.ts";
import { encodeJson } from "../model/json.ts";
import type { Listener } from "../model/listener.ts";
import type { ClusterHeader, Contradiction, Host } from "../model/records.ts";
import { byHostOrder, machineKey, type Survey, TOTAL_KEYS, type Totals, totalsOf } from "../model/survey.ts";
import type { Gathered } from "./gathered.ts";
import type { Snapshot } from "./snapshots.ts";
import { Spool, type Ticket } from "./spool.ts";

export interface SurveyOptions {
  dataDir?: string | null;
  listener?: Listener;
  signal?: AbortSignal;
  onHost?(host: Host, facts: HostFacts): void;
}

/** Without boot ids, namesakes that booted further apart than this are different machines. */
const SAME_BOOT_SECONDS = 300;

/** Reads a snapshot a host at a time. Each machine counts once, and the totals are recomputed. */
export function surveySnapshot(snapshot: Snapshot, { dataDir, listener, signal, onHost }: SurveyOptions = {}): Survey {
  const hosts: HostFacts[] = [], seen = new Map<string, HostFacts[]>(), repeated = new Set<string>();
  let listed = 0;
  const stored = snapshot.read((host) => {
    signal?.throwIfAborted();
    if (++listed > MAX_HOSTS) throw new ParseError(`it has more than the limit of ${MAX_HOSTS} hosts`);
    const facts = factsOf(host, dataDir), key = machineKey(facts.hostname, facts.bootId);
    const namesakes = seen.get(key) ?? [];
    if (namesakes.some((other) => isSameBoot(other, facts))) return void repeated.add(facts.hostname);
    seen.set(key, [...namesakes, facts]);
    hosts.push(facts);
    onHost?.(host, facts);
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

function isSameBoot(a: HostFacts, b: HostFacts): boolean {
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

/** Keeps the hosts that a survey passes, so that they can be written in its order. */
export class HostKeeper {
  readonly #spool = new Spool();
  readonly #tickets = new Map<HostFacts, Ticket>();

  keep(host: Host, facts: HostFacts): void {
    this.#tickets.set(facts, this.#spool.add(encodeJson(host)));
  }

  gather(survey: Survey): Gathered {
    return {
      survey,
      encodedHosts: () => survey.hosts.values().map((facts) => this.#spool.get(this.#tickets.get(facts) ?? "")),
      [Symbol.dispose]: () => this.#spool[Symbol.dispose](),
    };
  }
}
