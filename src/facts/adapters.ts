// Network cards and RDMA adapters, as hardware.
import { describePci, distinctPorts } from "../model/device_kinds.ts";
import type { Host } from "../model/records.generated.ts";
import { type Fact, fact, type HostFacts, itemsOf } from "./fact.ts";
import { lastingLinks } from "./lasting_links.ts";
import { isAlikeIn } from "./likeness.ts";

const COUNT_THEM = {
  compare: "equal",
  rule: "hardware",
  remedy: "Check that each card is seated and its driver loaded.",
} as const;

/** Amazon's network plugin attaches more of these as pods need addresses. */
const CLOUD_CARD = "ena";

const lastingCards = fact({
  name: "nic.drivers",
  since: "1.2.0",
  about: "The drivers of the interfaces that are hardware, with a cloud's cards counted as one",
  of(host: Host): string[] | undefined {
    const drivers = lastingLinks(host).flatMap(({ kind, driver }) => kind === "physical" && driver || []);
    const kept = drivers.filter((driver, at) => driver !== CLOUD_CARD || drivers.indexOf(driver) === at);
    return kept.length > 0 ? kept : undefined;
  },
  inChanges: "never",
  compare: "never",
});

function differsOnlyInCloudCards(own: HostFacts, usual: HostFacts): boolean {
  return itemsOf(own, lastingCards).some(({ value }) => value === CLOUD_CARD) && isAlikeIn(lastingCards, own, usual);
}

export const cardModels = fact({
  name: "nic.models",
  about: "The PCI functions of network cards, by driver and PCI id",
  of: ({ pci }) =>
    pci?.filter(({ role }) => role === "card").flatMap((group) => group.addresses.map(() => describePci(group))),
  ...COUNT_THEM,
  isHarmless: differsOnlyInCloudCards,
});

export const cardCount = fact({
  name: "nic.count",
  about: "Network interfaces that are hardware, whether up or not",
  of(host: Host): number | null {
    const cards = lastingLinks(host).filter(({ kind, driver }) => kind === "physical" && driver);
    return host.network?.some(({ driver }) => driver) ? cards.length : null;
  },
  tolerance: 0,
  ...COUNT_THEM,
  explainedBy: [cardModels],
  isHarmless: differsOnlyInCloudCards,
});

export const rdmaPorts = fact({
  name: "rdma.ports",
  about: "How many RDMA ports there are, whether active or not",
  of: ({ infiniband }) => infiniband && [...distinctPorts(infiniband)].length,
  tolerance: 0,
  ...COUNT_THEM,
  explainedBy: [cardCount],
});

export const ADAPTER_FACTS: Fact[] = [
  lastingCards,
  cardModels,
  cardCount,
  rdmaPorts,
  fact({
    name: "rdma.link_layer",
    about: "Whether each RDMA port runs InfiniBand or Ethernet",
    of: ({ infiniband }) => infiniband?.map(({ link_layer }) => link_layer),
    compare: "as-a-set",
    rule: "hardware",
    remedy: "Set each port to the link type that the other hosts' ports have.",
    explainedBy: [rdmaPorts],
  }),
  fact({
    name: "rdma.boards",
    about: "The exact model of each RDMA port's adapter",
    of: ({ infiniband }) => infiniband?.map(({ board }) => board),
    compare: "as-a-set",
    rule: "hardware",
    remedy: "Use adapters of one model, or tell a rules file to ignore this fact.",
    explainedBy: [cardModels],
  }),
  fact({
    name: "rdma.firmware",
    about: "The firmware of RDMA adapters, compared within one model",
    of: ({ infiniband }) =>
      infiniband?.map(({ board, driver, firmware }) => ({ kind: board ?? driver ?? undefined, value: firmware })),
    compare: "as-a-set",
    rule: "firmware",
    remedy: "Bring every adapter of this model to the same firmware.",
  }),
];
