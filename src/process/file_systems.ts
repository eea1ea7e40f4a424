import { isInMemory } from "../activity/evidence.ts";
import { describeMount } from "../host/data_dir.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import { MountTable } from "../host/mounts.ts";
import { countsFetches, isKernelFileSystem } from "../clients/catalogue.ts";
import { RAW_DEVICE } from "../clients/local.ts";
import type { DataDir, Host, Mount, SeenFileSystem } from "../model/records.generated.ts";
import { parseMountinfo } from "../procfs/mountinfo.ts";
import { isWithin } from "../util/paths.ts";
import { readAheadLead } from "./read_ahead_lead.ts";

/** A file system, or a raw device, that a benchmark uses. */
export interface FileSystem {
  /** Its place in the evidence's list. */
  index: number;
  seen: SeenFileSystem;
  /** Whether its files can be asked about without waiting for a server or a daemon. */
  isLocal: boolean;
}

/** Finds the file system behind an open or a mapped file. Each is described once, however many times it is mounted. */
export class FileSystems {
  readonly all: FileSystem[] = [];
  readonly ofDataDir?: FileSystem;
  /** The mounts at the start. */
  readonly table: MountTable;
  readonly #dataPath?: string;
  /** The mounts of other namespaces, such as a container's. */
  readonly #otherTables = new Map<string | undefined, MountTable>();
  readonly #byMountId = new Map<number, FileSystem | undefined>();
  readonly #byDevice = new Map<string, FileSystem>();

  constructor(readonly files: KernelFiles, readonly host: Host) {
    const dir = host.data_dir;
    this.table = this.tableNow();
    this.#dataPath = dir?.real_path ?? dir?.path;
    const mount = dir?.mount_point ? this.table.holding(dir.mount_point) : undefined;
    if (dir && mount) this.ofDataDir = this.#add(mount, dir, true);
  }

  isInDataDir(path: string): boolean {
    return this.#dataPath !== undefined && this.#dataPath !== "/" && isWithin(path, this.#dataPath);
  }

  /** By the `mnt_id` of a process's descriptor. Undefined for the kernel's file systems. */
  ofMount(pid: number, mountId: number): FileSystem | undefined {
    if (!this.#byMountId.has(mountId)) {
      const entries = this.files.valueNow(`/proc/${pid}/mountinfo`, parseMountinfo);
      if (!entries) return undefined;
      const mount = entries.find(({ id }) => String(id) === String(mountId))?.mount;
      const table = new MountTable(entries);
      this.#otherTables.set(this.files.link(`/proc/${pid}/ns/mnt`), table);
      this.#byMountId.set(mountId, mount && this.#of(mount, table));
    }
    return this.#byMountId.get(mountId);
  }

  /** By the mount table alone, without touching the path. */
  ofPath(path: string, table = this.table): FileSystem | undefined {
    const mount = table.holding(path);
    return mount && this.#of(mount, table);
  }

  /** With the mounts that have come since the start. */
  tableNow(): MountTable {
    return new MountTable(this.files.valueNow("/proc/self/mountinfo", parseMountinfo) ?? []);
  }

  /** The mounts as a process sees them. */
  tableOf(pid: number): MountTable {
    const namespace = this.files.link(`/proc/${pid}/ns/mnt`);
    const known = this.#otherTables.get(namespace);
    if (known) return known;
    const entries = this.files.valueNow(`/proc/${pid}/mountinfo`, parseMountinfo);
    if (!entries) return this.table;
    const table = new MountTable(entries);
    this.#otherTables.set(namespace, table);
    return table;
  }

  /** A block device that is opened itself, such as /dev/nvme1n1. */
  ofDevice(path: string): FileSystem | undefined {
    const isDisk = path.startsWith("/dev/") &&
      this.host.disks?.some(({ device_name, label }) => [`/dev/${device_name}`, `/dev/mapper/${label}`].includes(path));
    const mount = { mount_point: path, device: path, fs_type: RAW_DEVICE, options: "" };
    return isDisk ? this.#of(mount, this.table) : undefined;
  }

  /** Whether asking about a path could wait for a server or a daemon. */
  mayHang(path: string): boolean {
    return this.table.mayHang(path) && !this.ofPath(path)?.isLocal;
  }

  #of(mount: Mount, table: MountTable): FileSystem | undefined {
    if (isKernelFileSystem(mount) || mount.fs_type === "devtmpfs") return undefined;
    const known = this.#byDevice.get(keyOf(mount));
    if (known) return known;
    const own = this.table.mounts.find((each) => keyOf(each) === keyOf(mount));
    // A container's overlay stands for the one file system below it, which is the one that this host knows.
    const layers = own ? [] : layersOf(mount, [table, this.table]);
    if (layers.length > 0 && layers.every((layer) => layer && keyOf(layer) === keyOf(layers[0] ?? mount))) {
      return this.#of(layers[0] ?? mount, table);
    }
    const described = own ?? mount;
    const dir: DataDir = {
      path: described.mount_point,
      status: "ok",
      ...describeMount(this.files, described, this.host.disks ?? []),
    };
    return this.#add(described, dir, Boolean(own) && this.isInDataDir(described.mount_point), table);
  }

  #add(mount: Mount, dir: DataDir, isDataDir: boolean, table = this.table): FileSystem {
    const inMemory = isInMemory(dir, this.host);
    // An overlay counts as its layers do. Those of a container may be out of sight, and so are not known to.
    const layers = layersOf(mount, [table, this.table]);
    const below = layers.length > 0 ? layers : [mount];
    const isCounted = !inMemory && below.every((each) => each && countsFetches(each));
    const fileSystem = {
      index: this.all.length,
      isLocal: isCounted || inMemory,
      seen: {
        dir,
        is_data_dir: isDataDir,
        is_counted: isCounted,
        is_in_memory: inMemory,
        holds_code: mount.mount_point === "/",
        read_ahead_bytes: readAheadLead(this.files, mount, dir.devices ?? []),
        opened_bytes: 0,
        cached_bytes: null,
        mapped_bytes: 0,
        mapped_writable_bytes: 0,
      },
    };
    this.all.push(fileSystem);
    this.#byDevice.set(keyOf(mount), fileSystem);
    return fileSystem;
  }
}

function keyOf({ device_number, mount_point }: Mount): string {
  return device_number ?? mount_point;
}

/** The mounts that hold an overlay's layers. Its options name them as whoever mounted it saw them, so each table is tried. */
function layersOf({ fs_type, options }: Mount, tables: MountTable[]): (Mount | undefined)[] {
  if (fs_type !== "overlay") return [];
  const paths = Array.from(options.matchAll(/(?:lower|upper)dir\+?=([^,]+)/g), ([, list]) => list.split(":")).flat();
  return paths.map((path) =>
    tables.map((table) => path.startsWith("/") ? table.holding(path) : undefined)
      .find((mount) => mount && mount.fs_type !== "overlay")
  );
}
