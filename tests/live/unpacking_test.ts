// Races while the executable unpacks itself.
import { unpacked } from "../support/executable.ts";
import { assert, BIN, collector, join, namesIn, readJson, run, test } from "../support/harness.ts";

test("64 ranks that start cold at once all succeed and leave one copy", ["script"], async (dir) => {
  const ranks = Array.from(
    { length: 64 },
    (_, rank) => collector(dir, `--rank ${rank} --size 64 --launch-id cold --timeout 300`, { env: { TMPDIR: dir } }),
  );
  await Promise.all(ranks);
  assert.equal(readJson(dir, "cluster_info.json").hosts[0].ranks.length, 64);
  assert.equal(unpacked(dir).length, 1);
});

test("an interrupted or damaged unpack heals itself", ["script"], async (dir) => {
  const env = { TMPDIR: dir };
  await run([
    "sh",
    "-c",
    `setsid "$0" --version & until ls collector-*/partial.*/collector; do :; done 2>&-; kill -9 -$!`,
    BIN,
  ], { cwd: dir, env });
  assert.match(unpacked(dir)[0], /partial/);
  for (
    const damage of [
      () => {},
      (home: string) => Deno.removeSync(join(home, "2.js")),
      (home: string) => Deno.truncateSync(join(home, "collector"), 9),
    ]
  ) {
    damage(unpacked(dir)[0]);
    await collector(dir, [], { env });
    assert.deepEqual(unpacked(dir).map((path) => namesIn(path).includes("2.js")), [true]);
  }
});
