import { foldNumbers } from "../model/host_ranges.ts";
import { meminfoBytes } from "../model/memory.ts";
import type { Counter, HugePages, NumaNode, Pressure } from "../model/records.generated.ts";
import { parseMeminfo } from "../procfs/meminfo.ts";
import { parsePressure } from "../procfs/pressure.ts";
import { parseChoice, parseCpuList, parseCpuMask } from "../procfs/sysfs.ts";
import { integer, type OnBadLine } from "../procfs/text.ts";
import { sumKnown } from "../util/collections.ts";
import { toNumber } from "../util/counter.ts";
import { NotSupportedError } from "../util/errors.ts";
import { ignoreFault, type KernelFiles } from "./kernel_files.ts";

type Lines = Record<string, Counter> | undefined;

export function readHugePages(files: KernelFiles, meminfo: Lines): HugePages {
  function pages(line: string): number | null {
    return typeof meminfo?.[line] === "bigint" ? null : toNumber(meminfo?.[line]);
  }
  return {
    total_pages: pages("HugePages_Total"),
    free_pages: pages("HugePages_Free"),
    page_bytes: meminfoBytes(meminfo, "Hugepagesize"),
    transparent_bytes: meminfoBytes(meminfo, "AnonHugePages"),
    transparent: files.valueNow("/sys/kernel/mm/transparent_hugepage/enabled", parseChoice) ?? null,
    transparent_defrag: files.valueNow("/sys/kernel/mm/transparent_hugepage/defrag", parseChoice) ?? null,
  };
}

export function readNuma(files: KernelFiles): NumaNode[] {
  const nodes = "/sys/devices/system/node";
  return files.list(nodes).filter((name) => /^node\d{1,5}$/.test(name)).map((name) => {
    const meminfo = files.valueNow(`${nodes}/${name}/meminfo`, parseMeminfo);
    const cpus = files.valueNow(`${nodes}/${name}/cpulist`, parseCpuList) ??
      files.valueNow(`${nodes}/${name}/cpumap`, parseCpuMask);
    return {
      id: Number(name.slice(4)),
      memory_bytes: meminfoBytes(meminfo, "MemTotal"),
      free_bytes: meminfoBytes(meminfo, "MemFree"),
      cpus: cpus ? foldNumbers(cpus).join(",") : files.exists(`${nodes}/${name}/cpulist`) ? "" : null,
    };
  }).sort((a, b) => a.id - b.id);
}

export async function readPressure(files: KernelFiles, onBadLine?: OnBadLine): Promise<Record<string, Pressure>> {
  const resources = files.list("/proc/pressure").sort();
  const stalls = await Promise.all(
    resources.map((resource) =>
      files.parse(`/proc/pressure/${resource}`, parsePressure, onBadLine).catch((error) => {
        ignoreFault(error);
        if (!(error instanceof NotSupportedError)) onBadLine?.(error.message);
      })
    ),
  );
  const found = resources.flatMap((resource, index) => stalls[index] ? [[resource, stalls[index]] as const] : []);
  if (found.length === 0) throw new NotSupportedError("/proc/pressure: turned off; boot with psi=1 to have it");
  return Object.fromEntries(found);
}

/** Undefined without an EDAC driver, which says nothing of errors. */
export function readMemoryErrors(files: KernelFiles): number | undefined {
  const top = "/sys/devices/system/edac/mc",
    controllers = files.exists(top) ? files.names(top).filter((name) => /^mc\d+$/.test(name)) : [];
  return sumKnown(
    controllers.map((name) => files.valueNow(`${top}/${name}/ue_count`, (text) => integer(text, "a count"))),
  ) ?? undefined;
}
