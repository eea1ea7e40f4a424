import type { Limits } from "../model/records.generated.ts";
import type { ProcessIo } from "../procfs/pid_io.ts";
import type { Socket } from "./sockets.ts";

/** What a call on a {@link Process} takes. The root is the one that it was opened with. */
export interface CallOptions {
  /** Abandons the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** What is cheap to know of a process, and cannot hang. */
export interface ProcessInfo {
  /** Its id. */
  pid: number;
  /** 0 if it has no parent in this namespace. */
  parent_pid: number;
  /** At most 15 bytes, as the kernel keeps it. */
  name: string;
  /** `R` running, `S` sleeping, `D` in uninterruptible sleep, `T` stopped, `Z` a zombie, `I` idle. */
  state: string;
  /** The real user id. */
  uid: number | null;
  /** The name in /etc/passwd, else the uid. */
  user: string | null;
  /** Its threads. */
  num_threads: number;
  /** When it started. */
  started_after_boot_seconds: number;
  /** CPU time in its own code. */
  user_seconds: number;
  /** CPU time in the kernel. */
  system_seconds: number;
  /** Of one core, since it started. */
  lifetime_cpu_percent: number | null;
  /** Null for a kernel thread or a zombie. */
  resident_bytes: number | null;
}

/** The result of {@link listProcesses}. */
export interface ProcessList {
  /** In order of pid. */
  processes: ProcessInfo[];
  /** True if some could not be read or are hidden, as under `hidepid`. */
  partial: boolean;
}

/** One thread of a process. */
export interface ThreadInfo {
  /** Its id. */
  id: number;
  /** Its name. */
  name: string;
  /** As a process's. */
  state: string;
  /** CPU time in its own code. */
  user_seconds: number;
  /** CPU time in the kernel. */
  system_seconds: number;
  /** The kernel function that it sleeps in. */
  wait_channel: string | null;
}

/** A process's memory. A kernel thread or a zombie has nulls. */
export interface ProcessMemory {
  /** In RAM now. */
  resident_bytes: number | null;
  /** The most that has been in RAM. */
  peak_resident_bytes: number | null;
  /** Its address space. */
  virtual_bytes: number;
  /** The resident part that is files or shared memory. */
  shared_bytes: number | null;
  /** Swapped out. */
  swap_bytes: number | null;
}

/** A file, directory or device that a process has open. */
export interface OpenFile {
  /** The descriptor's number. */
  descriptor: number;
  /** As the process's mounts name it. */
  path: string;
  /** Whether it has been removed since. */
  deleted: boolean;
}

/** One process. Each call reads afresh, and throws {@link ProcessNotRunningError} once the process is gone. */
export interface Process {
  /** Its id. */
  readonly pid: number;
  /** Its name, state, user and CPU times. */
  info(options?: CallOptions): Promise<ProcessInfo>;
  /** Null if it has none in this namespace. */
  parent(options?: CallOptions): Promise<Process | null>;
  /** Its direct children. */
  children(options?: CallOptions): Promise<Process[]>;
  /** Its arguments, which may hold secrets; none for a kernel thread. */
  commandLine(options?: CallOptions): Promise<string[]>;
  /** The environment that it started with, which may hold secrets. No other call reads it. */
  environment(options?: CallOptions): Promise<Record<string, string>>;
  /**
   * Percent of one core, so above 100 on several. With `intervalMs` it waits that long; without, it covers the time
   * since the last call or the opening. Null over less than 10 ms.
   */
  cpuPercent(options?: CallOptions & { intervalMs?: number }): Promise<number | null>;
  /** The online CPUs that it may run on. */
  affinity(options?: CallOptions): Promise<number[]>;
  /** Its threads, with their times. */
  threads(options?: CallOptions): Promise<ThreadInfo[]>;
  /** Its memory. */
  memory(options?: CallOptions): Promise<ProcessMemory>;
  /** Its I/O counters. */
  io(options?: CallOptions): Promise<ProcessIo>;
  /** Its open files. */
  openFiles(options?: CallOptions): Promise<OpenFile[]>;
  /** Its TCP and UDP sockets. */
  sockets(options?: CallOptions): Promise<Socket[]>;
  /** Its cgroup, with the limits of that and its own. */
  limits(options?: CallOptions): Promise<Limits>;
  /** How likely the kernel is to kill it for lack of memory; the highest goes first. */
  oomScore(options?: CallOptions): Promise<number>;
  /** The kernel function that it sleeps in; null if it runs, or the kernel does not tell this user. */
  waitChannel(options?: CallOptions): Promise<string | null>;
}
