import { assert, test } from "../../tests/support/harness.ts";
import { scrubCommand } from "./secrets.ts";

test("a saved command keeps no secret", () => {
  const words = [
    "bench",
    "--token",
    "S3CR3T",
    "--password=a S3CR3T",
    "AWS_SECRET_ACCESS_KEY=S3CR3T",
    "s3://me:S3CR3T@host/x",
    "sh -c 'x --api-key S3CR3T'",
    "--size",
    "5",
  ];
  assert.doesNotMatch(scrubCommand(words).join(" "), /S3CR3T/);
  assert.deepEqual(scrubCommand(words).slice(-2), ["--size", "5"]);
});
