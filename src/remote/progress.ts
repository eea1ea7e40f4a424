import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import { counted } from "../util/text.ts";
import { formatBytes, formatDuration } from "../util/units.ts";

const SHOW_EVERY_MS = 250;

/** How far a collection has come, and so how much longer it may take. */
export class Progress implements Disposable {
  /** On the performance clock. */
  deadline: number;
  #hostsDone = 0;
  #bytesCopied = 0;
  #bytesWanted = 0;
  #files = 0;
  readonly #startedMs = performance.now();
  readonly #timer = setInterval(() => this.#show(), SHOW_EVERY_MS);

  constructor(readonly settings: Pick<CollectSettings, "deadline" | "idleMs" | "listener">, readonly hosts: number) {
    this.deadline = settings.deadline;
    this.#show();
  }

  get remainingMs(): number {
    return remainingMs(this);
  }

  /** Until when a step may go on that another may have to follow. Without a fixed timeout, each may take its time. */
  deadlineOfStep(): number {
    return this.settings.idleMs ? Infinity : performance.now() + this.remainingMs * STEP_SHARE;
  }

  /** Something has moved. */
  note(): void {
    if (this.settings.idleMs) this.deadline = performance.now() + this.settings.idleMs;
  }

  /** A host's script, or its survey of a cache, has said that it is at work. */
  noteBusy(files: string): void {
    this.#files += Number(files) || 0;
    this.note();
  }

  noteHostDone(): void {
    this.#hostsDone++;
    this.note();
    this.#show();
  }

  expectBytes(bytes: number): void {
    this.#bytesWanted += bytes;
  }

  noteBytes(bytes: number): void {
    this.#bytesCopied += bytes;
    this.note();
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
  }

  #show(): void {
    const share = this.#hostsDone / this.hosts || this.#bytesCopied / Math.max(this.#bytesWanted, 1);
    const secondsLeft = (performance.now() - this.#startedMs) / 1000 * (1 - share) / share;
    const details = [
      this.#files > 0 && counted(this.#files, "file"),
      this.#bytesCopied > 0 && `${formatBytes(this.#bytesCopied)} copied`,
      share > 0 && share < 1 &&
      `about ${formatDuration(Math.ceil(secondsLeft))} left${this.#hostsDone > 0 ? "" : " to copy"}`,
    ];
    this.settings.listener.progress("hosts done", this.#hostsDone, this.hosts, details.filter(Boolean).join(", "));
  }
}

const STEP_SHARE = 0.4;
