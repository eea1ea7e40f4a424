// Format: https://docs.kernel.org/admin-guide/abi-testing.html#abi-file-testing-sysfs-bus-pci
import { integer, trimmed } from "./text.ts";

/** GT/s, from `16.0 GT/s PCIe` or an old kernel's `8 GT/s`. Null for `Unknown`. */
export function parseLinkRate(text: string): number | null {
  const rate = /^(\d{1,4}(?:\.\d{1,4})?) GT\/s/.exec(trimmed(text))?.[1];
  return Number(rate) || null;
}

/** Null for the 0, 63 and 255 of a function that has no link of its own, or is asleep. */
export function parseLinkWidth(text: string): number | null {
  const lanes = integer(trimmed(text), "lanes");
  return lanes > 0 && lanes <= 32 ? lanes : null;
}

/** The total of `aer_dev_fatal` or `aer_dev_nonfatal`. */
export function parseAerTotal(text: string): number {
  return integer(/^TOTAL_ERR_\w+ (\d+)$/m.exec(text)?.[1], "a line TOTAL_ERR_");
}
