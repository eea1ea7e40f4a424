import { factTests } from "../../tests/support/facts.ts";

const NUMA = { numa: [{ id: 0, cpus: "0-3", memory_bytes: 8 }, { id: 1, cpus: "", memory_bytes: 4 }] };

factTests("numa.count", [["a GPU's memory is no node", NUMA, 1]]);
factTests("memory.without_cpus", [["that node's memory", NUMA, 4]]);

factTests("memory.faults", [
  ["pages that the kernel has retired", { meminfo: { HardwareCorrupted: 8 } }, ["8.0 KiB taken out of use"]],
  ["none of those", { meminfo: { HardwareCorrupted: 0 } }, []],
  ["unknown where neither is counted", {}, undefined],
]);

const HUGE_PAGES = { huge_pages: { transparent: "always", transparent_defrag: "defer" } };

factTests("huge_pages.transparent", [["as recorded", HUGE_PAGES, "always"]]);
factTests("huge_pages.transparent_defrag", [["as recorded", HUGE_PAGES, "defer"]]);
