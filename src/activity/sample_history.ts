import type { Sample } from "../model/records.generated.ts";

/** Neighbouring samples are merged so that all hosts' stay within this, but for a few of each. */
const MOST_SAMPLES = 200_000, MOST_OF_A_HOST = 2048, FEWEST_OF_A_HOST = 64;
const LEVELS = new Set(["at_seconds", "cached_bytes", "dirty_bytes", "link_speed_mbps", "waiting_tasks"]);
const PEAKS = new Set(["open_files", "under_way_bytes"]);
const MEANS = /_(?:percent|ms|depth)$/;

/** One sample for the time of two. Amounts add, percentages are averaged, and levels are the later one's. */
export function mergeSamples(first: Sample, second: Sample): Sample {
  const seconds = first.elapsed_seconds + second.elapsed_seconds;
  const merged: Record<string, unknown> = { ...first, ...second };
  for (const key of Object.keys(merged) as (keyof Sample)[]) {
    // A percentage that is nil may have been left out.
    const [a, b] = [first[key], second[key]].map((value) => key.endsWith("_percent") ? value ?? 0 : value);
    if (typeof a !== "number" || typeof b !== "number" || LEVELS.has(key)) continue;
    if (PEAKS.has(key)) merged[key] = Math.max(a, b);
    else if (MEANS.test(key)) merged[key] = (a * first.elapsed_seconds + b * second.elapsed_seconds) / seconds;
    else merged[key] = a + b;
  }
  const stretches = [...first.process_io ?? [], ...second.process_io ?? []];
  if (stretches.length > 0) merged.process_io = [joinStretches(stretches)];
  return merged as unknown as Sample;
}

function joinStretches(stretches: Record<string, number[]>[]): Record<string, number[]> {
  const sums = new Map<string, number[]>();
  for (const [id, counts] of stretches.flatMap(Object.entries<number[]>)) {
    sums.set(id, counts.map((count, at) => count + (sums.get(id)?.[at] ?? 0)));
  }
  return Object.fromEntries(sums);
}

interface Track {
  samples: Sample[];
  /** How many of the original samples each one stands for, and how many the last one does so far. */
  stride: number;
  filled: number;
}

/** A run's samples by host, in bounded memory. */
export class SampleHistory {
  /** By server: what it did just before the command. */
  readonly idle = new Map<string, Sample>();
  readonly #tracks = new Map<string, Track>();

  constructor(samples: Iterable<Sample> = []) {
    for (const sample of samples) this.add(sample);
  }

  get hosts(): string[] {
    return [...this.#tracks.keys()];
  }

  of(hostname: string): readonly Sample[] {
    return this.#tracks.get(hostname)?.samples ?? [];
  }

  add(sample: Sample): void {
    if (sample.is_idle) return void this.idle.set(sample.host, sample);
    const track = this.#tracks.get(sample.host) ?? { samples: [], stride: 1, filled: 1 }, { samples } = track;
    this.#tracks.set(sample.host, track);
    if (track.filled < track.stride) {
      samples[samples.length - 1] = mergeSamples(samples[samples.length - 1], sample);
      track.filled++;
      return;
    }
    const room = Math.max(Math.min(MOST_SAMPLES / this.#tracks.size, MOST_OF_A_HOST), FEWEST_OF_A_HOST);
    if (samples.length >= room && samples.length % 2 === 0) {
      track.samples = Array.from(
        { length: samples.length / 2 },
        (_, at) => mergeSamples(samples[2 * at], samples[2 * at + 1]),
      );
      track.stride *= 2;
    }
    track.samples.push(sample);
    track.filled = 1;
  }
}
