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

const LOGINS = [
  ["curl", "-u", "dave:hunter2"],
  ["curl", "-sfu", "dave:two hunter2"],
  ["curl", "-udave:hunter2"],
  ["curl", "--proxy-user=dave:hunter2"],
  ["smbclient", "-U", "dave%hunter2"],
  ["sh", "-c", "curl --user 'dave:two hunter2' http://x"],
  ["sshpass", "-p", "hunter2", "ssh", "dave"],
  ["curl", "dave", "-H", "Authorization: Basic hunter2"],
];

for (const command of LOGINS) {
  test(`the password of ${command.join(" ")} is hidden, and its user is not`, () => {
    const saved = scrubCommand(command).join(" ");
    assert.deepEqual([saved.includes("hunter2"), saved.includes("dave")], [false, true], saved);
  });
}

test("what only looks like a login stays", () => {
  const command = ["docker", "run", "-u", "1000:1000", "x", "sh", "-c", "sudo -u dave python3 -u a.py -u https://x/y"];
  assert.deepEqual(scrubCommand(command), command);
});
