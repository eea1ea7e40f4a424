import { SYSCTLS } from "../../src/model/sysctls.ts";

export const GIB = 1024 ** 3;

export interface Machine {
  hostname?: string;
  bootId?: string;
  memoryGib?: number;
  cpus?: number;
  disks?: number;
  interfaces?: number;
  mounts?: number;
  kernel?: string;
  uptime?: number;
}

function times<T>(count: number, make: (index: number) => T) {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** Counters of the lengths that a busy machine's have. */
function counters(count: number, seed: number) {
  return times(count, (index) => (seed * 7919 + index * 104729) ** 2 % 10 ** (index % 4 === 3 ? 1 : 5 + index % 7))
    .join(" ");
}

/** The /proc, /sys and /etc of a made-up x86 machine with two sockets and two threads to a core, by path. */
export function machineTree(machine: Machine = {}): Record<string, string> {
  const { hostname = "n1", memoryGib = 64, cpus = 4, disks = 1, interfaces = 1, mounts = 2 } = machine;
  const { bootId = `boot-of-${hostname}`, kernel = "6.1.0-18-amd64", uptime = 1000 } = machine;
  const kB = memoryGib * 1024 ** 2, cores = cpus / 2, flags = `fpu lm ${times(170, (n) => `feature${n}`).join(" ")}`;
  const files: Record<string, string> = {
    "etc/os-release": 'PRETTY_NAME="Example Linux 9.4"\nNAME="Example Linux"\nID=example\nVERSION_ID="9.4"\n',
    "proc/version": `Linux version ${kernel} (builder@build.example.org) (gcc 12.2.0) #1 SMP\n`,
    "proc/cmdline": "BOOT_IMAGE=/vmlinuz root=/dev/nvme0n1 ro\n",
    "proc/uptime": `${uptime.toFixed(2)} 99.00\n`,
    "proc/loadavg": "0.10 0.20 0.30 1/200 4242\n",
    "proc/sys/kernel/hostname": `${hostname}\n`,
    "proc/sys/kernel/random/boot_id": `${bootId}\n`,
    "proc/meminfo": `MemTotal: ${kB} kB\nMemFree: ${kB / 2} kB\nMemAvailable: ${kB * 3 / 4} kB\nBuffers: 1024 kB\n` +
      "Cached: 4096 kB\nDirty: 8 kB\nSwapTotal: 0 kB\nSwapFree: 0 kB\nHugePages_Total: 0\nHugepagesize: 2048 kB\n" +
      times(45, (n) => `OtherLine${n}: ${n * 31337} kB\n`).join(""),
    "proc/vmstat": `pgpgin 10\npgpgout 20\npswpin 0\npswpout 0\noom_kill 0\n${
      times(175, (n) => `nr_other_counter_${n} ${n ** 4}\n`).join("")
    }`,
    "proc/stat": `cpu  ${counters(10, 1)}\n${
      times(cpus, (id) => `cpu${id} ${counters(10, id)}\n`).join("")
    }ctxt 5\nbtime 1893553445\n`,
    "proc/cpuinfo": times(
      cpus,
      (id) =>
        `processor\t: ${id}\nvendor_id\t: AuthenticAMD\nmodel name\t: Example 9654 Processor\nmicrocode\t: 0xa10113e\n` +
        `physical id\t: ${Math.floor(id % cores * 2 / cores)}\ncore id\t: ${id % cores}\nflags\t: ${flags}\n\n`,
    ).join(""),
    "proc/diskstats": times(disks, (n) => ` 259 ${n} nvme${n}n1 ${counters(17, n)}\n`).join(""),
    "proc/net/dev": `Inter-| Receive | Transmit\n face |bytes |bytes\n${
      times(interfaces, (n) => `eth${n}: ${counters(16, n + 1)}\n`).join("")
    }`,
    "proc/self/mountinfo": times(
      mounts,
      (n) =>
        `${n + 20} ${n ? 20 : 1} 259:${n} / ${
          n ? `/mnt/volume${n}` : "/"
        } rw,relatime shared:${n} - xfs /dev/nvme${n}n1 ` +
        "rw,attr2,inode64,logbufs=8,logbsize=32k,noquota\n",
    ).join(""),
    "sys/devices/system/cpu/online": `0-${cpus - 1}\n`,
    "sys/devices/system/cpu/present": `0-${cpus - 1}\n`,
  };
  function add(directory: string, entries: Record<string, string | number>) {
    for (const [name, value] of Object.entries(entries)) files[`${directory}/${name}`] = `${value}\n`;
  }
  for (const name of SYSCTLS) add("proc/sys", { [name.replaceAll(".", "/")]: name.length * 1000 });
  times(cpus, (id) =>
    add(`sys/devices/system/cpu/cpu${id}`, {
      "topology/physical_package_id": Math.floor(id % cores * 2 / cores),
      "topology/thread_siblings_list": `${id % cores},${id % cores + cores}`,
      "cpufreq/scaling_governor": "performance",
    }));
  times(
    2,
    (id) => add(`sys/devices/system/node/node${id}`, { meminfo: `Node ${id} MemTotal: ${kB / 2} kB`, cpulist: id }),
  );
  times(disks, (n) =>
    add(`sys/block/nvme${n}n1`, {
      "size": 7501476528,
      "device/model": "EXAMPLE NVME 3T8",
      "device/serial": `S64${hostname}X${n}`,
      "queue/rotational": 0,
      "queue/scheduler": "[none] mq-deadline",
      "queue/read_ahead_kb": 128,
      "queue/nr_requests": 1023,
    }));
  times(
    interfaces,
    (n) =>
      add(`sys/class/net/eth${n}`, {
        "operstate": "up",
        "speed": 100000,
        "mtu": 9000,
        "type": 1,
        "address": `02:00:00:00:00:0${n}`,
        "device/uevent": "DRIVER=mlx5_core",
      }),
  );
  return files;
}

export const LARGE_MACHINE: Machine = { cpus: 256, disks: 30, interfaces: 10, mounts: 60, memoryGib: 1024 };
