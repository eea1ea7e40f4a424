import { assert, test } from "../../../tests/support/harness.ts";
import { parseMlperfCommand } from "./command_line.ts";

function parsed(line: string) {
  return parseMlperfCommand(line.split(" "));
}

test("the paths are read in each spelling", () => {
  assert.deepEqual(parsed("/opt/bin/mlpstorage closed training unet3d run file --data-dir=/d -rd /r"), {
    isRun: true,
    resultsDir: "/r",
    dataPath: "/d",
  });
  assert.equal(parsed("python3 -m mlpstorage_py checkpointing run --checkpoint-folder /c")?.dataPath, "/c");
});

test("a bare prefix of objects becomes a URL", () => {
  assert.equal(parsed("mlpstorage closed training unet3d run object --data-dir unet/a")?.dataPath, "s3://unet/a");
  assert.equal(parsed("mlpstorage training run --data-dir object")?.dataPath, "object");
});

test("a command in a shell's text is read, but not what the shell has yet to expand", () => {
  const command = ["sh", "-c", `. env/bin/activate && mlpstorage training run -dd "/my data" -rd $OUT; echo`];
  assert.deepEqual(parseMlperfCommand(command), { isRun: true, resultsDir: undefined, dataPath: "/my data" });
});

test("preparations and dry runs are no runs", () => {
  assert.deepEqual(["training datagen", "training run --dry-run"].map((rest) => parsed(`mlpstorage ${rest}`)?.isRun), [
    false,
    false,
  ]);
});

test("another program's flags are not read", () => {
  assert.equal(parsed("fio run --data-dir /d"), undefined);
});
