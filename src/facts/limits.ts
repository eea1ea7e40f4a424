import type { Limit } from "../model/records.generated.ts";
import { type Fact, fact, type Scalar } from "./fact.ts";

function limitOf(limit: Limit | null | undefined): Scalar | null | undefined {
  return typeof limit === "bigint" ? Number(limit) : limit;
}

export const memoryLimit = fact({
  name: "limits.memory_bytes",
  about: "The tightest memory limit of the collector's cgroups",
  unit: "bytes",
  of: ({ limits }) => limitOf(limits?.memory_bytes),
  compare: "never",
});

export const LIMIT_FACTS: Fact[] = [
  memoryLimit,
  fact({
    name: "limits.cpu_cores",
    about: "The tightest CPU quota of the collector's cgroups",
    unit: "cores",
    of: ({ limits }) => limits?.cpu_cores,
    compare: "never",
  }),
];
