import { assert, test } from "../../tests/support/harness.ts";
import type { MlperfRun, RunFile } from "../model/records.generated.ts";
import { zoneOffsetOf } from "./local_time.ts";

const RUN = { started_at: "2030-01-02T03:00:00Z", duration_seconds: 600, utc_offset_minutes: 60 } as RunFile;

function dlioFrom(time: string, seconds: number) {
  const start_seconds = Date.parse(`2030-01-02T${time}Z`) / 1000;
  return [{ start_seconds, end_seconds: start_seconds + seconds } as MlperfRun];
}

test("DLIO's times are in the launch host's zone, or else in the only one that fits", () => {
  assert.equal(zoneOffsetOf(dlioFrom("04:00:10", 500), RUN), 3600);
  assert.equal(zoneOffsetOf(dlioFrom("08:45:10", 500), RUN), 5.75 * 3600);
});

test("times that fit no zone, or several, are not placed", () => {
  assert.equal(zoneOffsetOf(dlioFrom("04:05:00", 500), RUN), undefined);
  assert.equal(zoneOffsetOf(dlioFrom("09:00:10", 60), { ...RUN, duration_seconds: 3600 }), undefined);
});
