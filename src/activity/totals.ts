import type { DataDir, Sample } from "../model/records.generated.ts";
import { median, sumKnown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { ratio } from "../util/units.ts";
import { diffCpu } from "./cpu.ts";
import { countedSum } from "./diff_host.ts";
import type { ActivityTotals, CpuActivity, HostActivity, MemoryActivity, MountActivity, Traffic } from "./types.ts";

/** A host's activity, and the kernel whose counters it comes from. */
export interface Compared {
  activity: HostActivity;
  bootId: string | null;
  dataDir?: DataDir;
  /** All that lies between the snapshots, as one sample. */
  whole?: Sample;
  /** The host's dirty pages at each snapshot. */
  dirtyBytes?: [before: number | null | undefined, after: number | null | undefined];
}

/** One host of each kernel: containers on one machine all show that machine's disks and memory. */
export function onePerKernel(compared: readonly Compared[]): HostActivity[] {
  return [...Map.groupBy(compared, (host) => host.bootId ?? host).values()].map(([first]) => first.activity);
}

export function totalActivity(compared: readonly Compared[], hasAllHosts: boolean): ActivityTotals {
  const usable = compared.filter(({ activity }) => !activity.rebooted);
  const hosts = usable.map(({ activity }) => activity), kernels = onePerKernel(usable), nfs = distinctNfsMounts(usable);
  function bytes(key: keyof Traffic): number | null {
    return sumKnown((key.startsWith("network") ? hosts : kernels).map((host) => host.totals[key]));
  }
  function rate(key: keyof Traffic): number | null {
    return sumKnown(
      (key.startsWith("disk") ? kernels : hosts).map((host) => ratio(host.totals[key], host.elapsed_seconds)),
    );
  }
  function faults(kind: "errors" | "dropped"): number | null {
    const links = [...hosts.flatMap((host) => host.network), ...kernels.flatMap((host) => host.infiniband)];
    return sumKnown([countedSum(links, `rx_${kind}`), countedSum(links, `tx_${kind}`)]);
  }
  function memory(key: keyof MemoryActivity): number | null {
    return sumKnown(kernels.map((host) => host.memory[key]));
  }
  const elapsed = hosts.map((host) => host.elapsed_seconds).filter(known);
  return {
    num_hosts: hosts.length,
    complete: hasAllHosts && compared.every(({ activity }) => activity.complete),
    elapsed_seconds: elapsed.length > 0 ? median(elapsed) : null,
    disk_read_bytes: bytes("disk_read_bytes"),
    disk_write_bytes: bytes("disk_write_bytes"),
    network_rx_bytes: bytes("network_rx_bytes"),
    network_tx_bytes: bytes("network_tx_bytes"),
    rdma_rx_bytes: bytes("rdma_rx_bytes"),
    rdma_tx_bytes: bytes("rdma_tx_bytes"),
    nfs_read_bytes: countedSum(nfs, "server_read_bytes"),
    nfs_write_bytes: countedSum(nfs, "server_write_bytes"),
    lustre_read_bytes: bytes("lustre_read_bytes"),
    lustre_write_bytes: bytes("lustre_write_bytes"),
    disk_read_bytes_per_second: rate("disk_read_bytes"),
    disk_write_bytes_per_second: rate("disk_write_bytes"),
    disk_read_iops: sumKnown(kernels.map((host) => countedSum(host.disks, "read_iops"))),
    disk_write_iops: sumKnown(kernels.map((host) => countedSum(host.disks, "write_iops"))),
    network_rx_bytes_per_second: rate("network_rx_bytes"),
    network_tx_bytes_per_second: rate("network_tx_bytes"),
    network_errors: faults("errors"),
    network_dropped: faults("dropped"),
    cpu: meanCpu(kernels),
    memory: {
      paged_in_bytes: memory("paged_in_bytes"),
      paged_out_bytes: memory("paged_out_bytes"),
      major_faults: memory("major_faults"),
      swap_in_pages: memory("swap_in_pages"),
      swap_out_pages: memory("swap_out_pages"),
      oom_kills: memory("oom_kills"),
      page_cache_growth_bytes: memory("page_cache_growth_bytes"),
      dirty_growth_bytes: memory("dirty_growth_bytes"),
    },
  };
}

/** Containers on one machine may each show the same NFS mount. */
function distinctNfsMounts(compared: readonly Compared[]): MountActivity[] {
  const mounts = compared.flatMap(({ activity, bootId }) =>
    activity.nfs.filter((mount) => mount.in_totals)
      .map((mount) => [bootId && mount.device_number ? `${bootId} ${mount.device_number}` : mount, mount] as const)
  );
  return [...new Map(mounts).values()];
}

function meanCpu(hosts: readonly HostActivity[]): CpuActivity {
  const mean = diffCpu(null, null);
  for (const key of Object.keys(mean) as (keyof CpuActivity)[]) {
    const values = hosts.map((host) => host.cpu[key]).filter(known);
    mean[key] = ratio(sumKnown(values), values.length);
  }
  return mean;
}
