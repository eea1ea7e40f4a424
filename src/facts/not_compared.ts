/**
 * The recorded fields that no fact reads, by why not. `nfs.*` stands for a whole section. A test fails for a field that is
 * neither here nor in the catalogue, and for one that is in both.
 */
export const NOT_COMPARED: Record<string, string[]> = {
  "names one machine or one device": namesIn(`
    requested_name system.hostname system.boot_id disks.device_number nfs.device_number disks.target
    disks.backing_file network.mac_address network.addresses gpus.pci_address gpus.numa_node mounts.root
  `),
  "describes the collection, or how the collector was started": namesIn(`
    ranks collection_timestamp collection_duration_seconds errors unavailable environment cpu.affinity
    limits.cgroup_path limits.open_files_hard limits.locked_memory_hard_bytes mounts.error
  `),
  "counts events, or changes from moment to moment": namesIn(`
    vmstat pressure busiest_processes.* memory.available memory.available_is_estimate memory.used memory.free
    memory.active memory.inactive memory.buffers memory.cached memory.shared memory.active_anon memory.inactive_anon
    memory.active_file memory.inactive_file memory.unevictable memory.mlocked memory.dirty memory.writeback
    memory.slab swap.free_bytes swap.used_bytes swap.in_pages swap.out_pages huge_pages.free_pages
    huge_pages.transparent_bytes numa.free_bytes cpu.frequency_mhz cpu.times_ticks.* system.uptime_seconds
    system.boot_time_seconds system.load_average_1min system.load_average_5min system.load_average_15min
    system.running_processes system.total_processes system.context_switches disks.reads_completed disks.reads_merged
    disks.sectors_read disks.time_reading_ms disks.writes_completed disks.writes_merged disks.sectors_written
    disks.time_writing_ms disks.ios_in_progress disks.time_doing_ios_ms disks.weighted_time_doing_ios_ms
    disks.discards_completed disks.discards_merged disks.sectors_discarded disks.time_discarding_ms
    disks.flush_requests_completed disks.time_flushing_ms network.rx_bytes network.rx_packets network.rx_errors
    network.rx_dropped network.rx_fifo network.rx_frame network.rx_compressed network.rx_multicast network.tx_bytes
    network.tx_packets network.tx_errors network.tx_dropped network.tx_fifo network.tx_collisions network.tx_carrier
    network.tx_compressed network.carrier_losses infiniband.rx_packets infiniband.rx_errors infiniband.rx_dropped
    infiniband.tx_bytes infiniband.tx_packets infiniband.tx_dropped mounts.total_bytes mounts.free_bytes
    mounts.available_bytes mounts.total_inodes mounts.free_inodes mounts.hung nfs.* client_counters.* strain.*
    page_cache.* infiniband.faults lustre.read_bytes lustre.write_bytes lustre.server_read_bytes
    lustre.server_write_bytes lustre.read_requests.least_bytes lustre.read_requests.most_bytes
    lustre.read_requests.estimated_bytes lustre.write_requests.least_bytes lustre.write_requests.most_bytes
    lustre.write_requests.estimated_bytes lustre.read_requests.requests lustre.read_requests.total_ms
    lustre.write_requests.requests lustre.write_requests.total_ms lustre.stats
  `),
  "is judged by a rule of its own": namesIn(`
    data_dir.path data_dir.status data_dir.error data_dir.real_path data_dir.device data_dir.options
    data_dir.devices data_dir.sharing data_dir.sharing_error data_dir.sharing_token data_dir.write_copies
    data_dir.total_bytes data_dir.free_bytes data_dir.available_bytes data_dir.total_inodes data_dir.free_inodes
    server_dirs.path server_dirs.status server_dirs.error server_dirs.real_path server_dirs.mount_point
    server_dirs.device server_dirs.fs_type server_dirs.options server_dirs.devices server_dirs.physical_devices
    server_dirs.sharing server_dirs.sharing_error server_dirs.sharing_token server_dirs.write_copies
    server_dirs.total_bytes server_dirs.free_bytes server_dirs.available_bytes server_dirs.total_inodes
    server_dirs.free_inodes system.container_scoped_files disks.is_uncounted lustre.networks infiniband.link_downs
    infiniband.symbol_errors
  `),
  "repeats or follows from a field that is compared": namesIn(`
    system.kernel_version system.bios_vendor system.bios_date system.chassis_vendor cpu.vendor cpu.flags
    disks.sits_on lustre.mount_point beegfs.name mlperf.* cpu.num_present cpu.num_cpuinfo_processors cpu.offline
    cpu.min_frequency_mhz cgroups.* infiniband.state_id
  `),
};

function namesIn(text: string): string[] {
  return text.trim().split(/\s+/);
}
