// Made-up runs of MLPerf Storage, as files by name.
import { disk } from "./clusters.ts";
import { GIB } from "./machine_tree.ts";

export const RECORD_BYTES = 100_000_000;

export interface MadeRun {
  /** Each host's, in GiB. */
  memories?: number[];
  files?: number;
  accelerators?: number;
  method?: string;
  /** What each host's link received and its disk read and wrote; by default the link received every epoch. */
  moved?: { received?: number; read?: number; written?: number };
  metadata?: object;
  args?: object;
  /** Null leaves it out. */
  summary?: object | null;
}

function snapshot(memories: number[], method: string, uptime: number, { received = 0, read = 0, written = 0 }) {
  const hosts = memories.map((size, index) => ({
    hostname: `c${index}`,
    collection_timestamp: new Date(Date.UTC(2030, 0, 2) + uptime * 1000).toISOString(),
    memory: { total: size * GIB },
    cpu: { num_cores: 16, num_logical_cores: 32, model: "Example(R) 9354 CPU @ 3.25GHz" },
    disks: [
      disk("sda", 0, {
        sectors_read: Math.round(read / 512),
        sectors_written: Math.round(written / 512),
        reads_completed: read && 9,
        writes_completed: written && 9,
      }),
    ],
    network: [{ interface_name: "eth0", rx_bytes: Math.round(received), tx_bytes: 0 }],
    system: { uptime_seconds: uptime, os_release: { NAME: "Example Linux", VERSION_ID: "9.10" } },
  }));
  return {
    total_memory_bytes: memories.reduce((a, b) => a + b) * GIB,
    num_hosts: hosts.length,
    collection_method: method,
    hosts,
  };
}

export function dlioSummary(memories: number[], files: number, accelerators: number, members: object = {}) {
  return {
    num_accelerators: accelerators,
    num_hosts: memories.length,
    host_memory_GB: memories,
    num_files_train: files,
    num_samples_per_file: 1,
    data_size_per_host_GB: files * RECORD_BYTES / GIB / memories.length,
    epochs: 2,
    metric: { train_au_mean_percentage: 97, train_au_meet_expectation: "success" },
    ...members,
  };
}

/** A sound training run of two hosts of 100 GiB, for which 10,738 files are just enough. */
export function trainingRun(made: MadeRun = {}): Record<string, object> {
  const { memories = [100, 100], files = 10_738, accelerators = 2, method = "mpi", summary = {} } = made;
  const start = snapshot(memories, method, 500, {});
  const end = snapshot(memories, method, 900, made.moved ?? { received: files * RECORD_BYTES * 2 / memories.length });
  return {
    "training_metadata.json": {
      benchmark_type: "training",
      command: "run",
      num_processes: accelerators,
      verification: "CLOSED",
      parameters: {
        dataset: { num_files_train: String(files), num_samples_per_file: 1, record_length_bytes: RECORD_BYTES },
        reader: { batch_size: 4 },
        train: { epochs: 2 },
      },
      system_info: start,
      cluster_snapshots: { start, end },
      args: { hosts: memories.map((_, index) => `c${index}`), ...made.args },
      ...made.metadata,
    },
    ...summary && { "summary.json": dlioSummary(memories, files, accelerators, summary) },
  };
}

/** One host writes and reads two checkpoints of 50 GiB. */
export function checkpointRun(moved: MadeRun["moved"]) {
  const parameters = { checkpoint: { num_checkpoints_write: 2, num_checkpoints_read: 2 } };
  const metadata = { benchmark_type: "checkpointing", parameters };
  return trainingRun({ memories: [100], moved, metadata, summary: { epochs: 0, metric: { checkpoint_size_GB: 50 } } });
}

export function below(directory: string, files: Record<string, unknown>) {
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [`${directory}/${name}`, content]));
}

/** 660 runs of 66 systems with only DLIO's summary, of which 115 miss the dataset's size narrowly and 30 by far. */
export function roundOfRuns() {
  const files = {};
  for (let index = 0; index < 660; index++) {
    const system = Math.floor(index / 10), times = index < 30 ? 0.63 : index < 145 ? 4.986 + index % 2 * 0.008 : 6;
    const name = `Example_Appliance_With_A_Long_Name_24x14TiB_8xNDR200_${system}clients`;
    const summary = dlioSummary([500, 500], Math.round(times * 1000 * GIB / RECORD_BYTES), 4, {
      start: "2024-08-01T10:00:00",
    });
    Object.assign(
      files,
      below(`Closed/Submitter${system % 13}/results/${name}/unet3d-${index % 2}/run${index}`, {
        "summary.json": summary,
      }),
    );
  }
  return files;
}
