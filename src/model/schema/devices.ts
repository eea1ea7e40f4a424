import { DISK_COUNTERS, NETWORK_COUNTERS } from "../counter_names.ts";
import {
  amount,
  count,
  counter,
  each,
  flag,
  maybe,
  named,
  names,
  nullable,
  quantity,
  required,
  text,
  textMap,
} from "./fields.ts";
import * as z from "../zod.ts";

const diskKind = named(
  "DiskKind",
  "What a block device is. `memory` is a RAM disk; `stacked` is any other layer, such as bcache or a ZFS volume.",
  z.enum(["disk", "partition", "dm", "md", "loop", "multipath_path", "memory", "stacked"]),
);

export const disk = named(
  "Disk",
  "A block device. Counters run since boot, and a sector is 512 bytes.",
  z.object({
    device_name: required(z.string(), "column 3 of /proc/diskstats"),
    ...each(DISK_COUNTERS, (_, index) => maybe(counter, `column ${index + 4} of /proc/diskstats`)),
    device_number: maybe(text, "major:minor"),
    kind: maybe(diskKind, "from /sys/block, else from the name"),
    sits_on: maybe(names, "a partition's disk, the slaves of dm and md, or the paths of an NVMe namespace"),
    size_bytes: maybe(counter, "/sys/block/NAME/size"),
    sector_bytes: maybe(count, "queue/logical_block_size"),
    vendor: maybe(text, "device/vendor"),
    model: maybe(text, "device/model"),
    serial: maybe(text, "device/serial, serial or device/vpd_pg80"),
    firmware: maybe(text, "device/firmware_rev or device/rev"),
    transport: maybe(text, "of a drive that is reached over a fabric, such as `NVMe/TCP` or `iSCSI`"),
    target: maybe(text, "of such a drive: its subsystem's NQN, its target's IQN, or its remote port's name"),
    label: maybe(text, "dm/name"),
    raid_state: maybe(text, "md/array_state, of an array that has members and is not running"),
    raid_level: maybe(text, "md/level"),
    raid_missing: maybe(count, "md/degraded: the members that it lacks"),
    raid_action: maybe(text, "md/sync_action"),
    backing_file: maybe(text, "loop/backing_file"),
    rotational: maybe(flag, "queue/rotational"),
    scheduler: maybe(text, "the choice in queue/scheduler"),
    read_ahead_bytes: maybe(count, "queue/read_ahead_kb"),
    queue_requests: maybe(count, "queue/nr_requests"),
    is_uncounted: maybe(flag, "true if queue/iostats is 0, so that the counters may stand still"),
  }),
);

const interfaceKind = named(
  "InterfaceKind",
  "What a network interface is. `ipoib` is IP over InfiniBand; `virtual` covers veth, tunnels and the like.",
  z.enum(["physical", "ipoib", "bond", "bridge", "vlan", "virtual", "loopback"]),
);

export const networkInterface = named(
  "NetworkInterface",
  "A network interface. Counters run since boot.",
  z.object({
    interface_name: required(z.string(), "/proc/net/dev"),
    ...each(NETWORK_COUNTERS, (_, index) => maybe(counter, `value ${index + 1} of /proc/net/dev`)),
    kind: maybe(interfaceKind, "from /sys/class/net, else from the name"),
    state: maybe(text, "operstate; `unknown` with a carrier is `up`"),
    speed_mbps: maybe(count, "speed, in Mbit/s; absent where the driver does not know it"),
    mtu: maybe(count, "mtu, in bytes"),
    mac_address: maybe(text, "address"),
    addresses: maybe(names, "IPv4 and IPv6 addresses with prefix lengths, from getifaddrs"),
    driver: maybe(text, "device/driver"),
    master: maybe(text, "the bond, bridge or interface that this one is a member of"),
    sits_on: maybe(names, "the members of a bond or bridge, or the parent of a VLAN"),
    bond_mode: maybe(text, "bonding/mode"),
    bond_hash_policy: maybe(text, "bonding/xmit_hash_policy"),
    member_state: maybe(text, "of a bond's member: bonding_slave/mii_status"),
    member_aggregator: maybe(count, "of a bond's member: bonding_slave/ad_aggregator_id"),
    ipoib_mode: maybe(text, "mode: `datagram` or `connected`"),
    is_virtual_function: maybe(flag, "true for a part of a card that this host has split with SR-IOV"),
    carrier_losses: maybe(count, "carrier_down_count, where it is not 0"),
  }),
);

export const rdmaPort = named(
  "RdmaPort",
  "An InfiniBand, Omni-Path, RoCE, iWARP or EFA port of /sys/class/infiniband, or a Slingshot card of /sys/class/cxi.",
  z.object({
    device: required(z.string(), "the adapter"),
    port: required(z.int().min(0), "the port's number"),
    link_layer: maybe(text, "`InfiniBand`, `Slingshot`, or `Ethernet` for RoCE and iWARP"),
    driver: maybe(text, "device/driver"),
    pci_address: maybe(text, "the name behind the adapter's `device` link"),
    interface_name: maybe(text, "the network interface on the same port, if any"),
    state: maybe(text, "such as `active` or `down`"),
    state_id: maybe(count, "the number in state; 4 is active"),
    rate_gbps: maybe(amount, "rate, in Gbit/s"),
    firmware: maybe(text, "fw_ver"),
    faults: maybe(amount, "symbol errors, lost links, and RoCE's sequence errors and timeouts, together"),
    link_downs: maybe(amount, "counters/link_downed"),
    symbol_errors: maybe(amount, "counters/symbol_error"),
    board: maybe(text, "board_id: the adapter's exact model"),
    rx_bytes: maybe(counter, "counters/port_rcv_data times 4 (8 on Omni-Path), else the driver's own count of bytes"),
    tx_bytes: maybe(counter, "counters/port_xmit_data, likewise"),
    rx_packets: maybe(counter, "counters/port_rcv_packets"),
    tx_packets: maybe(counter, "counters/port_xmit_packets"),
    rx_errors: maybe(counter, "counters/port_rcv_errors"),
    rx_dropped: maybe(counter, "hw_counters/rx_drops on EFA, and hw_counters/out_of_buffer on mlx5"),
    tx_dropped: maybe(counter, "counters/port_xmit_discards"),
  }),
);

const space = {
  total_bytes: maybe(counter, "statvfs: size"),
  free_bytes: maybe(counter, "statvfs: free, with the reserve for root"),
  available_bytes: maybe(counter, "statvfs: free for an ordinary user"),
  total_inodes: maybe(counter, "statvfs; absent where the file system has no fixed number"),
  free_inodes: maybe(counter, "statvfs"),
};

export const mount = named(
  "Mount",
  "A mount of /proc/self/mountinfo, else /proc/mounts.",
  z.object({
    mount_point: required(z.string(), "where it is mounted"),
    device: required(z.string(), "the source, with secrets hidden"),
    fs_type: required(z.string(), "the file system's type"),
    options: required(z.string(), "the mount's and the file system's options, with secrets hidden"),
    device_number: maybe(text, "major:minor; meaningful on this host only"),
    root: maybe(text, "the mounted directory of the file system, for a bind mount"),
    ...space,
    read_ahead_bytes: maybe(count, "NFS and Lustre: the mount's read_ahead_kb under /sys/class/bdi"),
    hung: maybe(flag, "true if statvfs did not return in time"),
    error: maybe(text, "why space was not measured"),
  }),
);

export const nfsMount = named(
  "NfsMount",
  "An NFS mount's counters since mounting: /proc/self/mountstats.",
  z.object({
    mount_point: required(z.string(), "where it is mounted"),
    device: required(z.string(), "server and export"),
    device_number: maybe(text, "major:minor; mounts with the same one share their counters"),
    age_seconds: maybe(count, "age"),
    normal_read_bytes: maybe(counter, "read by applications through the page cache"),
    normal_write_bytes: maybe(counter, "written by applications through the page cache"),
    direct_read_bytes: maybe(counter, "read with O_DIRECT"),
    direct_write_bytes: maybe(counter, "written with O_DIRECT"),
    server_read_bytes: maybe(counter, "read from the server"),
    server_write_bytes: maybe(counter, "written to the server"),
    wire_read_bytes: maybe(counter, "received in answer to READ and READ_PLUS requests, with their headers"),
    wire_write_bytes: maybe(counter, "sent in WRITE requests, with their headers"),
    localio_enabled: maybe(
      flag,
      "true if a server on this host is reached without requests: /sys/module/nfs/parameters",
    ),
    read_ops: maybe(counter, "READ and READ_PLUS requests"),
    read_rtt_ms: maybe(counter, "their round-trip time in all"),
    write_ops: maybe(counter, "WRITE requests"),
    write_rtt_ms: maybe(counter, "their round-trip time in all"),
    total_ops: maybe(counter, "requests of every kind"),
    retransmissions: maybe(counter, "requests of every kind that were sent again"),
    timeouts: maybe(counter, "major timeouts of every kind of request"),
    transports: maybe(names, "the protocol of each connection"),
  }),
);

const lustreStat = named(
  "LustreStat",
  "A row of a Lustre stats file.",
  z.object({
    samples: nullable(counter, "how often it happened"),
    unit: nullable(text, "the unit of the other values"),
    min: maybe(counter, "the smallest sample"),
    max: maybe(counter, "the largest sample"),
    sum: maybe(counter, "all samples added"),
  }),
);

const lustreRequests = named(
  "LustreRequests",
  "What a Lustre client's requests of one direction have moved, from the files that need no root.",
  z.object({
    least_bytes: required(quantity.clone(), "rpc_stats: with each request at the bottom of its bucket"),
    most_bytes: required(quantity.clone(), "rpc_stats: with each request at the top of its bucket"),
    estimated_bytes: nullable(quantity, "the requests times `bytes_per_rpc` of import"),
    requests: maybe(amount, "rpc_stats: how many there were"),
    total_ms: maybe(amount, "the requests times `usec_per_rpc` of import"),
  }),
);

export const lustreMount = named(
  "LustreMount",
  "A Lustre client's counters, from /proc/fs/lustre or /sys/kernel/debug/lustre.",
  z.object({
    name: required(z.string(), "the client instance, such as `scratch-ffff88105db50000`"),
    mount_point: maybe(text, "the first mount of that file system"),
    read_bytes: maybe(counter, "llite: read by applications, cache hits included"),
    write_bytes: maybe(counter, "llite: written by applications, flushed or not"),
    server_read_bytes: maybe(counter, "osc and mdc: moved by read requests to the servers"),
    server_write_bytes: maybe(counter, "osc and mdc: moved by write requests to the servers"),
    read_requests: maybe(lustreRequests, "in place of `server_read_bytes`, where only root may read that"),
    write_requests: maybe(lustreRequests, "likewise"),
    tunables: maybe(
      textMap,
      "such as `osc.max_rpcs_in_flight`: the distinct values over all targets, joined by commas",
    ),
    disconnected_targets: maybe(names, "active targets whose `state` in import is neither FULL nor IDLE"),
    networks: maybe(text, "the client's own LNet networks: /sys/module/lnet/parameters/networks"),
    stats: maybe(z.record(text, lustreStat), "every row of llite's stats"),
  }),
);

export const beegfsMount = named(
  "BeegfsMount",
  "A BeeGFS client of /proc/fs/beegfs.",
  z.object({
    name: required(z.string(), "the client's id"),
    netbench_mode: nullable(flag, "true if the servers skip their disks"),
  }),
);

export const clientCounters = named(
  "ClientCounters",
  "The counters of a mount whose client keeps them in a file of its own, as SMB and JuiceFS do.",
  z.object({
    mount_point: required(z.string(), "where it is mounted"),
    device: required(z.string(), "the mount's source"),
    server_read_bytes: maybe(counter, "read from the servers"),
    server_write_bytes: maybe(counter, "written to the servers"),
    daemon_read_bytes: maybe(counter, "what the page cache could not serve, and asked the daemon for"),
    cache_hit_bytes: maybe(counter, "served by the client's own cache"),
    staged_bytes: maybe(counter, "written to that cache, and waiting to be sent"),
  }),
);

export const dataDir = named(
  "DataDir",
  "What is behind `--data-dir` on a host.",
  z.object({
    path: required(z.string(), "as given, made absolute; or the URL of objects, whose `fs_type` is `object`"),
    status: required(z.enum(["ok", "absent", "hung", "unreadable"]), "whether the directory answered"),
    error: maybe(text, "why the status is not `ok`"),
    real_path: maybe(text, "with symbolic links resolved"),
    mount_point: maybe(text, "the mount that holds it"),
    device: maybe(text, "that mount's source"),
    fs_type: maybe(text, "that mount's type"),
    options: maybe(text, "that mount's options"),
    devices: maybe(names, "the block devices that the file system is on"),
    physical_devices: maybe(names, "the devices at the bottom of those"),
    sharing: maybe(
      z.enum(["wrote", "seen", "unseen"]),
      "with `--expect-shared`: this host wrote the token, or looked for it",
    ),
    sharing_error: maybe(text, "why the token could not be written or looked for"),
    sharing_token: maybe(text, "the token's name, on the host that wrote it"),
    write_copies: maybe(amount, "btrfs: the bytes that its devices take for each byte of data, where not 1"),
    ...space,
  }),
);
