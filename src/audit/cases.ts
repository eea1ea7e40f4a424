// Puts together what is known of each host: its counters, its samples, and what its processes did on each file system.
import { seenPlacesIn } from "../activity/data_files.ts";
import type { SeenPlaces } from "../activity/evidence.ts";
import type { SampleHistory } from "../activity/sample_history.ts";
import type { Compared } from "../activity/totals.ts";
import type { Evidence, HostActivity } from "../activity/types.ts";
import type { PlaceIo, Sample, Workload } from "../model/records.generated.ts";
import { sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { beyond, type HostCase } from "./bounds.ts";
import { mainPlace } from "./data_places.ts";
import { placeEvidence } from "./places.ts";

export function casesOf(
  compared: readonly Compared[],
  workloads: readonly Workload[] | null | undefined,
  history: SampleHistory | undefined,
): HostCase[] {
  const byHost = new Map(workloads?.map((workload) => [workload.host, workload]));
  return compared.map((host) => {
    const { hostname } = host.activity;
    return caseOf(host, byHost.get(hostname), history?.of(hostname) ?? []);
  });
}

export function caseOf(host: Compared, workload: Workload | undefined, samples: readonly Sample[]): HostCase {
  if (!workload) return { ...host, samples };
  const messages = messagesTo(host.activity);
  if (!workload.evidence) {
    const places = workload.places.map((place) =>
      fromRelease110(place, workload.has_sockets ? messages : 0, host.activity.evidence.read)
    );
    return { ...host, samples, workload: { ...workload, places } };
  }
  // Without its samples a run has lost the order of its reads, but its places were worked out while it had that.
  if (samples.length === 0 && workload.places.length > 0) return { ...host, samples, workload };
  const placed = placeEvidence(workload.evidence, samples, messages);
  return { ...host, samples: placed.samples, workload: { ...workload, places: placed.places } };
}

/** Where a host's processes kept their data, which decides whose counters are compared. */
export function seenPlacesOf({ evidence, places }: Workload): SeenPlaces {
  if (evidence) return seenPlacesIn(evidence);
  return { read: mainPlace(places, "read")?.dir ?? undefined, write: mainPlace(places, "write")?.dir ?? undefined };
}

/** What all links received, loopback too, less the data of a network file system. */
function messagesTo({ network, evidence: { read } }: HostActivity): number {
  return beyond(sumOf(network, "rx_bytes"), read.basis === "device" ? 0 : read.bytes ?? 0);
}

/** Release 1.1.0 saved figures and no evidence. Some of what it took for asked was in doubt by its own account. */
function fromRelease110(place: PlaceIo, messages: number, counters: Evidence): PlaceIo {
  const { asked_bytes, fetched_bytes, unseen_bytes, unfetched_bytes } = place;
  const mayHoldMessages = !place.is_counted && !counters.is_in_memory && !known(counters.asked_bytes);
  const excuses = (place.beside_bytes ?? 0) + (mayHoldMessages ? messages : 0);
  const inDoubt = Math.min(excuses, beyond(asked_bytes, fetched_bytes));
  const trailing = place.trailing_bytes ?? 0;
  const ofData = Math.min(fetched_bytes - unseen_bytes, counters.bytes ?? Infinity);
  const hasWaste = ofData - (asked_bytes - trailing) > (place.lead_bytes ?? 0);
  return {
    ...place,
    asked_bytes: asked_bytes - inDoubt,
    doubtful_bytes: place.doubtful_bytes + inDoubt,
    unfetched_bytes: beyond(unfetched_bytes, inDoubt) + (hasWaste ? trailing : 0),
    lead_bytes: (place.lead_bytes ?? 0) + (place.large_call_bytes ?? 0),
  };
}
