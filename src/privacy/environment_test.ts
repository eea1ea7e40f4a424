import { assert, test } from "../../tests/support/harness.ts";
import { selectEnvironment } from "./environment.ts";

test("s3dlio's variables are recorded, and a secret one without its value", () => {
  assert.deepEqual(selectEnvironment([["S3DLIO_RT_THREADS", "8"], ["S3DLIO_SECRET_KEY", "abc"]]), {
    S3DLIO_RT_THREADS: "8",
    S3DLIO_SECRET_KEY: "<hidden>",
  });
});
