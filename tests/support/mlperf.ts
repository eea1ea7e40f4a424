// Made-up files in MLPerf Storage's shapes.
import { GIB } from "./machine_tree.ts";

export function rawHost(hostname: string, memoryGib: number) {
  return {
    hostname,
    collection_timestamp: "2030-01-02T03:04:05Z",
    meminfo: { MemTotal: `${memoryGib * 1024 ** 2} kB`, MemFree: 1024, Cached: 1024 },
    cpuinfo: [0, 1].map((processor) => ({
      processor,
      "model name": "Example CPU",
      "physical id": 0,
      "core id": 0,
      "flags": "fpu lm",
    })),
    version: "Linux version 6.1.0 (builder@example.org) #1 SMP",
    environment: [{ name: "AWS_SESSION_TOKEN", value: "S3CR3T" }],
  };
}

export function summary(memoriesGib = [16, 16]) {
  return {
    total_memory_bytes: memoriesGib.reduce((a, b) => a + b) * GIB,
    num_hosts: memoriesGib.length,
    collection_method: "mpi",
    collection_timestamp: null,
    hosts: memoriesGib.map((size, index) => ({ hostname: `c${index}`, memory: { total: size * GIB } })),
  };
}

export function metadata(members: object = {}) {
  return {
    benchmark_type: "training",
    command: "run",
    run_datetime: "20300102_030400",
    system_info: summary(),
    ...members,
  };
}

/** Six samples ten seconds apart, of which the third failed. */
export function timeSeries() {
  const samples = [0, 1, 2, 3, 4, 5].map((turn) => ({
    timestamp: `2030-01-02T03:04:${turn}0Z`,
    hostname: "c0",
    ...turn === 2 ? { errors: { ssh: "timed out" } } : {
      meminfo: { MemTotal: 1024, Cached: turn },
      netdev: [{ interface_name: "eth0", rx_bytes: turn * 1e9, tx_bytes: 0 }],
    },
  }));
  return { start_time: "2030-01-02T03:04:00Z", collection_method: "local", samples_by_host: { "192.0.2.1": samples } };
}
