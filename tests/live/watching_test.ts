// A run while it is going, and runs as a CI job makes them.
import { assert, assertHas, inNamespace, inRepository, readJson, test } from "../support/harness.ts";
import { LOOP_NEEDS, ON_LOOP } from "../support/loop_device.ts";

/** Reads `data/f` again and again, until the file `stop` is there. */
function reader(flags = "") {
  return `sh -c 'until [ -e stop ]; do dd if=data/f of=/dev/null bs=1M status=none ${flags}; sleep 0.1; done'`;
}

const AWAIT = 'await() { for _ in $(seq 600); do grep -q "$1" output && return; sleep 0.1; done; false; }';

test("a cached run is warned of once while it runs, and shows its figures so far", LOOP_NEEDS, async (dir) => {
  const { stdout } = await inNamespace(
    dir,
    `${ON_LOOP}; ${AWAIT}; touch output
    watch --data-dir data --expect-read-bytes 1GiB -- ${reader()} &
    await "coming from the cache"; "$BIN" show run; sleep 2; touch stop; wait`,
  );
  assert.match(stdout, /so far[^]*cache/i);
  assert.equal(Deno.readTextFileSync(`${dir}/output`).match(/coming from the cache/g)?.length, 1);
});

test("an honest run gets its lines of progress, and no warning", LOOP_NEEDS, async (dir) => {
  await inNamespace(
    dir,
    `${ON_LOOP}; ${AWAIT}; touch output
    watch --progress --data-dir data --expect-read-bytes 128MiB -- ${reader("iflag=direct")} &
    await "^collector: .*iB/s"; sleep 2; touch stop; wait`,
  );
  assert.doesNotMatch(Deno.readTextFileSync(`${dir}/output`), /warning/);
  assertHas(readJson(dir, "run/run.json").io_audit.read, { verdict: "storage" });
});

test("the example for CI passes a cold benchmark, and fails one that reads too little", LOOP_NEEDS, async (dir) => {
  const check = `WITHIN=10000% ${inRepository("examples/ci.sh")} good data`;
  const benchmark = "dd if=data/f of=/dev/null bs=1M status=none";
  const { stdout } = await inNamespace(
    dir,
    `${ON_LOOP}; ln -s "$BIN" collector; ./collector --dir good --data-dir data
    ${check} 128MiB ${benchmark}; ${check} 256MiB ${benchmark} || echo "failed with $?"`,
  );
  assert.match(stdout, /Reads: median .* spread [^]*failed with 1\n$/);
});
