// What the page's scripts are given, as JSON.

export interface HostTableData {
  headings: string[];
  rows: {
    cells: string[];
    /** What each cell sorts by, where that is a number. */
    keys: (number | null)[];
    /** The cells that differ from most hosts'. */
    odd: number[];
    /** Indexes into `sections`; null where the page had no room left. */
    details: number[] | null;
  }[];
  /** Each is an index into `lines` for its title and headings, and then one for each row. */
  sections: number[][];
  lines: string[][];
}

export type Unit = "rate" | "bytes" | "percent" | "count";

export interface ChartData {
  title: string;
  unit: Unit;
  series: { label: string; values: (number | null)[] }[];
  /** The kinds of bottleneck whose stretches are marked on it. */
  kinds: string[];
}

export interface HeatData {
  hosts: string[];
  columns: number;
  startSeconds: number;
  cellSeconds: number;
  /** `cells` has a byte for each cell, in base64: 0 is a gap, and n stands for `peak * ((n - 1) / 254) ** 2`. */
  maps: { label: string; unit: Unit; peak: number; cells: string }[];
}

/** A stretch of time in which something held the run back. */
export interface Mark {
  kind: string;
  start: number;
  end: number;
}

export interface PageData {
  marks: Mark[];
  table: HostTableData;
  seconds: number[];
  charts: ChartData[];
  heat: HeatData | null;
}

export type Format = (value: number | null | undefined, unit: Unit | "time") => string;
