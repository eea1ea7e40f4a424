import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { Redactor } from "./redactor.ts";

const COMMANDS: [command: string[], redacted: string][] = [
  [
    ["/opt/acme/elbencho", "--s3endpoints", "minio-a1.acme.internal:9000"],
    "/opt/name001/elbencho --s3endpoints name002:9000",
  ],
  [
    ["fio", "--directory=/mnt/projx/set", "--bs=1m", "--rw=randread", "-s", "16"],
    "fio --directory=/mnt/name001/name002 --bs=1m --rw=randread -s 16",
  ],
  [["sh", "-c", "dd if=/mnt/projx of=/dev/null; ./projx"], "sh -c dd if=/mnt/name001 of=/dev/null; ./name001"],
  [
    ["mlpstorage", "--param", "dataset.num_files_train=8", "-Tacme"],
    "mlpstorage --param dataset.num_files_train=8 -Tname001",
  ],
  [["x", "123456789012", "1099511627776"], "x name001 1099511627776"],
];

for (const [command, redacted] of COMMANDS) {
  test(`redacted: ${command.join(" ")}`, () => assert.equal(new Redactor().redactCommand(command).join(" "), redacted));
}

test("a path is the same in a mount, in a data directory and in a message", () => {
  const record = { mount_point: "/mnt/my project", path: "/mnt/my project/data", error: "/mnt/other is hung" };
  assert.deepEqual(new Redactor().redact(record), {
    mount_point: "/mnt/name001",
    path: "/mnt/name001/data",
    error: "/mnt/name002 is hung",
  });
});

test("the kernel's own names stay", () => {
  const record = {
    mounts: [{ device: "/dev/nvme0n1p2", mount_point: "/sys/kernel/tracing" }],
    infiniband: [{ device: "mlx5_0", port: 1 }],
  };
  assert.deepEqual(new Redactor().redact(record), record);
});

test("no word of a command, a path or a mount's source survives, whatever stands around it", async () => {
  const around = fc.stringMatching(/^[a-z0-9 /:=,.@_'-]{0,12}$/);
  await fc.assert(fc.property(around, around, (before, after) => {
    const text = `${before}/zqsecret${after}`;
    const redactor = new Redactor();
    const redacted = [redactor.redactCommand(["x", text]), redactor.redact({ device: text, path: `/mnt/${text}` })];
    assert.doesNotMatch(JSON.stringify(redacted), /zqsecret/);
  }));
});
