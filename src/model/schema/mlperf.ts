import * as z from "../zod.ts";
import { claimPhase } from "./claim.ts";
import { amount, count, flag, maybe, named, names, nullable, quantity, required, text } from "./fields.ts";

export const datasetShape = named(
  "DatasetShape",
  "A training run's dataset, in the terms by which MLPerf Storage sizes it.",
  z.object({
    files: required(count, "`num_files_train`"),
    samples_per_file: required(count, "`num_samples_per_file`"),
    record_bytes: required(amount, "the size of one sample"),
    batch_size: nullable(count, "samples in one accelerator's step"),
    accelerators: nullable(count, "on all hosts together"),
  }),
);

const mlperfPhase = named(
  "MlperfPhase",
  "An epoch, or the writing or reading of one checkpoint.",
  z.object({
    name: required(z.string(), "such as `epoch 3` or `checkpoint 7`"),
    direction: required(z.enum(["read", "write"]), "which way its bytes go"),
    bytes: required(quantity, "on all hosts together"),
    start_seconds: required(z.number(), "since 1970 by DLIO's clock, which is local and has no zone"),
    end_seconds: required(z.number(), "likewise"),
  }),
);

export const mlperfRun = named(
  "MlperfRun",
  "What the files of one MLPerf Storage run say of it.",
  z.object({
    name: required(z.string(), "its directory's name"),
    benchmark: nullable(text, "such as `training` or `checkpointing`"),
    model: nullable(text, "such as `unet3d`"),
    verdict: nullable(z.enum(["closed", "open", "invalid"]), "what `mlpstorage` itself made of it before it began"),
    has_summary: nullable(flag, "whether the benchmark wrote its summary; null where that was not looked for"),
    num_hosts: nullable(count, "as the benchmark was told"),
    slots: maybe(z.array(count), "the accelerators of each host, where `--hosts` gave them"),
    accelerators: nullable(count, "on all hosts together"),
    dlio_hosts: nullable(count, "as DLIO counted them"),
    dlio_memory_bytes: nullable(quantity, "their total memory, by DLIO"),
    dataset: maybe(datasetShape, "of a training run"),
    utilization_percent: maybe(amount, "the accelerators' mean utilisation"),
    is_utilization_met: maybe(flag, "whether DLIO found that enough"),
    read_bytes: nullable(quantity, "what it should have read"),
    write_bytes: nullable(quantity, "what it should have written"),
    read_bytes_per_second: maybe(amount, "the rate that DLIO reports"),
    write_bytes_per_second: maybe(amount, "likewise"),
    data_path: maybe(text, "where the data was"),
    results_path: maybe(text, "where the results went"),
    start_seconds: maybe(z.number(), "DLIO's start, in the terms of its phases"),
    end_seconds: maybe(z.number(), "DLIO's end"),
    phases: maybe(z.array(mlperfPhase), "in order"),
    trials: maybe(z.array(claimPhase), "of a KV cache run: each trial of each option"),
    lost_ranks: maybe(names, "of a KV cache run: the ranks that left no result"),
    ranks_without_storage: maybe(names, "of a KV cache run: the ranks that never used the storage tier"),
    queries: maybe(count, "of a vector database run"),
    round: maybe(z.enum(["1.0", "2.0"]), "present for the rounds whose tool measured no host"),
  }),
);

export const mlperfEquipment = named(
  "MlperfEquipment",
  "Ports and drives as MLPerf Storage's raw file lists them, without names.",
  z.object({
    networking: maybe(
      z.array(named(
        "MlperfPort",
        "A network port in MLPerf Storage's terms.",
        z.object({
          type: required(z.string(), "`ethernet` or `infiniband`"),
          speed: maybe(count, "Gbit/s, of a port that is up"),
          state: required(z.string(), "`up` or `down`"),
        }),
      )),
      "its `networking`",
    ),
    drives: maybe(
      z.array(named(
        "MlperfDrive",
        "A drive in MLPerf Storage's terms.",
        z.object({
          vendor_name: required(z.string(), "may be empty"),
          model_name: required(z.string(), "may be empty"),
          interface: required(z.string(), "such as `nvme`"),
          capacity_in_GB: required(count, "in 10^9 bytes"),
        }),
      )),
      "its `drives`",
    ),
  }),
);
