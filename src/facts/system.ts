import { shortName } from "../model/host_names.ts";
import type { Host } from "../model/records.generated.ts";
import { STORAGE_MODULES } from "../model/storage_modules.ts";
import { rememberingLast, unique } from "../util/collections.ts";
import { type Fact, fact, type Item } from "./fact.ts";
import { gpuDriverVersion } from "./gpus.ts";

function joinKnown(...parts: (string | undefined)[]): string | null {
  return parts.filter(Boolean).join(" ") || null;
}

export const osName = fact({
  name: "os",
  about: "The distribution as it calls itself, such as Ubuntu 22.04.4 LTS",
  of: ({ system: { os_release: os } }) => os?.PRETTY_NAME || joinKnown(os?.NAME ?? os?.ID, os?.VERSION_ID),
  compare: "never",
});

export const osVersion = fact({
  name: "os.version",
  about: "The distribution and its version, such as ubuntu 22.04",
  of: ({ system: { os_release: os } }) => joinKnown(os?.ID ?? os?.NAME, os?.VERSION_ID) ?? os?.PRETTY_NAME ?? null,
  inChanges: "never",
  compare: "equal",
  rule: "os-version",
  remedy: "Install the same system image on every host.",
  reportedAs: { subject: "OS version", parameter: "system.os_release" },
});

export const kernelRelease = fact({
  name: "kernel",
  about: "The kernel's release",
  of: ({ system }) => system.kernel_release || null,
  compare: "equal",
  rule: "kernel-version",
  remedy: "Boot every host into the same kernel.",
  reportedAs: { subject: "Kernel version", parameter: "system.kernel_release" },
});

export const chassisModel = fact({
  name: "chassis_model",
  about: "The machine's model, or a cloud's instance type",
  of: ({ system }) => system.chassis_model,
  compare: "equal",
  rule: "hardware",
  remedy: 'Use hosts of one model, or put each model in a group of its own under "groups" in a rules file.',
});

/** Options that say where one host's system is, or who it is. */
const OWN_OPTION = new RegExp(`^(?:${
  [
    "BOOT_IMAGE|BOOTIF|initrd|root|rootflags|resume|resume_offset|nfsroot|netroot|ostree|console|earlycon",
    "ip|ifname|bond|vlan|nameserver|hostname|hwaddr|netdevice|boot_id|cryptdevice|ds",
    "rd\\.(?:lvm|luks|md|dm|iscsi|znet|zfcp|dasd|route)[\\w.]*|systemd\\.(?:machine_id|hostname)",
  ].join("|")
})=`);
/** A UUID, a MAC or IP address, or what `--redact` puts in place of one. */
const IDENTIFIER =
  /[0-9a-f]{8}-[0-9a-f]{4}-|[0-9a-f]{32}|(?:[0-9a-f]{2}[:-]){5}[0-9a-f]{2}|\d+\.\d+\.\d+\.\d+|\b(?:id|ip|mac|serial)\d{3,}\b/i;

/** The options that may be the same on every host, each with the words of its value. Like hosts follow each other. */
const generalOptions = rememberingLast((line: string) =>
  unique(line.match(/(?:[^\s"]|"[^"]*")+/g) ?? []).sort()
    .filter((option) => !OWN_OPTION.test(option) && !IDENTIFIER.test(option))
    .map((option) => ({ option, words: (option.split(/=(.*)/)[1] ?? "").toLowerCase().split(/[^a-z0-9-]/) }))
);

export const kernelOptions = fact({
  name: "kernel.options",
  about: "The kernel's command line, without the options that name this host, its disks or its addresses",
  unit: "options",
  of({ hostname, system }: Host): string | undefined {
    if (!system.kernel_command_line) return undefined;
    const name = shortName(hostname).toLowerCase();
    const shared = generalOptions(system.kernel_command_line).filter(({ words }) =>
      !words.some((word) => word === name || word.startsWith(`${name}-`))
    );
    return shared.map(({ option }) => option).join(" ") || "(default)";
  },
  inChanges: "never",
  compare: "equal",
  rule: "host-settings",
  remedy: "Give every host the same kernel options in its boot loader, and reboot.",
});

/** A module that follows the kernel's, the GPU driver's or Lustre's version says nothing of its own. */
function moduleVersions(host: Host): Item[] | undefined {
  const { modules, system } = host, others = [system.kernel_release, system.lustre_version, gpuDriverVersion(host)];
  return modules
    ? Object.entries(modules).filter(([, version]) => !others.includes(version)).map(([name, value]) => ({
      name,
      value,
    }))
    : undefined;
}

export const SYSTEM_FACTS: Fact[] = [
  osName,
  osVersion,
  kernelRelease,
  fact({
    name: "kernel_command_line",
    about: "The kernel's whole command line",
    of: ({ system }) => system.kernel_command_line,
    inChanges: "only",
    compare: "never",
  }),
  kernelOptions,
  fact({
    name: "module.*.version",
    about: "The version that a kernel module declares",
    of: moduleVersions,
    compare: "equal",
    rule: "firmware",
    remedy: "Install the same driver package on every host, and load it again.",
    explainedBy: [kernelRelease],
  }),
  fact({
    name: "modules.storage",
    since: "1.2.0",
    about: "Which of the modules that matter to storage are loaded, such as `nvidia_peermem` or a storage client's",
    // Release 1.1.0 recorded only the modules that declare a version.
    of: ({ storage_modules, modules }) =>
      storage_modules ?? (modules && STORAGE_MODULES.filter((name) => modules[name])),
    hasNoRepeats: true,
    compare: "equal",
    rule: "host-settings",
    remedy: "Load the module with modprobe on every host, and list it under /etc/modules-load.d.",
  }),
  chassisModel,
  fact({
    name: "bios_version",
    about: "The BIOS's version, compared within one model of machine",
    of: ({ system }) => [{ kind: system.chassis_model ?? undefined, value: system.bios_version }],
    compare: "as-a-set",
    rule: "firmware",
    remedy: "Bring every host of this model to the same BIOS.",
  }),
  fact({
    name: "system.virtual_machine",
    about: "The hypervisor",
    of: ({ system }) => system.virtual_machine === undefined ? null : system.virtual_machine ?? "none",
    compare: "equal",
    rule: "hardware",
    remedy: "Do not mix virtual and physical hosts.",
    explainedBy: [chassisModel],
  }),
  fact({
    name: "system.container",
    about: "The container runtime that the collector ran in",
    of: ({ system }) => system.container === undefined ? null : system.container ?? "none",
    compare: "equal",
    rule: "host-settings",
    remedy: "Collect in the same way on every host: as the benchmark runs, inside its container or outside.",
  }),
];
