import type { DatasetShape } from "./records.generated.ts";

export function bytesOfDataset({ files, samples_per_file, record_bytes }: DatasetShape): number {
  return Math.round(files * samples_per_file * record_bytes);
}
