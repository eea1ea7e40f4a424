// A made-up GPU server with every kind of device that is compared, as files for `--root`.
import { machineTree } from "./machine_tree.ts";

export type Tree = Record<string, string>;

/** Where a host keeps its devices. */
export interface Places {
  gpus: string[];
  drives: string[];
  cards: string[];
  links: string[];
  lustre: string;
}

/**
 * Host `number` of a healthy cluster. It differs from the others as healthy hosts do: in serial numbers, addresses, device
 * names and their order, Lustre's instance, a user's mount, a little memory, and the speed of its idle GPUs' links.
 */
export function gpuHost(number: number): { files: Tree; places: Places } {
  const hostname = `node${String(number).padStart(2, "0")}`;
  const files = machineTree({ hostname, memoryGib: 512, disks: 4, interfaces: 0, mounts: 1 });
  function add(directory: string, entries: Record<string, string | number>) {
    for (const [name, value] of Object.entries(entries)) files[`${directory}/${name}`] = `${value}\n`;
  }
  let slot = 16 * (number % 3);
  function plug(pciClass: string, vendor: string, device: string, driver: string, lanes: number, speed = 32) {
    const directory = `sys/bus/pci/devices/0000:${(++slot).toString(16).padStart(2, "0")}:00.0`;
    add(directory, {
      class: pciClass,
      vendor,
      device,
      uevent: `DRIVER=${driver}`,
      current_link_width: lanes,
      max_link_width: lanes,
      current_link_speed: `${speed.toFixed(1)} GT/s PCIe`,
      max_link_speed: "32.0 GT/s PCIe",
      aer_dev_fatal: "TOTAL_ERR_FATAL 0",
      aer_dev_nonfatal: "TOTAL_ERR_NONFATAL 0",
      aer_dev_correctable: `TOTAL_ERR_COR ${number}`,
      "iommu_group/type": "identity",
    });
    return directory;
  }

  plug("0x030000", "0x1a03", "0x2000", "ast", 1);
  const gpus = Array.from(
    { length: 8 },
    () => plug("0x030200", "0x10de", "0x2330", "nvidia", 16, number % 2 ? 2.5 : 32),
  );
  for (const gpu of gpus) {
    add(`proc/driver/nvidia/gpus/${gpu.split("/").at(-1)}`, {
      information: `Model: \t\t NVIDIA H100 80GB HBM3\nGPU UUID: \t GPU-${number}-${slot}`,
    });
  }
  add("proc/driver/nvidia", { version: "NVRM version: NVIDIA UNIX x86_64 Kernel Module  550.54.15  Tue Mar  5 2024" });
  add("sys/module", { "nvidia/version": "550.54.15", "mlx5_core/version": "24.04-0.6.6" });

  const drives = [0, 1, 2, 3].map((drive) => {
    add(`sys/class/nvme/nvme${drive}`, { state: "live", firmware_rev: "GDC5902Q" });
    add(`sys/class/nvme-subsystem/nvme-subsys${drive}`, { iopolicy: "numa" });
    return plug("0x010802", "0x144d", "0xa826", "nvme", 4);
  });
  files["proc/diskstats"] += ` 9 ${number} md${number} 1 0 8 0 1 0 8 0 0 0 0\n`;
  add(`sys/block/md${number}`, {
    "size": 7501476528,
    "md/level": "raid1",
    "md/degraded": 0,
    "md/sync_action": "idle",
    "queue/read_ahead_kb": 128,
  });

  const links = [0, 1].map((port) => number % 2 ? `ens${port + 1}f0` : `enp${65 - port}s0`);
  const cards = [...links, "mlx5_0", "mlx5_1"].map(() => plug("0x020000", "0x15b3", "0x1021", "mlx5_core", 16));
  for (const name of [...links, "bond0", `veth${number}a`]) {
    files["proc/net/dev"] += `${name}: ${"1 ".repeat(16)}\n`;
    add(`sys/class/net/${name}`, { operstate: "up", type: 1, address: `02:00:00:00:${number}:01`, mtu: 9000 });
  }
  for (const name of links) {
    add(`sys/class/net/${name}`, {
      "speed": 100000,
      "device/uevent": "DRIVER=mlx5_core",
      "bonding_slave/mii_status": "up",
      "bonding_slave/ad_aggregator_id": number,
    });
  }
  add("sys/class/net/bond0", {
    "speed": 200000,
    "bonding/mode": "802.3ad 4",
    "bonding/slaves": links.join(" "),
    "bonding/xmit_hash_policy": "layer3+4 1",
  });
  for (const adapter of [0, 1]) {
    add(`sys/class/infiniband/mlx5_${adapter + 2 * (number % 2)}`, {
      "fw_ver": "28.39.1002",
      "board_id": "MT_0000000838",
      "ports/1/link_layer": "InfiniBand",
      "ports/1/state": "4: ACTIVE",
      "ports/1/rate": "200 Gb/sec (4X HDR)",
    });
  }

  const nfs = `rw,vers=4.2,rsize=1048576,hard,proto=tcp,nconnect=16,clientaddr=192.0.2.${number},addr=192.0.2.${
    200 + number % 2
  }`;
  files["proc/self/mountinfo"] += `30 20 0:${50 + number} / /data rw,relatime - nfs4 filer:/data ${nfs}\n` +
    "31 20 0:40 / /scratch rw - lustre 192.0.2.250@o2ib:/scratch rw,flock,lazystatfs\n" +
    "32 20 0:41 / /beegfs rw - beegfs beegfs_nodev rw,cfgFile=/etc/beegfs/beegfs-client.conf\n" +
    `33 20 0:42 / /home/user${number} rw - nfs4 filer:/home/user${number} rw,vers=4.1\n` +
    `34 20 0:43 / /run/user/${1000 + number} rw - tmpfs tmpfs rw,size=${number}k\n`;
  add(`sys/class/bdi/0:${50 + number}`, { read_ahead_kb: 15360 });
  add(`proc/fs/beegfs/${number}A-${hostname}`, { netbench_mode: 0 });
  const lustre = `ffff9a0${number}c0de000`;
  add("sys/fs/lustre", { version: "2.15.4", [`llite/scratch-${lustre}/max_read_ahead_mb`]: 1024 });
  add(`proc/fs/lustre/llite/scratch-${lustre}`, { stats: "snapshot_time 1.0 secs.nsecs" });
  for (const target of ["OST0000", "OST0001"]) {
    add(`sys/fs/lustre/osc/scratch-${target}-osc-${lustre}`, { max_rpcs_in_flight: 8, checksums: 1 });
    add(`proc/fs/lustre/osc/scratch-${target}-osc-${lustre}`, {
      import: `import:\n    state: ${number % 2 ? "FULL" : "IDLE"}`,
    });
  }

  add("sys/class/dmi/id", { sys_vendor: "Example", product_name: "GPU-8000", bios_version: "2.4.1" });
  add("sys/devices/system/edac/mc/mc0", { ue_count: 0, ce_count: number });
  files["proc/cmdline"] =
    `BOOT_IMAGE=/vmlinuz root=UUID=0a1b2c3d-${number} ro iommu=pt ip=192.0.2.${number}::::${hostname}\n`;
  files["proc/meminfo"] = files["proc/meminfo"].replace(/\d+/, (kB) => String(Number(kB) - number * 1234));
  return { files, places: { gpus, drives, cards, links, lustre } };
}

/** Changes one host's files. */
export type Fault = (files: Tree, places: Places) => unknown;

/** Removes the files whose paths hold this text. */
export function remove(files: Tree, part: string) {
  for (const path of Object.keys(files).filter((path) => path.includes(part))) delete files[path];
}

/** Sets the files whose paths end so. */
export function setAll(files: Tree, ending: string, value: string | number) {
  const paths = Object.keys(files).filter((path) => path.endsWith(ending));
  if (paths.length === 0) throw new Error(`no file ends in ${ending}`);
  for (const path of paths) files[path] = `${value}\n`;
}

export function replace(files: Tree, path: string, from: string | RegExp, to: string) {
  files[path] = files[path].replace(from, to);
}

export function removeGpu(files: Tree, { gpus }: Places) {
  remove(files, gpus[3].slice(-12));
}

export function removeDrive(files: Tree, { drives }: Places) {
  for (const part of [drives[3], "nvme3", "nvme-subsys3"]) remove(files, part);
  replace(files, "proc/diskstats", /.*nvme3n1.*\n/, "");
}

export function gpuHostWith(number: number, fault?: Fault) {
  const { files, places } = gpuHost(number);
  fault?.(files, places);
  return files;
}
