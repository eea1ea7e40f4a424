/** Hears what long work has to say on its way. */
export interface Listener {
  /** Something went wrong, and the work goes on. */
  warn(message: string): void;
  /** A choice that was made on the user's behalf. */
  note(message: string): void;
  /** `total` is null where it is not known. */
  progress(what: string, done: number, total: number | null, detail?: string): void;
}

export const SILENT: Listener = { warn(): void {}, note(): void {}, progress(): void {} };
