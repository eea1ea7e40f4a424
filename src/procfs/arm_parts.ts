// Format: https://docs.kernel.org/arch/arm64/cpu-feature-registers.html

/** ARM's cpuinfo names no model, only the implementer and part numbers of the MIDR register. */
const IMPLEMENTERS: Record<number, { vendor: string; parts: Record<number, string> }> = {
  0x41: {
    vendor: "ARM",
    parts: {
      0xc07: "Cortex-A7",
      0xc08: "Cortex-A8",
      0xc09: "Cortex-A9",
      0xc0f: "Cortex-A15",
      0xd03: "Cortex-A53",
      0xd04: "Cortex-A35",
      0xd05: "Cortex-A55",
      0xd07: "Cortex-A57",
      0xd08: "Cortex-A72",
      0xd09: "Cortex-A73",
      0xd0a: "Cortex-A75",
      0xd0b: "Cortex-A76",
      0xd0c: "Neoverse-N1",
      0xd0d: "Cortex-A77",
      0xd40: "Neoverse-V1",
      0xd41: "Cortex-A78",
      0xd42: "Cortex-A78AE",
      0xd44: "Cortex-X1",
      0xd46: "Cortex-A510",
      0xd47: "Cortex-A710",
      0xd48: "Cortex-X2",
      0xd49: "Neoverse-N2",
      0xd4a: "Neoverse-E1",
      0xd4d: "Cortex-A715",
      0xd4e: "Cortex-X3",
      0xd4f: "Neoverse-V2",
      0xd80: "Cortex-A520",
      0xd81: "Cortex-A720",
      0xd82: "Cortex-X4",
      0xd84: "Neoverse-V3",
      0xd85: "Cortex-X925",
      0xd87: "Cortex-A725",
      0xd8e: "Neoverse-N3",
    },
  },
  0x42: { vendor: "Broadcom", parts: { 0x516: "ThunderX2" } },
  0x43: { vendor: "Cavium", parts: { 0x0a1: "ThunderX-88XX", 0x0af: "ThunderX2-99xx" } },
  0x46: { vendor: "Fujitsu", parts: { 0x001: "A64FX" } },
  0x48: { vendor: "HiSilicon", parts: { 0xd01: "Kunpeng-920" } },
  0x4e: { vendor: "NVIDIA", parts: { 0x003: "Denver 2", 0x004: "Carmel" } },
  0x50: { vendor: "APM", parts: { 0x000: "X-Gene" } },
  0x51: { vendor: "Qualcomm", parts: { 0x001: "Oryon", 0xc00: "Falkor" } },
  0x61: { vendor: "Apple", parts: {} },
  0x6d: { vendor: "Microsoft", parts: { 0xd49: "Azure-Cobalt-100" } },
  0x70: { vendor: "Phytium", parts: { 0x662: "FTC662", 0x663: "FTC663" } },
  0xc0: { vendor: "Ampere", parts: { 0xac3: "Ampere-1", 0xac4: "Ampere-1a" } },
};

/** An unknown part keeps its numbers, so that different ones still differ. */
export function nameArmPart(implementer: string, part: string): { vendor: string; model: string } {
  const { vendor = `implementer ${implementer}`, parts = {} } = IMPLEMENTERS[Number(implementer)] ?? {};
  return { vendor, model: parts[Number(part)] ?? `${vendor} part ${part}` };
}
