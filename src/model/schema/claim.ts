import * as z from "../zod.ts";
import { amount, count, maybe, named, nullable, quantity, required } from "./fields.ts";

export const claimPhase = named(
  "ClaimPhase",
  "One stretch of work that a benchmark reports. One that both reads and writes is listed twice.",
  z.object({
    name: required(z.string(), "as the benchmark has it"),
    direction: required(z.enum(["read", "write", "metadata"]), "which way its bytes go"),
    step: required(count, "its place in the order; phases of one step ran at the same time"),
    bytes: required(quantity, "on all hosts together; 0 for `metadata`"),
    seconds: nullable(amount, "how long it took"),
    most_seconds: maybe(amount, "how long it may have taken, where the file allows two readings"),
    local_start_seconds: maybe(z.number(), "since 1970 by the benchmark's clock, which has no zone, in whole seconds"),
    operations: maybe(amount, "its requests"),
    latency_ms: maybe(amount, "the mean time of a request"),
    latency_p50_ms: maybe(amount, "the median, of the job in which it was longest"),
    latency_p99_ms: maybe(amount, "the 99th percentile, likewise"),
  }),
);
