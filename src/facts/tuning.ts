// Settings that cost a storage benchmark a large factor even if every host has them. Each is on the way of the data.
import { clientOf, isRemoteFileSystem } from "../clients/catalogue.ts";
import { hasOption } from "../clients/client.ts";
import { nfs } from "../clients/nfs.ts";
import { rdmaPortName } from "../model/device_kinds.ts";
import type { Host, Mount, PciGroup } from "../model/records.generated.ts";
import { extremes } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { formatBytes, formatLinkSpeed, KIB } from "../util/units.ts";
import { dataMountOf } from "./data_way.ts";
import { type Fact, fact } from "./fact.ts";
import { activeLinks, activePorts } from "./lasting_links.ts";

const POOR = { compare: "with-none", rule: "tuning", inChanges: "never", since: "1.2.0" } as const;

/** One TCP connection is served by one CPU, which moves about 2 to 3 GiB/s. */
const FAST_LINK_MBPS = 40_000;
/** Servers offer from 64 KiB to 1 MiB, so less was asked for by an old habit. */
const SMALL_REQUEST_BYTES = 64 * KIB;
/** Headers take some of any PCIe link, so only a slot that is clearly slower than the port counts. */
const SLOT_SHARE = 0.9;
/** With these drivers the CPU chooses its own frequency, and `powersave` is the usual governor. */
const SELF_SCALING_DRIVERS = /^(?:intel_pstate|amd[-_]pstate[-_]epp)$/;

function optionOf({ options }: Mount, name: string): string | undefined {
  return options.split(",").find((option) => option.startsWith(`${name}=`))?.slice(name.length + 1);
}

/** Asks only where the data is on NFS. */
function onNfs(findingsOf: (mount: Mount, host: Host) => (string | false)[]): (host: Host) => string[] | undefined {
  return (host) => {
    const mount = dataMountOf(host);
    return mount && clientOf(mount) === nfs ? findingsOf(mount, host).filter((text) => text !== false) : undefined;
  };
}

/** PCIe 1 and 2 send 10 bits for 8, and later ones 130 for 128. */
function gbpsOfSlot({ lanes, speed_gts }: PciGroup): number | null {
  return lanes && speed_gts ? lanes * speed_gts * (speed_gts <= 5 ? 8 / 10 : 128 / 130) : null;
}

function portsInSlowSlots(host: Host): string[] {
  const cards = host.pci?.filter(({ role }) => role === "card") ?? [];
  const rdma = activePorts(host);
  const ports = [
    ...rdma.map((port) => ({
      name: rdmaPortName(port),
      gbps: port.rate_gbps ?? 0,
      slots: cards.filter(({ addresses }) => addresses.includes(port.pci_address ?? "")),
    })),
    // An interface is not recorded with its address, so the best slot of its driver stands for its own.
    ...activeLinks(host).filter((link) =>
      link.driver && !rdma.some((port) => port.interface_name === link.interface_name)
    ).map((link) => ({
      name: link.interface_name,
      gbps: (link.speed_mbps ?? 0) / 1000,
      slots: cards.filter(({ driver }) => driver === link.driver),
    })),
  ];
  return ports.flatMap(({ name, gbps, slots }) => {
    const best = extremes(slots.map(gbpsOfSlot)).max;
    return known(best) && best < gbps * SLOT_SHARE
      ? `${name} runs at ${gbps} Gbit/s in a slot that carries ${Math.round(best)}`
      : [];
  });
}

export const dataMount = fact({
  name: "data.mount",
  since: "1.2.0",
  about: "The mount that holds the data",
  of: (host) => dataMountOf(host)?.mount_point,
  inChanges: "never",
  compare: "never",
});

/** In a remedy, MOUNT stands for the data's mount point. */
export const TUNING_FACTS: Fact[] = [
  dataMount,
  // nfs.conf(5), nfsrahead(5): since Linux 5.4 the default is 128 KiB, where it was 15 requests.
  fact({
    name: "tuning.nfs_read_ahead",
    about: "NFS reads ahead less than one request",
    of: onNfs((mount) => {
      const request = Number(optionOf(mount, "rsize"));
      const isShort = (mount.read_ahead_bytes ?? Infinity) < request;
      return [isShort && `${formatBytes(mount.read_ahead_bytes)}, with requests of ${formatBytes(request)}`];
    }),
    ...POOR,
    usual: "15 MiB",
    remedy: "As root: `echo 15360 > /sys/class/bdi/$(mountpoint -d MOUNT)/read_ahead_kb`. O_DIRECT does not need it.",
  }),
  // nfs(5), under nconnect and max_connect. Vendors' own drivers add paths by `remoteports`.
  fact({
    name: "tuning.nfs_connections",
    about: "NFS has one TCP connection on a very fast link",
    of: onNfs((mount, host) => {
      const hasMore = Number(optionOf(mount, "nconnect")) > 1 ||
        ["max_connect", "remoteports"].some((name) => hasOption(mount, name));
      const fastest = extremes(activeLinks(host).map(({ speed_mbps }) => speed_mbps)).max ?? 0;
      const isTcp = !/rdma|udp/.test(optionOf(mount, "proto") ?? "");
      return [isTcp && !hasMore && fastest >= FAST_LINK_MBPS && `nconnect=1 on ${formatLinkSpeed(fastest)}`];
    }),
    ...POOR,
    usual: "nconnect=8 or 16",
    remedy: "Unmount every mount of that server, and then: `mount -o nconnect=16 MOUNT`.",
  }),
  // nfs(5), under rsize and wsize.
  fact({
    name: "tuning.nfs_request_size",
    about: "NFS sends small requests",
    of: onNfs((mount) =>
      ["rsize", "wsize"].map((name) =>
        Number(optionOf(mount, name)) < SMALL_REQUEST_BYTES && `${name}=${optionOf(mount, name)}`
      )
    ),
    ...POOR,
    usual: "1048576",
    remedy: "Unmount it, and then: `mount -o rsize=1048576,wsize=1048576 MOUNT`. The server must allow that size.",
  }),
  // mount(8), under sync; nfs(5) says that noac implies it.
  fact({
    name: "tuning.sync_mount",
    about: "Each write waits for the storage",
    of(host: Host): string[] | undefined {
      const mount = dataMountOf(host);
      const option = mount && !hasOption(mount, "ro") && ["noac", "sync"].find((name) => hasOption(mount, name));
      return mount && (option ? [`the data is mounted with ${option}`] : []);
    },
    ...POOR,
    usual: "async",
    remedy: "Unless that is what you mean to measure: `mount -o remount,async MOUNT`, without noac.",
  }),
  fact({
    name: "tuning.pcie_slot",
    about: "A network card's slot is slower than its port",
    of(host: Host): string[] | undefined {
      const mount = dataMountOf(host);
      return mount && isRemoteFileSystem(mount) ? portsInSlowSlots(host) : undefined;
    },
    ...POOR,
    usual: "a slot as fast as the port",
    remedy: "Move the card to a wider or newer slot. `lspci -vv` shows each link under LnkCap and LnkSta.",
  }),
  // The kernel's Documentation/admin-guide/pm/cpufreq.rst, intel_pstate.rst and amd-pstate.rst.
  fact({
    name: "tuning.cpu_governor",
    about: "The CPUs are held at their lowest frequency",
    of({ cpu: { governor, frequency_driver: driver } }: Host): string[] | undefined {
      if (!governor || !driver) return undefined;
      return governor.includes("powersave") && !SELF_SCALING_DRIVERS.test(driver) ? [`powersave, with ${driver}`] : [];
    },
    ...POOR,
    usual: "performance",
    remedy: "As root: `cpupower frequency-set -g performance`.",
  }),
];
