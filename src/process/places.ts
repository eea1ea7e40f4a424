import { isInMemory } from "../activity/evidence.ts";
import type { Place } from "../audit/holdings.ts";
import { describeMount } from "../host/data_dir.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import { MountTable } from "../host/mounts.ts";
import { countsFetches, isKernelFileSystem, RAW_DEVICE } from "../model/file_systems.ts";
import type { DataDir, Host, Mount } from "../model/records.generated.ts";
import { parseMountinfo } from "../procfs/mountinfo.ts";
import { isWithin } from "../util/paths.ts";
import { readAheadLead } from "./read_ahead_lead.ts";

/** Finds the file system behind an open file. Each is described once, however many times it is mounted. */
export class Places {
  readonly dataDir?: Place;
  /** What this process's standard output and error lead to. */
  readonly ownOutput: (string | undefined)[];
  readonly #byMountId = new Map<number, Place | undefined>();
  readonly #byDevice = new Map<string, Place>();
  readonly #table: MountTable;

  constructor(readonly files: KernelFiles, readonly host: Host) {
    const entries = files.valueNow("/proc/self/mountinfo", parseMountinfo) ?? [], dir = host.data_dir;
    this.#table = new MountTable(entries);
    this.ownOutput = [1, 2].map((descriptor) => files.link(`/proc/self/fd/${descriptor}`));
    const mount = dir?.mount_point ? this.#table.holding(dir.mount_point) : undefined;
    if (!dir || !mount) return;
    this.dataDir = this.#describe(dir, mount, true);
    this.#byDevice.set(mount.device_number ?? mount.mount_point, this.dataDir);
  }

  /** A process in a container has mounts of its own. Undefined for the kernel's file systems. */
  ofOpenFile(pid: number, mountId: number): Place | undefined {
    if (!this.#byMountId.has(mountId)) {
      const entries = this.files.valueNow(`/proc/${pid}/mountinfo`, parseMountinfo);
      const mount = entries?.find(({ id }) => String(id) === String(mountId))?.mount;
      if (entries) this.#byMountId.set(mountId, mount && this.#ofMount(mount));
    }
    return this.#byMountId.get(mountId);
  }

  /** By the mount table alone, without touching the path. */
  ofPath(path: string): Place | undefined {
    const mount = this.#table.holding(path);
    return mount && this.#ofMount(mount);
  }

  /** A block device that is opened itself, such as /dev/nvme1n1. */
  ofDevice(path: string): Place | undefined {
    const disk = this.host.disks?.find(({ device_name, label }) =>
      [`/dev/${device_name}`, `/dev/mapper/${label}`].includes(path)
    );
    return disk && this.#ofMount({ mount_point: path, device: path, fs_type: RAW_DEVICE, options: "" });
  }

  /** Whether asking about a path could wait for a server or a daemon. */
  mayHang(path: string): boolean {
    return this.#table.mayHang(path) && !this.ofPath(path)?.isCounted;
  }

  #ofMount(mount: Mount): Place | undefined {
    if (isKernelFileSystem(mount.fs_type) || mount.fs_type === "devtmpfs") return undefined;
    const key = mount.device_number ?? mount.mount_point,
      top = this.host.data_dir?.real_path ?? this.host.data_dir?.path;
    if (!this.#byDevice.has(key)) {
      const own = this.#table.mounts.find((each) => each.device_number && each.device_number === key) ?? mount;
      const dir: DataDir = {
        path: own.mount_point,
        status: "ok",
        ...describeMount(this.files, own, this.host.disks ?? []),
      };
      this.#byDevice.set(key, this.#describe(dir, own, top !== undefined && isWithin(own.mount_point, top)));
    }
    return this.#byDevice.get(key);
  }

  #describe(dir: DataDir, mount: Mount, isDataDir: boolean): Place {
    const inMemory = isInMemory(dir, this.host);
    return {
      dir,
      isDataDir,
      isInMemory: inMemory,
      isCounted: !inMemory && this.#countsFetches(mount),
      leadBytes: readAheadLead(this.files, mount, dir.devices ?? []),
    };
  }

  /** An overlay counts as its layers do. In a container those are out of sight, and so are not known to. */
  #countsFetches(mount: Mount): boolean {
    if (mount.fs_type !== "overlay") return countsFetches(mount);
    const layers = Array.from(mount.options.matchAll(/(?:lower|upper)dir\+?=([^,]+)/g), ([, paths]) => paths.split(":"))
      .flat();
    return layers.length > 0 && layers.every((layer) => {
      const below = layer.startsWith("/") && this.#table.holding(layer);
      return below && countsFetches(below);
    });
  }
}
