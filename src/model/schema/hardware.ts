import * as z from "../zod.ts";
import { amount, count, maybe, named, nullable, required, text } from "./fields.ts";

export const pciGroup = named(
  "PciGroup",
  "The PCI functions of one model that are alike in everything here. Virtual functions of a card are left out.",
  z.object({
    role: required(
      z.enum(["card", "drive", "controller", "gpu"]),
      "a network card, an NVMe drive, a disk controller or an accelerator",
    ),
    id: nullable(text, "vendor:device"),
    driver: maybe(text, "the bound driver"),
    addresses: required(z.array(text), "their names in /sys/bus/pci/devices"),
    lanes: maybe(count, "the least current_link_width on the way to the CPU"),
    max_lanes: maybe(count, "max_link_width: what the device could do"),
    speed_gts: maybe(
      amount,
      "the least current_link_speed on the way, in GT/s; absent for GPUs, which slow down when idle",
    ),
    max_speed_gts: maybe(amount, "max_link_speed"),
    iommu: maybe(text, "iommu_group/type, or `none` without a group"),
    uncorrected_errors: maybe(count, "of each: the totals of aer_dev_fatal and aer_dev_nonfatal"),
  }),
);

export const nvme = named(
  "Nvme",
  "What /sys/class/nvme and /sys/class/nvme-subsystem say beyond the block devices.",
  z.object({
    io_policies: required(z.array(text), "the distinct values of iopolicy"),
    dead_paths: required(
      z.record(text, text),
      "each controller that is not `live`, and each path that its target has closed",
    ),
  }),
);
