import type { HostActivity } from "../../activity/types.ts";
import type { Examination } from "../../examine/examination.ts";
import type { HostDigest } from "../../facts/host_digest.ts";
import type { Host } from "../../model/records.generated.ts";
import { formatBytes, formatNumber } from "../../util/units.ts";
import { rulesByHost } from "../csv.ts";
import { groupHosts, mainTraits } from "../groups.ts";
import { hostSections } from "../host_sections.ts";
import type { HostTableData } from "./page_data.ts";

/** What the hosts' details may add to the page. */
const ROOM_CHARACTERS = 5_000_000;

/** Keeps each host's details for the page. What like hosts share is kept once. */
export class HostDetails {
  readonly lines = new Map<string, number>();
  readonly sections = new Map<string, number>();
  readonly byHost = new Map<HostDigest, number[]>();
  #size = 0;

  add(host: Host, digest: HostDigest): void {
    if (this.#size > ROOM_CHARACTERS) return;
    const sections = hostSections(host, false).map(({ title, headings = [], rows }) =>
      this.#indexIn(
        this.sections,
        [[title, ...headings], ...rows].map((cells) => this.#indexIn(this.lines, JSON.stringify(cells))).join(),
      )
    );
    this.byHost.set(digest, sections);
  }

  #indexIn(known: Map<string, number>, text: string): number {
    let index = known.get(text);
    if (index === undefined) {
      known.set(text, index = known.size);
      this.#size += text.length;
    }
    return index;
  }
}

type Measure = [
  heading: string,
  valueOf: (host: HostActivity) => number | null,
  format: (value: number | null) => string,
];

const MEASURES: Measure[] = [
  [">Disk read", (host) => host.totals.disk_read_bytes, formatBytes],
  [">Disk written", (host) => host.totals.disk_write_bytes, formatBytes],
  [">Received", (host) => host.totals.network_rx_bytes, formatBytes],
  [">CPU busy", (host) => host.cpu.busy_percent, (percent) => formatNumber(percent, 0, "%")],
];

export function hostTableData(
  { cluster: { hosts }, verification, activity }: Examination,
  details: HostDetails,
): HostTableData {
  const grouping = groupHosts(hosts, mainTraits(hosts)), rules = rulesByHost(verification.findings);
  // With a run's columns there is no room for what all hosts have in common, and the groups have said it.
  const traits = grouping.traits.map((trait, index) => ({ ...trait, usual: grouping.usual[index] }))
    .filter(({ sizeOf }, index) => sizeOf || grouping.differs[index] || !activity);
  const moved = new Map(activity?.hosts.map((host) => [host.hostname, host])), measures = activity ? MEASURES : [];
  return {
    headings: [
      "Host",
      ...traits.map(({ label, sizeOf }) => (sizeOf ? ">" : "") + label),
      ...measures.map(([heading]) => heading),
      "Findings",
    ],
    rows: hosts.map((host) => {
      const values = traits.map(({ valueOf }) => valueOf(host)), own = moved.get(host.hostname);
      const amounts = measures.map(([, valueOf]) => own ? valueOf(own) : null);
      return {
        cells: [
          host.hostname,
          ...values,
          ...measures.map(([, , format], index) => format(amounts[index])),
          [...rules.get(host.hostname) ?? []].join(", "),
        ],
        keys: [null, ...traits.map(({ sizeOf }) => sizeOf?.(host) ?? null), ...amounts],
        odd: traits.flatMap(({ usual }, index) => values[index] === usual ? [] : [index + 1]),
        details: details.byHost.get(host) ?? null,
      };
    }),
    sections: Array.from(details.sections.keys(), (key) => key.split(",").map(Number)),
    lines: Array.from(details.lines.keys(), (key) => JSON.parse(key)),
  };
}
