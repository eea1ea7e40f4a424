import type { Mount, System } from "../model/records.generated.ts";
import { STORAGE_MODULES } from "../model/storage_modules.ts";
import { SYSCTLS } from "../model/sysctls.ts";
import { selectEnvironment } from "../privacy/environment.ts";
import { scrubKernelLine } from "../privacy/secrets.ts";
import { parseOsRelease } from "../procfs/os_release.ts";
import { parsePidEnviron } from "../procfs/pid_environ.ts";
import { parseDmiString } from "../procfs/sysfs.ts";
import { fields } from "../procfs/text.ts";
import type { KernelFiles } from "./kernel_files.ts";
import { orElse } from "./sources.ts";

export function readHostname(files: KernelFiles): string {
  if (files.isLive) return Deno.hostname();
  const saved = files.valueNow("/etc/hostname")?.split("\n").find((line) => line.trim() && !line.startsWith("#"));
  const current = files.isHostOfContainer ? undefined : files.valueNow("/proc/sys/kernel/hostname");
  return current ?? saved?.trim() ?? Deno.hostname();
}

export function readBootId(files: KernelFiles): string | null {
  return files.valueNow("/proc/sys/kernel/random/boot_id") ?? null;
}

export function readOsRelease(files: KernelFiles): Promise<Record<string, string>> {
  return orElse(
    files.parse("/etc/os-release", parseOsRelease),
    () => files.parse("/usr/lib/os-release", parseOsRelease),
  );
}

export function readSysctls(files: KernelFiles): Record<string, string> {
  files.list("/proc/sys");
  // These belong to the reader's own namespaces.
  const names = SYSCTLS.filter((name) => !files.isHostOfContainer || !/^(?:net\.|kernel\.shm)/.test(name));
  return Object.fromEntries(names.flatMap((name) => {
    const value = files.valueNow(`/proc/sys/${name.replaceAll(".", "/")}`);
    return value === undefined ? [] : [[name, fields(value).join(" ")]];
  }));
}

/** Most modules declare none. */
export function readModuleVersions(files: KernelFiles): Record<string, string> {
  const declaring = files.list("/sys/module").filter((name) => files.exists(`/sys/module/${name}/version`)).sort();
  return Object.fromEntries(declaring.flatMap((name) => {
    const version = files.valueNow(`/sys/module/${name}/version`);
    return version ? [[name, version]] : [];
  }));
}

export function readStorageModules(files: KernelFiles): string[] | undefined {
  return files.exists("/sys/module")
    ? STORAGE_MODULES.filter((name) => files.exists(`/sys/module/${name}`))
    : undefined;
}

export function readEnvironment(files: KernelFiles): Record<string, string> {
  const variables = files.parseNow("/proc/self/environ", parsePidEnviron);
  return selectEnvironment(Object.entries(variables));
}

/** The machine around the kernel: its maker, its firmware, and whether it is virtual or a container. */
export function readPlatform(files: KernelFiles, mounts: readonly Mount[], cpuFlags: string[]): Partial<System> {
  const dmiDirectory = ["/sys/class/dmi/id", "/sys/devices/virtual/dmi/id"].find((path) => files.exists(path));
  function dmi(name: string): string | null {
    return dmiDirectory ? files.valueNow(`${dmiDirectory}/${name}`, parseDmiString) ?? null : null;
  }
  const vendor = dmi("sys_vendor");
  const model = dmi("product_name") ?? files.valueNow("/sys/firmware/devicetree/base/model") ?? null;
  const overlaid = mounts.filter(({ fs_type, mount_point }) =>
    fs_type === "fuse.lxcfs" && /^\/(?:proc|sys)\//.test(mount_point)
  )
    .map(({ mount_point }) => mount_point);
  return {
    kernel_command_line: files.valueNow("/proc/cmdline", scrubKernelLine) ?? null,
    chassis_vendor: vendor,
    chassis_model: model,
    bios_vendor: dmi("bios_vendor"),
    bios_version: dmi("bios_version"),
    bios_date: dmi("bios_date"),
    container: detectContainer(files) ?? (overlaid.length > 0 ? "lxc" : null),
    virtual_machine: detectHypervisor(files, `${vendor} ${model}`, cpuFlags),
    lustre_version: files.valueNow("/sys/fs/lustre/version")?.split("\n")[0].replace(/^lustre: */, ""),
    container_scoped_files: overlaid.length > 0 ? overlaid : undefined,
  };
}

function detectContainer(files: KernelFiles): string | undefined {
  const cgroup = files.valueNow("/proc/self/cgroup") ?? "";
  if (files.exists("/.singularity.d")) return "apptainer";
  if (/kubepods/.test(cgroup) || files.exists("/run/secrets/kubernetes.io")) return "kubernetes";
  if (files.exists("/run/.containerenv") || /libpod-/.test(cgroup)) return "podman";
  if (files.exists("/.dockerenv") || /docker[/-][0-9a-f]{12}/.test(cgroup)) return "docker";
  return files.valueNow("/run/systemd/container") ?? (/\/lxc[./]/.test(cgroup) ? "lxc" : undefined);
}

const HYPERVISORS: [RegExp, string][] = [
  [/\bKVM\b|OpenStack|KubeVirt|Alibaba Cloud ECS|linux,kvm/, "kvm"],
  [/QEMU|dummy-virt/i, "qemu"],
  [/z\/VM/, "zvm"],
  [/VMware/, "vmware"],
  [/VirtualBox/, "virtualbox"],
  [/Microsoft.*Virtual/, "hyper-v"],
  [/\bXen\b/, "xen"],
  [/Amazon EC2(?!.*metal)/, "amazon"],
  [/Google Compute Engine/, "google"],
];

function detectHypervisor(files: KernelFiles, product: string, cpuFlags: string[]): string | null {
  if (files.valueNow("/proc/xen/capabilities")?.includes("control_d")) return null;
  const hasFlag = cpuFlags.includes("hypervisor"), isX86 = cpuFlags.includes("lm");
  // Machines without DMI say it in the device tree, and s390 in a file of its own.
  const clues = isX86 ? product : [
    product,
    files.valueNow("/sys/firmware/devicetree/base/hypervisor/compatible"),
    files.valueNow("/proc/sysinfo")?.match(/^VM00 Control Program:.*/m),
  ].join(" ");
  const named = HYPERVISORS.find(([pattern]) => pattern.test(clues))?.[1];
  // A cloud's bare-metal hosts carry the same DMI strings; on x86 the flag decides.
  const isBareMetal = isX86 && !hasFlag && /Amazon|Google|Alibaba/.test(product);
  return (isBareMetal ? undefined : named) ?? files.valueNow("/sys/hypervisor/type") ?? (hasFlag ? "unknown" : null);
}
