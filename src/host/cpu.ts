import { foldNumbers } from "../model/host_ranges.ts";
import type { Cpu } from "../model/records.generated.ts";
import type { CpuInfo } from "../procfs/cpuinfo.ts";
import { parsePidStatus } from "../procfs/pid_status.ts";
import { parseCpuList, parseCpuMask } from "../procfs/sysfs.ts";
import { integer } from "../procfs/text.ts";
import { unique } from "../util/collections.ts";
import type { KernelFiles } from "./kernel_files.ts";

const CPUS = "/sys/devices/system/cpu";

/** The processors, from sysfs where it has the answer and else from `info`. */
export async function readCpu(files: KernelFiles, info: CpuInfo | undefined): Promise<Cpu> {
  const { online, present } = listCpus(files);
  const architecture = files.valueNow("/proc/sys/kernel/arch") ?? (files.isLive ? Deno.build.arch : null) ??
    architectureOfRelease(files) ?? info?.architecture ?? null;
  const isOnline = new Set(online);
  const cpufreq = `${CPUS}/cpu${online[0] ?? 0}/cpufreq`, hasDriver = files.exists(cpufreq);
  const [current, min, max] = await Promise.all(
    (hasDriver ? ["scaling_cur_freq", "cpuinfo_min_freq", "cpuinfo_max_freq"] : [])
      .map((name) => files.value(`${cpufreq}/${name}`, (kHz) => integer(kHz, "kHz") / 1000 || null)),
  );
  return {
    num_cores: countCores(files, online) ?? info?.cores ?? null,
    num_logical_cores: online.length || (info?.processors ?? null),
    num_sockets: countSockets(files, online, architecture) ?? info?.sockets ?? null,
    num_present: present.length || null,
    num_cpuinfo_processors: info?.processors ?? null,
    offline: present.length ? foldNumbers(present.filter((id) => !isOnline.has(id))).join(",") : null,
    model: info?.model ?? null,
    vendor: info?.vendor ?? null,
    architecture,
    flags: info?.flags ?? null,
    microcode: info?.microcode ?? null,
    frequency_mhz: current ?? info?.frequencyMhz ?? null,
    min_frequency_mhz: min ?? null,
    max_frequency_mhz: max ?? null,
    frequency_driver: hasDriver ? files.valueNow(`${cpufreq}/scaling_driver`) : undefined,
    governor: hasDriver ? await readGovernors(files, online) : null,
    affinity: files.valueNow("/proc/self/status", parsePidStatus)?.cpusAllowed ?? null,
  };
}

function listCpus(files: KernelFiles): { online: number[]; present: number[] } {
  const present = files.valueNow(`${CPUS}/present`, parseCpuList) ??
    files.names(CPUS).filter((name) => /^cpu\d+$/.test(name)).map((name) => Number(name.slice(3))).sort((a, b) =>
      a - b
    );
  // A CPU that cannot be unplugged has no `online` file.
  const online = files.valueNow(`${CPUS}/online`, parseCpuList) ??
    present.filter((id) => files.valueNow(`${CPUS}/cpu${id}/online`) !== "0");
  return { online, present: present.length < online.length ? online : present };
}

function architectureOfRelease(files: KernelFiles): string | undefined {
  const release = files.valueNow("/proc/sys/kernel/osrelease") ?? files.valueNow("/proc/version")?.split(" ")[2];
  return /\.(x86_64|aarch64|ppc64le|ppc64|s390x|riscv64|loongarch64|i686)\b/.exec(release ?? "")?.[1];
}

/** The number of distinct sibling sets, reading one CPU of each; null if a CPU has none. */
function countSiblingSets(files: KernelFiles, online: number[], [name, newerName]: [string, string]): number | null {
  const seen = new Set<number>();
  let sets = 0;
  for (const id of online) {
    if (seen.has(id)) continue;
    const topology = `${CPUS}/cpu${id}/topology`;
    const siblings = files.valueNow(`${topology}/${name}_list`, parseCpuList) ??
      files.valueNow(`${topology}/${newerName}_list`, parseCpuList) ??
      files.valueNow(`${topology}/${name}`, parseCpuMask);
    if (!siblings) return null;
    for (const sibling of siblings) seen.add(sibling);
    sets++;
  }
  return sets || null;
}

/** Core ids repeat across dies and clusters, so thread siblings come first. */
function countCores(files: KernelFiles, online: number[]): number | null {
  const bySiblings = countSiblingSets(files, online, ["thread_siblings", "core_cpus"]);
  if (bySiblings) return bySiblings;
  const packages = topologyValues(files, online, "physical_package_id");
  const cores = topologyValues(files, online, "core_id");
  return packages && cores && new Set(cores.map((core, index) => `${packages[index]} ${core}`)).size;
}

function countSockets(files: KernelFiles, online: number[], architecture: string | null): number | null {
  const packages = topologyValues(files, online, "physical_package_id");
  if (packages && !packages.includes("-1")) return new Set(packages).size;
  // POWER and s390 partitions hide their packages, and their sibling sets are not sockets.
  if (/^(?:ppc|s390)/.test(architecture ?? "")) return null;
  return countSiblingSets(files, online, ["core_siblings", "package_cpus"]);
}

function topologyValues(files: KernelFiles, online: number[], name: string): string[] | null {
  const values = online.flatMap((id) => files.valueNow(`${CPUS}/cpu${id}/topology/${name}`) ?? []);
  return values.length > 0 && values.length === online.length ? values : null;
}

async function readGovernors(files: KernelFiles, online: number[]): Promise<string | null> {
  const governors = await Promise.all(online.map((id) => files.value(`${CPUS}/cpu${id}/cpufreq/scaling_governor`)));
  return unique(governors.filter(Boolean)).join(",") || null;
}
