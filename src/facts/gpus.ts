import type { Gpu } from "../model/records.generated.ts";
import { type Fact, fact } from "./fact.ts";

/** Not the management controller's display, which nearly every server has. */
export function isAccelerator({ vendor_id }: Gpu): boolean {
  return !["0x1a03", "0x102b", "0x1234", "0x1013", "0x15ad", "0x1d0f", "0x1af4", "0x1414", "0x19e5"].includes(
    vendor_id ?? "",
  );
}

export const gpuCount = fact({
  name: "gpu.count",
  about: "GPUs and other accelerators, without a server's own display controller",
  of: ({ gpus }) => gpus?.filter(isAccelerator).length,
  compare: "never",
});

export const GPU_FACTS: Fact[] = [gpuCount];
