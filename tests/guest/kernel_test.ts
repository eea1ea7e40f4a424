// Real storage clients and devices under stock kernels. The guest is slow, so only bytes and verdicts are asserted.
import { MIB } from "../../src/util/units.ts";
import { guestNeeds, startGuest } from "../support/guest.ts";
import { assert, assertHas, assertNear, rulesOf, test } from "../support/harness.ts";

const READ = "dd if=/mnt/data/file of=/dev/null bs=1M status=none";
const WRITE = "dd if=/dev/zero of=/mnt/data/new bs=1M count=32 status=none";
const WARM = "cat /mnt/data/file >/dev/null";
const NFS_3 = "use nfs 198.18.0.1:/srv/files vers=3,nolock";
const NFS_4 = "use nfs 198.18.0.1:/ vers=4.1";
const STATED = "--data-dir /mnt/data --expect-read-bytes 32MiB";
const NFS_SERVER = "connect 0; serve_nfs; make_file /srv/files/file 32";

function kindsOf({ bottlenecks }: { bottlenecks: { kind: string }[] }) {
  return bottlenecks.map(({ kind }) => kind);
}

function faultsOf({ findings }: { findings: { rule: string; actual: string }[] }) {
  return findings.filter(({ rule }) => rule === "device-health").map(({ actual }) => actual);
}

const SERVICES = [
  "/usr/sbin/smbd",
  "/usr/sbin/automount",
  "/sbin/cachefilesd",
  "/sbin/mdadm",
  "/usr/sbin/nvme",
  "/usr/sbin/dmsetup",
  "python3",
];

test("Linux 6.12", [...guestNeeds("6.12"), ...SERVICES], async (dir, context) => {
  await using guest = await startGuest(dir, "6.12");
  await guest.run(`${NFS_SERVER}; make_file /srv/files/other 16; connect 1; collector --version`);
  async function reads(script: string) {
    return (await guest.json(script)).io_audit.read;
  }

  await context.step("NFS 3: what reached storage is what the server sent, and no limit is seen", async () => {
    const [before] = (await guest.run(`${NFS_3}; served_bytes`)).split(" ");
    const json = await guest.json(`watched -- ${READ}`);
    const [after] = (await guest.run("served_bytes")).split(" ");
    assertHas(json.io_audit.read, {
      verdict: "storage",
      basis: "mount",
      observed_bytes: Number(after) - Number(before),
    });
    assert.deepEqual(kindsOf(json).filter((kind) => kind === "link" || kind === "memory"), []);
  });

  await context.step("NFS 3: a second read is the cache's, with no flags", async () => {
    assertHas(await reads(`watched -- ${READ}`), { verdict: "cache", cause: "page-cache", cache_percent: 100 });
  });

  await context.step("NFS 4.1: direct reads of small files into a large buffer pass", async () => {
    const read =
      "sh -c 'for part in /mnt/data/part*; do dd if=$part of=/dev/null bs=4M iflag=direct status=none; done'";
    const result = await reads(`split -b 2M /srv/files/file /srv/files/part; ${NFS_4}; watched ${STATED} -- ${read}`);
    assert.equal(result.verdict, "storage", result.reason);
  });

  await context.step("NFS 4.1: a neighbour's bytes do not pay for cached reads", async () => {
    const json = await guest.json(`${WARM}; start_neighbour /mnt/data/other; watched -- ${READ}`);
    assert.equal(json.io_audit.read.verdict, "cache", json.io_audit.read.reason);
  });

  await context.step("NFS 4.1: nor for mapped ones", async () => {
    const map =
      "import mmap, time; f = open('/mnt/data/file'); m = mmap.mmap(f.fileno(), 0, prot=1); m[::4096]; time.sleep(4)";
    const result = await reads(`start_neighbour /mnt/data/other; watched ${STATED} -- python3 -IS -c "${map}"`);
    assert.notEqual(result.verdict, "storage", result.reason);
  });

  await context.step("NFS 4.1: cold reads pass beside that neighbour", async () => {
    const result = await reads(`evict /mnt/data/file; start_neighbour /mnt/data/other; watched ${STATED} -- ${READ}`);
    assert.equal(result.verdict, "storage", result.reason);
  });

  await context.step("NFS 4.1: writes pass, as closing flushes them", async () => {
    assertHas((await guest.json(`watched -- ${WRITE}`)).io_audit.write, {
      verdict: "storage",
      observed_bytes: 32 * MIB,
    });
  });

  await context.step("NFS 4.1: three of four passes over one file were overwritten", async () => {
    // The emulated collector polls rarely, so the writer pauses to be seen with its file.
    const passes = `import os, time
f = os.open('/mnt/data/new', os.O_WRONLY)
for n in range(128):
  os.lseek(f, n % 32 << 20, 0); os.write(f, bytes(2**20)); time.sleep(3 * (n == 1))`;
    const { write } = (await guest.json(`watched -- python3 -IS -c "${passes}"`)).io_audit;
    assertHas(write, { verdict: "cache", cause: "overwritten" });
    assertNear(write.cache_percent, 75, 2, write.reason);
  });

  await context.step("a mount that the automounter makes during the run is judged by its own counters", async () => {
    const result = await reads(`modprobe autofs4; mkdir /mnt/auto
      echo '/mnt/auto /tmp/map' >/tmp/master; echo 'data -vers=3,nolock 198.18.0.1:/srv/files' >/tmp/map
      setsid automount --foreground /tmp/master >/dev/null 2>&1 &
      await mountpoint -q /mnt/auto
      (start_neighbour /mnt/data/other; watched --expect-read-bytes 32MiB -- ${READ.replace("data", "auto/data")})
      umount /mnt/auto/data; pkill automount`);
    assertHas(result, { verdict: "storage", basis: "mount", observed_bytes: 32 * MIB });
  });

  await context.step("a full link is named", async () => {
    const script =
      `use nfs 198.18.1.1:/srv/files vers=3,nolock; impair 1 rate 100mbit; watched -- sh -c '${READ}; ${READ} iflag=direct'`;
    assert.ok(kindsOf(await guest.json(script)).includes("link"));
  });

  await context.step("a slow server is named", async () => {
    const json = await guest.json(
      `${NFS_4}; impair 0 delay 60ms; watched --data-dir /mnt/data -- ${READ} bs=64k count=100 iflag=direct; impair 0`,
    );
    assert.ok(kindsOf(json).includes("server"), kindsOf(json).join());
  });

  await context.step("FS-Cache: the first read passes, and the second is the client's own cache's", async () => {
    const first = await reads(
      `modprobe cachefiles; mkfs.ext4 -q /dev/nvme0n1; mkdir /mnt/cache; mount /dev/nvme0n1 /mnt/cache
      echo dir /mnt/cache >/tmp/cachefilesd.conf; cachefilesd -f /tmp/cachefilesd.conf; ${NFS_4},fsc
      watched ${STATED} -- ${READ}; sleep 2; sync`,
    );
    assert.equal(first.verdict, "storage", first.reason);
    const json = await guest.json(`watched ${STATED} --evict -- ${READ}`);
    assertHas(json.io_audit.read, { verdict: "cache", cause: "client-cache" });
    assert.ok(rulesOf(json).includes("not-verified"));
  });

  await context.step("SMB is judged by the share's own bytes", async () => {
    const cold = await reads(`serve_smb; use cifs //198.18.0.1/files guest,uid=2000,vers=3.0; watched -- ${READ}`);
    assertHas(cold, { verdict: "storage", basis: "mount", observed_bytes: 32 * MIB });
    // The client keeps a file's pages only while it has the file open.
    const warm = await reads(`exec 4</mnt/data/file; ${WARM}; watched ${STATED} -- ${READ} 4<&-`);
    assertHas(warm, { verdict: "cache", basis: "mount" });
  });

  await context.step("a dm device on a mirror goes by its name, and its bytes count once", async () => {
    const { io_audit } = await guest.json(`modprobe -a raid1 dm_mod; export DM_DISABLE_UDEV=1 MDADM_NO_UDEV=1
      mdadm --quiet --create /dev/md0 --run --assume-clean --level 1 --raid-devices 2 /dev/nvme[12]n1 >&2
      dmsetup create volume --table '0 600000 linear /dev/md0 0'; dmsetup mknodes; use_drive /dev/mapper/volume
      watched -- ${WRITE} conv=fsync`);
    assert.match(io_audit.write.reason, /^100% reached storage .* 32\.\d MiB to volume/);
  });

  await context.step("a host that swaps is named", async () => {
    const touch = "b = bytearray(96 << 20)\nwhile True: b[::4096] = bytes(24576)";
    const json = await guest.json(`mkswap -q /dev/nvme3n1; swapon /dev/nvme3n1
      echo +memory >/sys/fs/cgroup/cgroup.subtree_control; mkdir /sys/fs/cgroup/small; echo 64M >/sys/fs/cgroup/small/memory.max
      (echo $BASHPID >/sys/fs/cgroup/small/cgroup.procs; exec python3 -IS -c "${touch}") &
      watched -- sh -c 'for pass in 1 2 3 4 5 6 7 8; do ${WRITE} conv=fsync; sleep 0.3; done'; kill $!; wait; swapoff -a`);
    assert.ok(kindsOf(json).includes("memory"), kindsOf(json).join());
  });

  await context.step("sound devices have no fault, and a fabric's drive goes by its transport and target", async () => {
    const json = await guest.json(`serve_nvme /dev/nvme4n1; connect 2; connect 3; modprobe bonding max_bonds=0
      ip link add bond0 type bond mode active-backup miimon 100
      for card in near2 near3; do ip link set $card down; ip link set $card master bond0; done; ip link set bond0 up; sleep 1
      collector --json`);
    assert.deepEqual(faultsOf(json), []);
    assert.match(await guest.run("collector show"), /NVMe\/TCP 512.0 MiB from\s+nqn.2026-01.test:guest/);
  });

  await context.step("an inaccessible path, an array that is not running and a broken bond are faults", async () => {
    const json = await guest.json(`echo inaccessible >$TARGET/ports/2/ana_groups/1/ana_state; ip link set near3 down
      export DM_DISABLE_UDEV=1 MDADM_NO_UDEV=1; umount /mnt/data; dmsetup remove volume
      mdadm --quiet --stop /dev/md0; mdadm --quiet --incremental /dev/nvme1n1
      await grep -q inaccessible /sys/class/nvme/*/nvme*/ana_state; collector --json`);
    assert.match(faultsOf(json).join("; "), /bond0 has lost near3; md0 is inactive; nvme\w+ is inaccessible/);
  });
});

test("Linux 6.1, which has no cachestat", guestNeeds("6.1"), async (dir, context) => {
  await using guest = await startGuest(dir, "6.1");

  await context.step("NFS: a cold read passes, and a warm one does not", async () => {
    assertHas((await guest.json(`${NFS_SERVER}; ${NFS_4}; watched -- ${READ}`)).io_audit.read, { verdict: "storage" });
    assertHas((await guest.json(`watched ${STATED} -- ${READ}`)).io_audit.read, {
      verdict: "cache",
      cause: "page-cache",
    });
  });

  await context.step("a local drive: what is cached is measured, and evicted reads pass", async () => {
    const cached = await guest.json(
      "use_drive /dev/nvme0n1; make_file /mnt/data/file 32; chown 2000 /mnt/data/file; collector cache /mnt/data --json",
    );
    assertHas(cached.hosts[0], { cached_bytes: 32 * MIB });
    const { io_audit } = await guest.json(`watched ${STATED} --evict -- ${READ}`);
    assertHas(io_audit.read, { verdict: "storage", basis: "process" });
  });

  await context.step("a local drive: writes that were not flushed are dirty", async () => {
    assertHas((await guest.json(`watched -- ${WRITE}`)).io_audit.write, { verdict: "cache", cause: "dirty" });
  });
});
