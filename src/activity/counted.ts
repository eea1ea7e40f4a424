// What every source of evidence starts from.
import { known } from "../util/counter.ts";
import type { Reading } from "./reading.ts";
import type { Evidence, HostActivity } from "./types.ts";

/** One direction of what a host did between two readings. */
export interface Counted {
  moved: Omit<HostActivity, "evidence">;
  before: Reading;
  after: Reading;
  direction: "read" | "write";
}

/** Evidence from counters that cover the data's whole path. */
export function covering(bytes: number | null, source: string, basis: Evidence["basis"]): Evidence {
  const blind_spot = known(bytes) ? null : "the counters were reset, or are in only one snapshot";
  return {
    bytes,
    source,
    basis,
    is_shared: false,
    asked_bytes: null,
    blind_spot,
    can_confirm: true,
    elsewhere_bytes: 0,
  };
}
