import { readHost } from "../../src/host/read_host.ts";
import {
  assert,
  assertHas,
  assertNear,
  BIN,
  collector,
  findingOf,
  inNamespace,
  join,
  parse,
  readJson,
  run,
  test,
  writeTree,
} from "../support/harness.ts";
import { GIB, machineTree } from "../support/machine_tree.ts";

async function output(command: string) {
  return (await run(command.split(" "), { env: { LC_ALL: "C" } })).stdout;
}

test(
  "the live values agree with lscpu, free, lsblk, df and findmnt",
  ["lscpu", "free", "lsblk", "df", "findmnt"],
  async (dir) => {
    const { cpu, memory, swap, disks, mounts, data_dir } = (await collector(dir, "--json --data-dir .")).json.hosts[0];
    const cpus = (await output("lscpu -p=CORE,SOCKET")).match(/^\d.*/gm) ?? [], described = await output("lscpu");
    assertHas(cpu, {
      num_logical_cores: cpus.length,
      num_cores: new Set(cpus).size,
      num_sockets: new Set(cpus.map((line) => line.split(",")[1])).size,
      architecture: /Architecture: +(.*)/.exec(described)?.[1],
      model: /Model name: +(.*)/.exec(described)?.[1].replace(/ +/g, " "),
    });
    const [[total, , , , , available], [swapTotal]] = (await output("free -b")).split("\n").slice(1, 3).map((line) =>
      line.split(/ +/).slice(1).map(Number)
    );
    assert.deepEqual([memory.total, swap.total_bytes], [total, swapTotal]);
    assertNear(memory.available, available, total * 0.05);
    for (
      const { kname, size, rota, type } of parse(await output("lsblk -b -J -l -o KNAME,SIZE,ROTA,TYPE")).blockdevices
    ) {
      assertHas(disks.find(({ device_name }) => device_name === kname), {
        size_bytes: size,
        ...type === "disk" && size > 0 && { rotational: rota },
      });
    }
    const listed = parse(await output("findmnt -J -l -o TARGET,FSTYPE")).filesystems.map(({ target, fstype }) =>
      `${target} ${fstype}`
    );
    assert.deepEqual(mounts.map(({ mount_point, fs_type }) => `${mount_point} ${fs_type}`).sort(), listed.sort());
    const [size, free, inodes, target] = (await output(`df -B1 --output=size,avail,itotal,target ${dir}`)).split(
      "\n",
    )[1].trim().split(/ +/);
    assertHas(data_dir, { total_bytes: Number(size), total_inodes: Number(inodes) || undefined, mount_point: target });
    assertNear(data_dir.available_bytes, Number(free), Number(size) * 0.01);
  },
);

test(
  "a bound rank counts all CPUs, and records its binding and its inherited limits",
  ["taskset", "script"],
  async (dir) => {
    const { cpu } = (await collector(dir, "--json")).json.hosts[0];
    const { json } = await run(["sh", "-c", 'ulimit -Sn 333; exec taskset -c 0 "$0" --json', BIN], { cwd: dir });
    assertHas(json.hosts[0].cpu, { num_logical_cores: cpu.num_logical_cores, affinity: "0" });
    assert.equal(json.hosts[0].limits.open_files, 333);
  },
);

test(
  "a hung mount is reported, the rest is kept, and the process exits",
  ["namespaces", "fuse", "bindfs", "pgrep"],
  async (dir) => {
    const { stdout, stderr } = await inNamespace(
      dir,
      `mkdir real stuck fine; bindfs real fine; bindfs -f real stuck & until mountpoint -q stuck; do sleep 0.1; done; kill -STOP $!
    "$BIN" --data-dir stuck/set >&2; "$BIN" --dir stuck --timeout 1 >&2 || echo "status $?"
    ls stuck & "$BIN" top --json --path stuck >holders.json; pgrep -c collector || true`,
    );
    const result = readJson(dir, "cluster_info.json"), [{ mounts, data_dir, memory }] = result.hosts;
    assert.deepEqual(mounts.filter(({ hung }) => hung).map(({ mount_point }) => mount_point), [`${dir}/stuck`]);
    assert.ok(memory.total > 0 && mounts.find(({ mount_point }) => mount_point === `${dir}/fine`).total_bytes > 0);
    assert.deepEqual([data_dir.status, findingOf(result, "data-dir").validation, stdout], [
      "hung",
      "invalid",
      "status 3\n0\n",
    ]);
    assert.match(stderr, /cannot write stuck\/cluster_info.json: .*no answer/);
  },
);

test(
  "an automount is not triggered, and a name that is not UTF-8 is not asked for",
  ["namespaces", "strace"],
  async (dir) => {
    await inNamespace(
      dir,
      `mkdir auto $'odd\\xe9'; mount -t tmpfs tmpfs odd*
    sed "\\$a 999 1 0:999 / $PWD/auto rw - autofs map rw,direct" /proc/self/mountinfo >table
    strace -f -o trace -e trace=%file sh -c 'mount --bind table /proc/$$/mountinfo; exec "$BIN"'; umount odd*; rmdir odd*`,
    );
    const { mounts } = readJson(dir, "cluster_info.json").hosts[0];
    assert.ok(mounts.some(({ fs_type }) => fs_type === "autofs"));
    assert.match(mounts.find(({ mount_point }) => mount_point.endsWith("odd\ufffd")).error, /not UTF-8/);
    assert.ok(!Deno.readTextFileSync(`${dir}/trace`).includes(`"${dir}/auto`));
  },
);

test("from a container, --root gives the host's name, interfaces and mounts", ["namespaces", "ip"], async (dir) => {
  writeTree(dir, {
    "host/etc/hostname": "outer\n",
    "host.sh": `ip link add outer0 type veth peer name outer1
      mkdir data host/proc; mount -t tmpfs outer-data data; mount --rbind /proc host/proc
      unshare --uts --net --mount sh -c 'hostname inner; umount data; "$BIN" --root host --json'; exit`,
  });
  const { hosts: [host] } = (await inNamespace(dir, "exec unshare --net bash -eu host.sh")).json;
  assert.deepEqual([host.hostname, host.network.some((link) => link.interface_name === "outer0")], ["outer", true]);
  assert.ok(host.mounts.some(({ device }) => device === "outer-data"));
  assert.ok(host.sysctl["vm.swappiness"] && !host.sysctl["net.core.somaxconn"]);
});

test("a source that never answers costs only itself", async (dir) => {
  const { "proc/vmstat": _, ...files } = machineTree();
  await run(["mkfifo", join(writeTree(dir, files), "proc/vmstat")]);
  const host = await readHost({ root: dir });
  Deno.writeTextFileSync(join(dir, "proc/vmstat"), "");
  assert.match(host.errors.vmstat, /no answer/);
  assert.equal(host.memory.total, 64 * GIB);
});
