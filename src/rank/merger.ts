import { byHostOrder, totalsOf } from "../facts/cluster_digest.ts";
import { digestOf, type HostDigest } from "../facts/host_digest.ts";
import { encodeJson } from "../json/encode.ts";
import { machineKey } from "../model/host_names.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { ClusterHeader, Host, RankFile } from "../model/records.generated.ts";
import type { Gathered } from "../store/gathered.ts";
import { Spool, type Ticket } from "../store/spool.ts";

interface Machine {
  hostname: string;
  ranks: Set<number>;
  /** Absent while only ranks that left the collecting to another have reported. */
  record?: { digest: HostDigest; ticket: Ticket; preference: number };
}

/** Folds ranks into machines as they arrive. */
export class Merger {
  readonly #machines = new Map<string, Machine>();
  readonly #spool = new Spool();

  addRank({ rank, host, same_host_as }: RankFile, hostMembers?: string): void {
    if (host) this.addHost(host, rank, rank, hostMembers);
    else if (same_host_as) this.#machine(same_host_as.hostname, same_host_as.boot_id).ranks.add(rank);
  }

  /** Of several records of one machine, the one with the lowest `preference` that is no failure is kept. */
  addHost(host: Host, rank?: number, preference = rank ?? 0, members?: string): void {
    const machine = this.#machine(host.hostname, host.system.boot_id);
    if (rank !== undefined) machine.ranks.add(rank);
    if ("collection" in host.errors) preference = Infinity;
    if (machine.record && machine.record.preference <= preference) return;
    // A machine's ranks are known only at the end, and are put in front then.
    const ticket = this.#spool.add(members ?? encodeJson({ ...host, hostname: undefined, ranks: undefined }).slice(1));
    machine.record = { digest: digestOf(host), ticket, preference };
  }

  /** Completes the header with the totals. The result owns the spool. */
  finish(header: ClusterHeader): Gathered {
    const machines = [...this.#machines.values()], spool = this.#spool;
    const described = machines.flatMap(({ record, ranks }) => record ? [{ ...record, ranks }] : [])
      .sort((a, b) => byHostOrder(a.digest, b.digest));
    const silent = machines.filter(({ record }) => !record).map(({ hostname }) => hostname);
    const cause = "some of its ranks reported, but not the one that collected it";
    const hosts = described.map(({ digest }) => digest);
    return {
      cluster: {
        hosts,
        header: {
          ...header,
          ...totalsOf(hosts),
          missing_hosts: [...header.missing_hosts, ...silent].sort(naturalCompare),
          problems: silent.length > 0 ? [...header.problems ?? [], { hosts: silent, cause }] : header.problems,
        },
      },
      *encodedHosts(): Generator<string> {
        for (const { digest, ranks, ticket } of described) {
          const front = encodeJson({ hostname: digest.hostname, ranks: [...ranks].sort((a, b) => a - b) });
          yield `${front.slice(0, -1)},${spool.get(ticket)}`;
        }
      },
      [Symbol.dispose]: () => spool[Symbol.dispose](),
    };
  }

  #machine(hostname: string, bootId: string | null | undefined): Machine {
    const key = machineKey(hostname, bootId), machine = this.#machines.get(key) ?? { hostname, ranks: new Set() };
    this.#machines.set(key, machine);
    return machine;
  }
}

export const NO_SIZE = "the launcher did not say how many ranks there are; give --size";

export function missingRanks(size: number, arrived: { has(rank: number): boolean }): number[] {
  const missing: number[] = [];
  for (let rank = 0; rank < size; rank++) if (!arrived.has(rank)) missing.push(rank);
  return missing;
}
