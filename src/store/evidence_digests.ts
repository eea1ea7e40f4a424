// Whether a run's files are still those that it wrote.
import { isAtLeast } from "../clients/client.ts";
import { Digest } from "../json/digest.ts";
import type { ClusterHeader, RunFile, Sample } from "../model/records.generated.ts";
import { VERSION } from "../model/version.ts";
import type { Listener } from "../util/listener.ts";
import { RUN_FILES } from "./run_files.ts";
import type { Snapshot } from "./snapshots.ts";

export type Samples = (listener?: Listener) => Iterable<Sample>;

const FIRST_RELEASE_WITH_DIGESTS = [1, 2];

/** What is worked out again whenever the run is read is no evidence. */
export function digestOfRun({ verdict: _verdict, evidence_digests: _digests, workloads, ...rest }: RunFile): string {
  const evidence = workloads?.map((workload) => workload.evidence ? { ...workload, places: [] } : workload);
  return String(new Digest().add({ ...rest, workloads: evidence }));
}

export function digestOfSnapshot(snapshot: Snapshot): string {
  const digest = new Digest();
  return String(digest.add(snapshot.read((host) => digest.add(host))));
}

/** Takes each file's digest as the file is read for another reason, so that checking costs no second reading. */
export class DigestCheck {
  readonly #found = new Map<string, string>();
  readonly #readers = new Map<string, () => void>();
  #release: string | null | undefined;

  constructor(readonly run: RunFile) {
    this.#found.set(RUN_FILES.run, digestOfRun(run));
  }

  snapshot(name: string, snapshot: Snapshot): Snapshot {
    const read: Snapshot["read"] = (visit): ClusterHeader => {
      if (this.#found.has(name)) return snapshot.read(visit);
      const digest = new Digest();
      const header = snapshot.read((host) => {
        digest.add(host);
        visit(host);
      });
      this.#found.set(name, String(digest.add(header)));
      if (name === RUN_FILES.before) this.#release = header.collector_version;
      return header;
    };
    this.#readers.set(name, () => read(() => {}));
    return { name: snapshot.name, read };
  }

  samples(name: string, samples: Samples): Samples {
    const found = this.#found;
    function* read(listener?: Listener): Generator<Sample> {
      const digest = new Digest();
      for (const sample of samples(listener)) {
        digest.add(sample);
        yield sample;
      }
      found.set(name, String(digest));
    }
    this.#readers.set(name, () => read().forEach(() => {}));
    return read;
  }

  /** What is wrong with each file that is not as the run left it. */
  changes(): string[] {
    const { evidence_digests: stored, state } = this.run;
    // A later release may have recorded keys that this one does not read, and so cannot count.
    const isFromLater = !isAtLeast(VERSION, this.run.collector_version?.split(".").map(Number) ?? []);
    if (state === "running" || isFromLater) return [];
    for (const [name, read] of this.#readers) if (!this.#found.has(name)) read();
    if (!stored) {
      const hadDigests = isAtLeast(this.#release, FIRST_RELEASE_WITH_DIGESTS);
      return hadDigests ? [`${RUN_FILES.run} has lost its digests, or is another run's`] : [];
    }
    return Object.entries(stored).flatMap(([name, digest]) => {
      const found = this.#found.get(name);
      if (found === digest) return [];
      if (found === undefined) return `${name} is missing`;
      return name === RUN_FILES.run ? `${name} was edited` : `${name} was edited, or is another run's`;
    });
  }
}
