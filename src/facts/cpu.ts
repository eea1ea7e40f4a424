import { type Fact, fact, TUNING } from "./fact.ts";

export const cpuCores = fact({
  name: "cpu.num_cores",
  about: "Physical cores that are online",
  of: ({ cpu }) => cpu.num_cores || null,
  compare: "equal",
  rule: "core-count",
  remedy: "Use hosts with equal CPUs, and check for offline cores and BIOS settings.",
  reportedAs: { subject: "CPU core count" },
});

export const logicalCores = fact({
  name: "cpu.num_logical_cores",
  about: "CPUs that are online, counting each thread of a core",
  of: ({ cpu }) => cpu.num_logical_cores || null,
  compare: "equal",
  rule: "core-count",
  remedy: "Set SMT the same way on every host, and bring offline CPUs back.",
  explainedBy: [cpuCores],
  reportedAs: { subject: "Online CPU count" },
});

export const cpuModel = fact({
  name: "cpu.model",
  about: "The processor's model",
  of: ({ cpu }) => cpu.model || null,
  compare: "equal",
  rule: "cpu-model",
  remedy: "Use hosts of one model, or describe each kind in the submission.",
  reportedAs: { subject: "CPU model" },
});

export const cpuSockets = fact({
  name: "cpu.num_sockets",
  about: "Processor packages",
  of: ({ cpu }) => cpu.num_sockets || null,
  compare: "equal",
  rule: "hardware",
  remedy: "Use hosts of one model, and check that each processor is found.",
  explainedBy: [cpuCores, cpuModel],
});

export const cpuArchitecture = fact({
  name: "cpu.architecture",
  about: "The instruction set",
  of: ({ cpu }) => cpu.architecture || null,
  compare: "equal",
  rule: "hardware",
  remedy: "Use hosts of one model, or describe each kind in the submission.",
  explainedBy: [cpuModel],
});

export const cpuGovernor = fact({
  name: "cpu.governor",
  about: "The policy that sets the CPUs' frequency",
  of: ({ cpu }) => cpu.governor,
  compare: "equal",
  ...TUNING,
});

export const CPU_FACTS: Fact[] = [
  cpuCores,
  logicalCores,
  cpuModel,
  cpuSockets,
  cpuArchitecture,
  cpuGovernor,
  fact({
    name: "cpu.max_frequency_mhz",
    about: "The highest frequency that the first CPU may reach",
    unit: "MHz",
    of: ({ cpu }) => cpu.max_frequency_mhz,
    compare: "equal",
    // Some cores of a chip are rated higher than others, and which ones differs from chip to chip.
    tolerance: "threshold",
    rule: "host-settings",
    remedy: "Set turbo and the power profile the same way in every host's BIOS.",
    explainedBy: [cpuModel],
  }),
  fact({
    name: "cpu.microcode",
    about: "The processor's microcode, compared within one model",
    of: ({ cpu }) => [{ kind: cpu.model ?? undefined, value: cpu.microcode }],
    compare: "as-a-set",
    rule: "firmware",
    remedy: "Install the same microcode package or BIOS on every host, and reboot.",
  }),
];
