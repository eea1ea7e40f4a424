// Format: https://man7.org/linux/man-pages/man5/proc_cpuinfo.5.html
import { unique } from "../util/collections.ts";
import { nameArmPart } from "./arm_parts.ts";
import { fields, malformed } from "./text.ts";

/** What /proc/cpuinfo says, on any architecture. */
export interface CpuInfo {
  processors: number;
  cores: number | null;
  sockets: number | null;
  model: string | null;
  vendor: string | null;
  architecture: string | null;
  flags: string[] | null;
  microcode: string | null;
  frequencyMhz: number | null;
}

/** The lines of one processor, or those before the first. Keys are in lower case but for old ARM's `Processor`. */
type Entry = Map<string, string>;

export function parseCpuinfo(text: string): CpuInfo {
  const entries = splitEntries(text);
  function first(...keys: string[]): string | null {
    for (const key of keys) for (const entry of entries) if (entry.get(key)) return entry.get(key) ?? null;
    return null;
  }
  const isS390 = first("vendor_id") === "IBM/S390";
  const stated = Number(first("# processors", "ncpus active"));
  const processors = Number.isSafeInteger(stated) && stated > 0
    ? stated
    : entries.length - 1 || (first("Processor") ? 1 : 0);
  if (processors === 0) throw malformed('a "processor" line', text.trim());

  const arm = entries.filter((entry) => entry.has("cpu part"))
    .map((entry) => nameArmPart(entry.get("cpu implementer") ?? "unknown", entry.get("cpu part") ?? ""));
  const models = arm.length > 0
    ? arm.map(({ model }) => model)
    : isS390
    ? [`IBM/S390 ${first("machine") ?? /machine = (\w+)/.exec(text)?.[1] ?? ""}`]
    : modelsOf(entries);
  const flags = first("flags", "features", "isa");
  const architecture = guessArchitecture(first);
  const frequency = parseFloat(first("cpu mhz", "cpu mhz dynamic", "clock") ?? "");
  const hidesThreads = architecture?.startsWith("ppc") || (isS390 && Number(first("max thread id")) > 0);
  const topology = isS390 ? mainframeTopologyOf(text) : topologyOf(entries.slice(1));
  return {
    processors,
    cores: topology?.cores ?? (hidesThreads ? null : processors),
    sockets: topology?.sockets ?? null,
    model: unique(unique(models).map((model) => fields(model).join(" "))).join(" + ") || null,
    vendor: first("vendor_id") ?? arm[0]?.vendor ?? null,
    architecture,
    flags: flags ? fields(flags) : null,
    microcode: first("microcode"),
    frequencyMhz: frequency > 0 && frequency < 1e6 ? frequency : null,
  };
}

/** Splits at `processor : N`, as blank lines also set off headers and trailers that describe no CPU. */
function splitEntries(text: string): Entry[] {
  const entries: Entry[] = [new Map()];
  for (const line of text.split("\n")) {
    const colon = line.indexOf(":");
    if (colon < 0) continue;
    const name = line.slice(0, colon).trim(), value = line.slice(colon + 1).trim();
    const key = name === "Processor" ? name : name.toLowerCase();
    if ((key === "processor" && /^\d+$/.test(value)) || /^processor \d+$/.test(key)) entries.push(new Map());
    const entry = entries[entries.length - 1];
    if (!entry.has(key)) entry.set(key, value);
  }
  return entries;
}

function modelsOf(entries: Entry[]): string[] {
  for (const key of ["model name", "cpu model", "cpu", "uarch", "Processor", "family", "isa"]) {
    const models = entries.flatMap((entry) => entry.get(key) || []);
    if (models.length > 0) return models;
  }
  return [];
}

function topologyOf(processors: Entry[]): { cores: number | null; sockets: number } | undefined {
  const sockets = processors.map((entry) => entry.get("physical id") ?? entry.get("package"));
  const cores = processors.map((entry) => entry.get("core id") ?? entry.get("core"));
  if (processors.length === 0 || sockets.includes(undefined)) return undefined;
  return {
    cores: cores.includes(undefined) ? null : new Set(cores.map((core, index) => `${sockets[index]} ${core}`)).size,
    sockets: new Set(sockets).size,
  };
}

/** s390 describes its CPUs in blocks after the list of them. The ids of its sockets are not those of real ones. */
function mainframeTopologyOf(text: string): { cores: number; sockets: null } | undefined {
  const cores = text.split(/^cpu number/m).slice(1).map((block) =>
    block.match(/^(?:physical|core|book|drawer) id.*/gm)?.join()
  );
  return cores.length > 0 && cores.every((ids) => ids?.includes("core id"))
    ? { cores: new Set(cores).size, sockets: null }
    : undefined;
}

function guessArchitecture(first: (...keys: string[]) => string | null): string | null {
  const isa = first("isa") ?? "";
  if (first("vendor_id") === "IBM/S390") return "s390x";
  if (/^rv(32|64)/.test(isa)) return `riscv${isa.slice(2, 4)}`;
  if (/loongarch/i.test(isa) || /^Loongson-64/.test(first("cpu family") ?? "")) return "loongarch64";
  if (first("cpu implementer", "cpu part")) {
    // ARM11 cores claim level 7.
    const level = /\(v(\d)l\)/.exec(first("model name", "Processor") ?? "")?.[1] ?? first("cpu architecture") ?? "";
    return /^[5-7]/.test(level) ? `armv${level[0]}l` : "aarch64";
  }
  // The byte order does not show here; Linux on POWER8 and later is little-endian in practice.
  if (/^POWER(?:[89]|1\d)/i.test(first("cpu") ?? "")) return "ppc64le";
  if (/^(?:POWER|PPC970|Cell|PA6T|e[56]500)/i.test(first("cpu") ?? "")) return "ppc64";
  if (first("timebase")) return "ppc";
  if (first("ncpus active")) return "sparc64";
  if (!/^(?:Genuine|Authentic|Hygon|Centaur|Shanghai)/.test(first("vendor_id") ?? "") && !first("flags")) return null;
  const flags = fields(first("flags") ?? "");
  // A real list without long mode is a 32-bit CPU; a short one is an excerpt.
  return flags.includes("lm") || flags.length < 10 ? "x86_64" : "i686";
}
