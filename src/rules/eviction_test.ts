import { audited } from "../../tests/support/audits.ts";
import { assert, test } from "../../tests/support/harness.ts";
import type { HostCache } from "../model/records.generated.ts";
import { evictionFault } from "./eviction.ts";

function cache(patch: Partial<HostCache>): HostCache {
  const clean = { files: 4, total_bytes: 100, cached_bytes: 0, cached_percent: 0, evicted_files: 4, reason: null };
  return { hostname: "n1", margin_percent: 0, ...clean, ...patch };
}

test("a trace that stays in the cache is tolerated, and more is a fault", () => {
  assert.equal(evictionFault(cache({ cached_percent: 1 })), undefined);
  assert.match(evictionFault(cache({ cached_percent: 30 })) ?? "", /^30% is still cached/);
});

test("files that were evicted but cannot be measured are no fault", () => {
  assert.equal(evictionFault(cache({ cached_percent: null, reason: "not the owner" })), undefined);
});

test("a host that evicted nothing gives its reason", () => {
  for (const patch of [{ files: null }, { evicted_files: 0 }]) {
    const failed = cache({ reason: "it hung", ...patch });
    assert.equal(evictionFault(failed), failed.reason);
  }
});

test("files that could not be opened are a fault, also where nothing can be measured", () => {
  const onFuse = cache({ cached_percent: null, reason: "on FUSE", unreadable_files: 2 });
  assert.equal(evictionFault(onFuse), "2 files or directories may not be read");
});

test("a run whose eviction failed is not verified", () => {
  const counts = [0, 30].map((cached_percent) =>
    audited([{}], {}, { evictions: [cache({ cached_percent })] }).findings.filter(({ parameter }) =>
      parameter === "evict"
    ).length
  );
  assert.deepEqual(counts, [0, 1]);
});
