import { type Fact, fact } from "./fact.ts";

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
  compare: "never",
});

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
  chassisModel,
  fact({
    name: "bios_version",
    about: "The BIOS's version",
    of: ({ system }) => system.bios_version,
    compare: "never",
  }),
];
