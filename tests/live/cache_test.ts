import { MIB } from "../../src/util/units.ts";
import { assert, assertHas, assertNear, inNamespace, join, refusal, test } from "../support/harness.ts";
import { LOOP_NEEDS, ON_LOOP, watchedOnLoop } from "../support/loop_device.ts";

const AS_OTHER = "setpriv --reuid 54321 --regid 54321 --clear-groups env COLLECTOR_TMPDIR=/dev/shm ./collector";
const SHARE = 'cp "$BIN" collector; chmod 755 .; mount -t tmpfs tmpfs /dev/shm';

/** Runs a script beside a cached `data/f`, and returns the first host of the JSON that it prints. */
async function surveyed(dir: string, script: string) {
  return (await inNamespace(dir, `${ON_LOOP}\n${script}`)).json.hosts[0];
}

test("half of a directory is cached, and links, pipes and other mounts do not count", LOOP_NEEDS, async (dir) => {
  const script =
    `cp data/f data/g; sync -f data/g; drop data/g; ln data/f data/again; ln -s /usr data/link; mkfifo data/pipe; mknod data/zero c 1 5
    mkdir data/inner; mount -t tmpfs tmpfs data/inner; echo x >data/inner/x; "$BIN" cache data --json`;
  assertHas(await surveyed(dir, script), { files: 2, cached_bytes: 128 * MIB, cached_percent: 50, margin_percent: 0 });
});

test("eviction takes dirty files and odd names too, and changes no time", LOOP_NEEDS, async (dir) => {
  const script =
    `mkdir data/d; head -c 8M data/f >"data/d/$(printf '\\351')"; touch -ad 2001-01-01 data/f data/d; times() { stat -c '%x %y %z' data/f data/d; }
    before=$(times); "$BIN" cache data --evict --json; [ "$(times)" = "$before" ]`;
  assertHas(await surveyed(dir, script), { evicted_files: 2, cached_bytes: 0 });
});

test("another's files can be evicted but not measured", [...LOOP_NEEDS, "setpriv"], async (dir) => {
  const script =
    `${SHARE}; ${AS_OTHER} cache data --evict --json; "$BIN" cache data --json | grep -q '"cached_bytes": 0,'`;
  assertHas(await surveyed(dir, script), { evicted_files: 1, cached_bytes: null, cached_percent: null });
});

test("an overlay is measured through its layers", LOOP_NEEDS, async (dir) => {
  const script =
    'mkdir up work top; mount -t overlay overlay -o lowerdir=data,upperdir=up,workdir=work top; "$BIN" cache top --json';
  // A kernel may reclaim idle pages at any time.
  assertNear((await surveyed(dir, script)).cached_percent, 100, 10);
});

test(
  "FUSE is not guessed at, and a mount that hangs ends in a message",
  [...LOOP_NEEDS, "fuse", "bindfs"],
  async (dir) => {
    const script = `mkdir fused; bindfs -f data fused & sleep 1; "$BIN" cache fused --json; kill -STOP $!
    "$BIN" cache fused >/dev/null 2>said || echo $? >>said; kill -CONT $!; umount -l fused`;
    assert.match((await surveyed(dir, script)).reason, /FUSE/);
    assert.match(Deno.readTextFileSync(join(dir, "said")), /fused is hung.*\n3\n$/);
  },
);

test("what cannot leave the cache fails the eviction", ["namespaces"], async (dir) => {
  const { stdout } = await inNamespace(
    dir,
    'mkdir t; mount -t tmpfs tmpfs t; echo x >t/x; "$BIN" cache t --evict 2>&1 || echo "status $?"',
  );
  assert.match(stdout, /100% is still cached.*\nstatus 1\n$/);
});

test("run --evict turns a cached read into an honest one, and records that", LOOP_NEEDS, async (dir) => {
  const { io_audit, evictions } = await watchedOnLoop(
    dir,
    "watch --evict --data-dir data -- dd if=data/f of=/dev/null bs=1M",
  );
  assert.deepEqual([io_audit.read.verdict, evictions[0].cached_bytes], ["storage", 0]);
});

test("what cannot be evicted or measured is refused", async (dir) => {
  await refusal(dir, "run --evict -- true", /--evict needs --data-dir/);
  await refusal(dir, "cache absent", /absent is absent/);
});
