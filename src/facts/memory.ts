import { type Fact, fact, TUNING } from "./fact.ts";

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
});

export const MEMORY_FACTS: Fact[] = [
  memoryTotal,
  fact({
    name: "swap.total_bytes",
    about: "Swap space",
    unit: "bytes",
    of: ({ swap }) => swap?.total_bytes,
    compare: "never",
  }),
  hugePageCount,
  fact({
    name: "huge_pages.page_bytes",
    about: "The default size of a huge page",
    unit: "bytes",
    of: ({ huge_pages }) => huge_pages?.page_bytes,
    compare: "equal",
    ...TUNING,
  }),
  fact({
    name: "huge_pages.transparent",
    about: "When transparent huge pages are used",
    of: ({ huge_pages }) => huge_pages?.transparent,
    compare: "equal",
    ...TUNING,
  }),
  fact({
    name: "huge_pages.transparent_defrag",
    about: "When memory is compacted to make transparent huge pages",
    of: ({ huge_pages }) => huge_pages?.transparent_defrag,
    compare: "equal",
    ...TUNING,
  }),
];
