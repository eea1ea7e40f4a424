import { describePci } from "../model/device_kinds.ts";
import type { Host, PciGroup } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { driveCount } from "./drives.ts";
import { type Fact, fact, FAULTS, type Item, type Scalar } from "./fact.ts";

/** A value for each device, compared among devices of one model. */
function eachDevice(valueOf: (group: PciGroup) => Scalar | null | undefined): (host: Host) => Item[] | undefined {
  return ({ pci }) =>
    pci?.flatMap((group) => {
      const value = valueOf(group), item = known(value) && { kind: `${group.role} ${group.id ?? ""}`.trim(), value };
      return item ? group.addresses.map(() => item) : [];
    });
}

const RESEAT = {
  compare: "as-a-set",
  rule: "hardware",
  remedy: "Reseat the device, or move it to a slot like the other hosts'.",
} as const;

const pcieLanes = fact({
  name: "pcie.lanes",
  about: "The PCIe lanes between the CPU and each card, NVMe drive, controller and GPU",
  unit: "lanes",
  of: eachDevice(({ lanes }) => lanes),
  ...RESEAT,
});

export const pcieShortfalls = fact({
  name: "pcie.below_ability",
  about: "Devices whose PCIe link is narrower or slower than they could use",
  of: ({ pci }) =>
    pci?.flatMap((group) => {
      const { lanes, max_lanes, speed_gts, max_speed_gts, addresses } = group;
      const shortfalls = [
        (lanes ?? Infinity) < (max_lanes ?? 0) && `${lanes} of ${max_lanes} lanes`,
        (speed_gts ?? Infinity) < (max_speed_gts ?? 0) && `${speed_gts} of ${max_speed_gts} GT/s`,
      ].filter(Boolean).join(" and ");
      return shortfalls ? addresses.map(() => `${describePci(group)} at ${shortfalls}`) : [];
    }),
  inChanges: "never",
  compare: "never",
});

export const PCIE_FACTS: Fact[] = [
  pcieLanes,
  fact({
    name: "pcie.speed",
    about: "The PCIe speed of the same, but for GPUs, which slow down when idle",
    unit: "GT/s",
    of: eachDevice(({ speed_gts }) => speed_gts),
    ...RESEAT,
    explainedBy: [pcieLanes],
  }),
  pcieShortfalls,
  fact({
    name: "pcie.iommu",
    about: "How the IOMMU treats each device: `identity` passes it through, and `DMA` is the slowest",
    of: eachDevice(({ iommu }) => iommu),
    compare: "as-a-set",
    rule: "host-settings",
    remedy: "Set the IOMMU the same way in every host's BIOS and kernel options.",
    setBy: /iommu/,
  }),
  fact({
    name: "pcie.faults",
    about: "Devices with PCIe errors that could not be corrected",
    of: ({ pci }) =>
      pci?.filter(({ uncorrected_errors }) => uncorrected_errors).flatMap((group) =>
        group.addresses.map((address) =>
          `${counted(group.uncorrected_errors ?? 0, "uncorrected error")} on ${describePci(group)} at ${address}`
        )
      ),
    ...FAULTS,
    remedy: "Look for the error in the kernel's log, and reseat or replace the device.",
  }),
  fact({
    name: "controller.models",
    about: "SAS and RAID controllers, by driver and PCI id",
    of: ({ pci }) =>
      pci?.filter(({ role }) => role === "controller").flatMap((group) =>
        group.addresses.map(() => describePci(group))
      ),
    compare: "equal",
    rule: "hardware",
    remedy: "Check that each controller is seated and its driver loaded.",
    explainedBy: [driveCount],
  }),
];
