// Each kind that this kernel can show, provoked for real.
import { MIB } from "../../src/util/units.ts";
import { assert, assertNear, collector, join, test } from "../support/harness.ts";
import { LOOP_NEEDS, watchedOnLoop } from "../support/loop_device.ts";

const FIO = "fio --name=a --filename=data/f --direct=1 --time_based --runtime=4 --minimal";
const SLOW_READ = `${FIO} --bs=1M --rate=20M`;

/** Shell text that makes a cgroup of version 1 with a setting, and removes it at the end. `$in` starts a command in it. */
function inCgroup(controller: string, setting: string, value: string) {
  return `group=/sys/fs/cgroup/${controller}/collector-test-$RANDOM; mkdir $group; trap 'rmdir $group' EXIT; echo ${value} >$group/${setting}
    echo "echo \\$\\$ >$group/cgroup.procs; exec \\"\\$@\\"" >enter; in="sh enter"`;
}

const SEND = `python3 -c '
import socket, threading, time
server = socket.create_server(("127.0.0.1", 9000))
def sink():
    peer = server.accept()[0]
    while peer.recv(1 << 20): pass
threading.Thread(target=sink, daemon=True).start()
client, end = socket.create_connection(("127.0.0.1", 9000)), time.time() + 4
while time.time() < end: client.sendall(bytes(100000)); time.sleep(0.005)'`;

const CASES: [what: string, needs: string[], script: string, kinds: string[], said: RegExp][] = [
  ["a calm run", [], `watch --data-dir data -- ${SLOW_READ}`, [], /The clients show no limit|to the hypervisor/],
  ["one busy thread", [], "watch -- timeout 4 sh -c 'while :; do :; done'", ["cpu"], /one thread, sh,/],
  [
    "a deep queue",
    [],
    `${FIO} --bs=256k --runtime=1; watch --data-dir data -- ${FIO} --bs=1M --ioengine=libaio --iodepth=64`,
    ["disk"],
    /queued on loop/,
  ],
  [
    "a CPU limit",
    ["cgroup1"],
    `${inCgroup("cpu", "cpu.cfs_quota_us", "20000")}; watch -- $in timeout 4 sh -c 'while :; do :; done'`,
    ["throttled"],
    /CPU limit/,
  ],
  [
    "an I/O limit",
    ["cgroup1"],
    `${
      inCgroup("blkio", "blkio.throttle.read_bps_device", '"$(mountpoint -d data) 10485760"')
    }; watch --data-dir data -- $in ${FIO} --bs=256k`,
    ["throttled"],
    /I\/O limit/,
  ],
  [
    "a neighbour's reads",
    [],
    `cp $(command -v fio) backup; ./backup ${
      FIO.slice(4)
    } --bs=1M --rate=40M --runtime=7 >/dev/null & watch --data-dir data -- ${SLOW_READ}`,
    ["neighbour"],
    /other processes \(backup\)/,
  ],
  [
    "a neighbour's CPU",
    [],
    `for _ in $(seq $(nproc)); do yes >/dev/null & done; watch --data-dir data -- ${SLOW_READ}`,
    ["neighbour"],
    /CPUs to other processes \(yes\)/,
  ],
  [
    "lost packets",
    ["nft", "python3"],
    `ip link set lo up mtu 1500; nft 'add table ip t; add chain ip t c { type filter hook input priority 0; }; add rule ip t c tcp dport 9000 numgen random mod 20 == 0 drop'
      watch -- ${SEND}`,
    ["packet-loss"],
    /retransmitted/,
  ],
  [
    "a FUSE daemon that stops",
    ["fuse", "bindfs"],
    `mkdir fused; bindfs -f data fused & daemon=$!; sleep 1
      watch --data-dir fused -- sh -c "(sleep 1; kill -STOP $daemon; sleep 4; kill -CONT $daemon) & ${
      SLOW_READ.replace("data/", "fused/")
    } --runtime=6"; umount fused`,
    ["stall"],
    /tasks waited in \w+/,
  ],
];

for (const [what, needs, script, kinds, said] of CASES) {
  test(`${what}: ${kinds.join(", ") || "no bottleneck"}`, [...LOOP_NEEDS, "fio", ...needs], async (dir) => {
    const { bottlenecks } = await watchedOnLoop(dir, script);
    // A hypervisor may really take time from the machine, and that is then told as well.
    const provoked = bottlenecks.filter(({ figures }) => !figures.steal_percent);
    // A loop device copies with the CPU, which a deep queue keeps busy.
    const seen = provoked.map(({ kind }) => kind).filter((kind) => kind !== "cpu" || !kinds.includes("disk"));
    assert.deepEqual(seen, kinds, JSON.stringify(bottlenecks));
    assert.match(Deno.readTextFileSync(join(dir, "output")).replace(/\s+/g, " "), said);
    assert.deepEqual((await collector(dir, "diff run --json")).json.bottlenecks, bottlenecks);
  });
}

test("a run's rates are over its command's own time", LOOP_NEEDS, async (dir) => {
  const { activity, duration_seconds } = await watchedOnLoop(
    dir,
    "watch -- dd if=data/f of=/dev/null bs=1M iflag=direct",
  );
  const loop = activity.hosts[0].disks.find(({ device_name, read_bytes }) =>
    device_name.startsWith("loop") && read_bytes >= 128 * MIB
  );
  assertNear(loop.read_bytes_per_second * duration_seconds, loop.read_bytes, MIB);
});
