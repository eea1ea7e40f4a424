// What main.ts and the processes that run the tests say to each other.

/** A test, by its file and its place among that file's tests. */
export type TestKey = [file: string, index: number];

export interface Trial {
  mutant: string;
  tests: TestKey[];
}

/** Either the test files to survey, or the mutants to try. A mutant that is tried `atLoad` is the only one. */
export type Order = { survey: string[] } | { trials: Trial[]; atLoad: boolean };

export interface Survey {
  /** Mutants whose code runs while the modules load. */
  atLoad: string[];
  tests: { key: TestKey; ms: number; reaches: string[] }[];
}

/** Starts the lines that are answers, as tests may print too. */
export const ANSWER = "answer: ";
