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

test("the launch host's zone wins where several fit", () => {
  assert.equal(zoneOffsetOf(dlioFrom("04:30:00", 60), { ...RUN, duration_seconds: 3600 }), 3600);
});

test("DLIO's clock may be two seconds off, and no more", () => {
  const spans = [dlioFrom("03:59:58", 604), dlioFrom("03:59:57", 600), dlioFrom("04:00:00", 603)];
  assert.deepEqual(spans.map((runs) => zoneOffsetOf(runs, RUN)), [3600, undefined, undefined]);
});

test("a zone may be 14 hours ahead", () => assert.equal(zoneOffsetOf(dlioFrom("17:00:10", 500), RUN), 14 * 3600));

test("every run has to fit, and one without its times does not", () => {
  const [run] = dlioFrom("04:00:10", 500);
  for (const other of [dlioFrom("05:00:10", 500)[0], { ...run, end_seconds: null }]) {
    assert.equal(zoneOffsetOf([run, other], RUN), undefined);
  }
});

test("a run goes by its first and last phases, where it has any", () => {
  const [run] = dlioFrom("04:00:10", 500), [late] = dlioFrom("04:00:10", 900);
  const fitting = [[], [run, run, late]].map((phases) =>
    zoneOffsetOf([{ ...run, phases } as unknown as MlperfRun], RUN)
  );
  assert.deepEqual(fitting, [3600, undefined]);
});
