import { assert, test } from "../../tests/support/harness.ts";
import { buildTimeline } from "./timeline.ts";

test("a long series is reduced, and keeps its peaks and its gaps", () => {
  const samples = Array.from(
    { length: 20_000 },
    (_, index) => ({
      host: "n1",
      at_seconds: index + 1,
      elapsed_seconds: 1,
      disk_read_bytes: index === 12_345 ? 9000 : 1,
    }),
  )
    .filter(({ at_seconds }) => at_seconds < 500 || at_seconds > 700);
  const timeline = buildTimeline(() => samples), points = timeline?.series.disk_read_bytes ?? [];
  assert.ok(points.length <= 2000 && points.includes(9000) && points.includes(null));
  assert.ok(timeline?.heat.read?.includes(9000) && timeline.heat.read.includes(NaN));
});
