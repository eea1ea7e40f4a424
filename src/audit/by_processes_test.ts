import { type AuditedHost, auditTests, LOCAL, place } from "../../tests/support/audits.ts";
import { doing } from "../../tests/support/processes_seen.ts";

/** Processes that were seen to move 700 MiB on the data's disk and 300 elsewhere, while that disk saw `device`. */
function bookedInPart(device: number): AuditedHost {
  const places = [[LOCAL, 700], [{ ...LOCAL, mount_point: "/x" }, 300]].map(([dir, bytes]) => {
    const writes = { written_bytes: bytes, dirtied_bytes: bytes };
    return place({ dir, asked_bytes: bytes, fetched_bytes: bytes, reads_direct: false, ...writes });
  });
  return { ...doing({}, device), dir: LOCAL, places };
}

for (const direction of ["read", "write"] as const) {
  auditTests(direction, [
    ["a part booked elsewhere that the data's device saw", "unverified", bookedInPart(900), 1000],
    ["a part booked elsewhere that it did not see", "cache less-io 30", bookedInPart(700), 1000],
  ]);
}
