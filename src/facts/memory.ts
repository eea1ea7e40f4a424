import { meminfoBytes } from "../model/memory.ts";
import type { Host, NumaNode } from "../model/records.generated.ts";
import { sumKnown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { formatBytes } from "../util/units.ts";
import { type Fact, fact, FAULTS, TUNING } from "./fact.ts";

export const memoryTotal = fact({
  name: "memory.total",
  about: "Memory that the kernel can use",
  unit: "bytes",
  of: ({ memory }) => memory.total || null,
  compare: "equal",
  // Like machines differ by a few megabytes that the firmware keeps. The rule has its own, wider threshold.
  tolerance: 1,
  rule: "memory-spread",
  remedy: "Use hosts with equal memory, and check the odd ones for failed modules.",
});

export const hugePageCount = fact({
  name: "huge_pages.total_pages",
  about: "Huge pages that are set aside",
  of: ({ huge_pages }) => huge_pages?.total_pages,
  compare: "equal",
  ...TUNING,
  setBy: /^hugepages/,
});

/** The others hold a GPU's memory, or CXL's. */
function nodesWithCpus({ numa }: Host): NumaNode[] | undefined {
  return numa?.filter(({ cpus }) => cpus !== "");
}

export const memoryWithoutCpus = fact({
  name: "memory.without_cpus",
  about: "The part of the memory that is in NUMA nodes without CPUs, as a GPU's or CXL's is",
  unit: "bytes",
  of: ({ numa }) => sumKnown((numa ?? []).filter(({ cpus }) => cpus === "").map((node) => node.memory_bytes)) || null,
  tolerance: 1,
  compare: "never",
});

export const numaCount = fact({
  name: "numa.count",
  about: "NUMA nodes that have CPUs",
  of: (host) => nodesWithCpus(host)?.length || null,
  compare: "equal",
  rule: "hardware",
  remedy: "Set the BIOS's NUMA mode (NPS or sub-NUMA clustering) the same way on every host.",
  setBy: /^numa=/,
});

export const MEMORY_FACTS: Fact[] = [
  memoryTotal,
  numaCount,
  fact({
    name: "numa.*.memory",
    about: "The memory of a NUMA node that has CPUs",
    unit: "bytes",
    of: (host) => nodesWithCpus(host)?.map(({ id, memory_bytes }) => ({ name: `node${id}`, value: memory_bytes })),
    compare: "equal",
    tolerance: 3,
    rule: "hardware",
    remedy: "Look for a memory module that has failed or sits in another slot.",
    explainedBy: [memoryTotal, numaCount],
    setBy: /^(?:mem|crashkernel)=/,
  }),
  memoryWithoutCpus,
  fact({
    name: "memory.faults",
    about: "Memory errors that could not be corrected",
    of({ memory: { uncorrected_errors }, meminfo }: Host): string[] | undefined {
      const corrupted = meminfoBytes(meminfo, "HardwareCorrupted");
      if (!known(uncorrected_errors) && !known(corrupted)) return undefined;
      return [
        ...uncorrected_errors ? [counted(uncorrected_errors, "uncorrected error")] : [],
        ...corrupted ? [`${formatBytes(corrupted)} taken out of use`] : [],
      ];
    },
    ...FAULTS,
    remedy: "Find the module in the kernel's log or the management controller's, and replace it.",
  }),
  fact({
    name: "swap.total_bytes",
    about: "Swap space",
    unit: "bytes",
    of: ({ swap }) => swap?.total_bytes,
    compare: "equal",
    tolerance: "threshold",
    ...TUNING,
    explainedBy: [memoryTotal],
  }),
  hugePageCount,
  fact({
    name: "huge_pages.page_bytes",
    about: "The default size of a huge page",
    unit: "bytes",
    of: ({ huge_pages }) => huge_pages?.page_bytes,
    compare: "equal",
    ...TUNING,
    setBy: /^default_hugepagesz=/,
  }),
  fact({
    name: "huge_pages.transparent",
    about: "When transparent huge pages are used",
    of: ({ huge_pages }) => huge_pages?.transparent,
    compare: "equal",
    ...TUNING,
    setBy: /^transparent_hugepage=/,
  }),
  fact({
    name: "huge_pages.transparent_defrag",
    about: "When memory is compacted to make transparent huge pages",
    of: ({ huge_pages }) => huge_pages?.transparent_defrag,
    compare: "equal",
    ...TUNING,
  }),
];
