import { FactReader } from "../facts/catalogue.ts";
import type { FactRule } from "../facts/fact.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { describeHosts, naturalCompare } from "../model/host_ranges.ts";
import type { Host } from "../model/records.generated.ts";
import { InputError } from "../util/errors.ts";
import { changesBetween, type Configuration, FACTS_FOR_CHANGES } from "./changes.ts";
import { diffHost, orderOf } from "./diff_host.ts";
import type { SeenPlaces } from "./evidence.ts";
import { type Reading, readingOf } from "./reading.ts";
import { sampleOf } from "./samples.ts";
import { type Compared, totalActivity } from "./totals.ts";
import type { Activity, Change } from "./types.ts";

interface Side {
  reading: Reading;
  configuration: Configuration;
}

export interface PairDifference extends Omit<Activity, "findings" | "bottlenecks"> {
  compared: Compared[];
}

/** Compares two snapshots a host at a time, so that the later one need never be in memory whole. */
export class Comparison {
  readonly #earlier = new Map<string, Side[]>();
  /** Later hosts whose boot matches no earlier one of their name. Namesakes may still claim those. */
  readonly #unmatched: Side[] = [];
  readonly #compared: Compared[] = [];
  readonly #changes: Change[] = [];
  /** What counts as a change after a reboot depends on the rules, which are known only at the end. */
  readonly #rebooted: [hostname: string, before: Configuration, after: Configuration][] = [];
  readonly #backward: string[] = [];
  readonly #furtherFacts = new FactReader(FACTS_FOR_CHANGES);

  /** `seenPlaces` says where a run's processes were seen to keep their data, by host. */
  constructor(
    readonly seenPlaces: ReadonlyMap<string, SeenPlaces> = new Map(),
    readonly commandSeconds?: number | null,
  ) {}

  addEarlier(host: Host, digest: HostDigest): void {
    this.#earlier.set(host.hostname, [...this.#earlier.get(host.hostname) ?? [], this.#sideOf(host, digest)]);
  }

  /** Call after every earlier host has been added. */
  addLater(host: Host, digest: HostDigest): void {
    const later = this.#sideOf(host, digest);
    const namesakes = this.#earlier.get(host.hostname) ?? [];
    const index = namesakes.findIndex(({ reading }) => (reading.bootId ?? null) === digest.bootId);
    if (index < 0) this.#unmatched.push(later);
    else this.#compare(namesakes.splice(index, 1)[0], later);
  }

  /** Throws if the snapshots are in the wrong order. */
  finish(thresholdOf: (rule: FactRule) => number): PairDifference {
    const appeared: string[] = [];
    for (const later of this.#unmatched.splice(0)) {
      const earlier = this.#earlier.get(later.reading.hostname)?.shift();
      if (earlier) this.#compare(earlier, later);
      else appeared.push(later.reading.hostname);
    }
    if (this.#backward.length > 0 && this.#backward.length * 2 >= this.#compared.length) {
      throw new InputError(
        `the snapshots are in the wrong order: the second is the earlier one on ${describeHosts(this.#backward)}. ` +
          "Swap them: BEFORE comes first.",
      );
    }
    const disappeared = [...this.#earlier.values()].flat().map(({ reading }) => reading.hostname);
    const compared = this.#compared.sort((a, b) => naturalCompare(a.activity.hostname, b.activity.hostname));
    return {
      compared,
      hosts: compared.map(({ activity }) => activity),
      totals: totalActivity(compared, appeared.length + disappeared.length === 0),
      changes: [
        ...this.#changes,
        ...this.#rebooted.flatMap((pair) => changesBetween(...pair, thresholdOf)),
        ...appeared.map((hostname) => ({ hostname, parameter: "host", before: null, after: "present" })),
        ...disappeared.map((hostname) => ({ hostname, parameter: "host", before: "present", after: null })),
      ].sort((a, b) => naturalCompare(a.hostname, b.hostname)),
      appeared_hosts: appeared.sort(naturalCompare),
      disappeared_hosts: disappeared.sort(naturalCompare),
    };
  }

  #sideOf(host: Host, digest: HostDigest): Side {
    const configuration = { listed: digest.facts, further: this.#furtherFacts.read(host) };
    return { reading: readingFor(host, digest), configuration };
  }

  #compare(earlier: Side, later: Side): void {
    const { hostname, bootId } = later.reading;
    if (orderOf(earlier.reading, later.reading) === "backward") this.#backward.push(hostname);
    const seen = this.seenPlaces.get(hostname),
      activity = diffHost(earlier.reading, later.reading, seen, this.commandSeconds);
    const between = this.commandSeconds ? diffHost(earlier.reading, later.reading, seen) : activity;
    const [was, is] = [earlier.reading.dataDir, later.reading.dataDir];
    const dataDir = (is?.status === "absent" && was ? was : is) ?? undefined;
    this.#compared.push({
      activity,
      bootId: bootId ?? null,
      whole: sampleOf(earlier.reading, later.reading, between, between.elapsed_seconds ?? 0),
      dataDir,
      dirtyBytes: [earlier.reading.dirtyBytes, later.reading.dirtyBytes],
    });
    if (activity.rebooted) this.#rebooted.push([hostname, earlier.configuration, later.configuration]);
    else this.#changes.push(...changesBetween(hostname, earlier.configuration, later.configuration));
  }
}

/** The devices behind the recorded data directory say nothing about one on another mount. */
function readingFor(host: Host, { dataDir }: HostDigest): Reading {
  const isElsewhere = dataDir?.isInferred && dataDir.mount_point !== host.data_dir?.mount_point;
  return readingOf(isElsewhere ? { ...host, data_dir: undefined } : host);
}
