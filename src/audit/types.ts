/** Whose counters a verdict rests on: the benchmark's own processes', a mount's, block devices', or links'. */
export type AuditBasis = "process" | "mount" | "device" | "network";

/** Why I/O did not reach storage. */
export type AuditCause =
  | "page-cache"
  | "client-cache"
  | "dirty"
  | "overwritten"
  | "deleted"
  | "holes"
  | "compressed"
  | "memory-file-system"
  | "less-io";

/** What the audit found for one direction, on one host or on all. */
export interface AuditFigures {
  /** `storage` if enough is known to have reached it, `cache` if too much is known not to have. */
  verdict: "storage" | "cache" | "unverified";
  /** What the benchmark's processes, or an NFS mount's applications, were seen to ask for. */
  asked_bytes: number | null;
  /** What the counters saw reach storage. */
  observed_bytes: number | null;
  /** The share that did not reach storage; null where the verdict is `unverified`. */
  cache_percent: number | null;
  /** What other processes moved on the same devices or mount. */
  foreign_bytes: number | null;
  /** What kind of counters the verdict rests on. */
  basis: AuditBasis | null;
  /** Null where it was not seen. */
  cause: AuditCause | null;
  /** Which counters. */
  source: string | null;
  /** The verdict in words. */
  reason: string;
}

/** The audit of one direction on one host. */
export interface HostAudit extends AuditFigures {
  /** The host's name. */
  hostname: string;
  /** When the cache began to serve reads, in seconds since the command started. */
  cached_from_seconds?: number;
}

/** The audit of one phase of a benchmark. */
export interface PhaseAudit {
  /** As the benchmark has it, such as `epoch 3`, `ior-hard-read` or the name of fio's job. */
  name: string;
  /** As for the whole run. A phase that is short beside the samples may be `unverified` in a run that is not. */
  verdict: AuditFigures["verdict"];
  /** Since the command started. Where only its order is known, the earliest that it can have begun; 0 without samples. */
  start_seconds: number;
  /** Likewise: the latest that it can have ended. */
  end_seconds: number;
  /** What it should have moved. */
  expected_bytes: number;
  /** The share that is known not to have reached storage; null unless the verdict is `cache`. */
  cache_percent: number | null;
  /** Its bytes over its time. */
  claimed_bytes_per_second?: number | null;
  /** The part of that rate which reached storage; null where the verdict is `unverified`. */
  storage_bytes_per_second?: number | null;
}

/** A phase that moves no data, such as mdtest's. */
export interface MetadataPhase {
  /** As the benchmark has it. */
  name: string;
  /** No counter can confirm such a phase. */
  verdict: "unverified";
  /** What it claims, where the benchmark says. */
  operations: number | null;
  /** The most requests that NFS mounts sent in its time; null for other clients. */
  requests: number | null;
}

/** A benchmark's phases that move no data. They are listed, and not audited. */
export interface MetadataAudit {
  /** No counter can confirm them. */
  verdict: "unverified";
  /** The same in words. */
  reason: string;
  /** In order. */
  phases: MetadataPhase[];
}

/** Whether one direction of a benchmark's I/O reached storage. */
export interface AuditResult extends AuditFigures {
  /** What the benchmark should have moved, where that was stated. */
  expected_bytes: number | null;
  /** The rate that the benchmark's own results claim. */
  claimed_bytes_per_second?: number | null;
  /** The part of that rate which reached storage. */
  storage_bytes_per_second?: number | null;
  /** Of a vector database's reads: what the watched hosts read for each query. */
  bytes_per_query?: number | null;
  /** Each host that is in both snapshots. */
  hosts: HostAudit[];
  /** Each phase, where the benchmark's own results were read. */
  phases?: PhaseAudit[];
  /** With `--servers`: how far the bytes went on from there. */
  servers?: ServersAudit;
}

/** One server's part in one direction. */
export interface ServerAudit {
  /** The server's name. */
  hostname: string;
  /** The block devices that were counted. */
  drives: string[];
  /** What those read or wrote; null if they have no counters, or the server was lost. */
  drive_bytes: number | null;
  /** What its links sent for reads, or received for writes. */
  network_bytes: number | null;
  /** Its share of all the servers' `network_bytes`. */
  share_percent: number | null;
}

/** What the servers' drives did in one phase of the benchmark. */
export interface ServerPhaseAudit {
  /** As in the direction's `phases`. */
  name: string;
  /** Null if the phase is too short for the samples to tell it from its neighbours. */
  drive_bytes: number | null;
  /** As for the whole run. */
  cache_percent: number | null;
}

/** What the hosts of `--servers` did in one direction. */
export interface ServersAudit {
  /** Each server that reported before the command. */
  hosts: ServerAudit[];
  /** What all their drives read or wrote; null unless every server's were counted. */
  drive_bytes: number | null;
  /** What all their links sent for reads, or received for writes. */
  network_bytes: number | null;
  /** Of the bytes that left the clients, the share that the drives did not read or write; null if that is not sure. */
  cache_percent: number | null;
  /** Why the drives read less, where that was seen. */
  cause: "memory" | null;
  /** The figures in words, or why `cache_percent` is null. */
  reason: string;
  /** The servers' memory together. */
  memory_bytes: number | null;
  /** Of writes: the bytes on the drives for each byte that left the clients. */
  write_factor?: number | null;
  /** Of writes: how much more was dirty on the servers at the end than at the start. */
  dirty_bytes?: number | null;
  /** Each phase, where the direction has phases. */
  phases?: ServerPhaseAudit[];
}

/** Whether a benchmark's I/O reached storage. */
export interface IoAudit {
  /** Its reads. */
  read: AuditResult;
  /** Its writes. */
  write: AuditResult;
  /** Its other phases, if it has any. */
  metadata?: MetadataAudit;
}
