import { command as collect } from "./collect.ts";
import type { Commands } from "./flags.ts";

/** Each is loaded only when it runs. One without a summary is for the program's own use. */
export const COMMANDS: Commands = {
  collect: {
    summary: "collect this host, one rank's share, or --hosts (the default)",
    load: () => Promise.resolve({ command: collect }),
  },
  aggregate: { summary: "merge rank files into cluster_info.json", load: () => import("./aggregate.ts") },
  show: { summary: "print the tables of a saved result", load: () => import("./show.ts") },
  facts: { summary: "group the hosts by any fact, to find the odd one", load: () => import("./facts.ts") },
  verify: { summary: "apply the rules and give a verdict", load: () => import("./verify.ts") },
  diff: { summary: "what changed and what moved between two snapshots", load: () => import("./diff.ts") },
  run: { summary: "watch a benchmark, and audit its I/O", load: () => import("./run.ts") },
  compare: { summary: "set runs side by side, and say what differed", load: () => import("./compare.ts") },
  cache: {
    summary: "how much of a directory is in the page cache; --evict drops it",
    load: () => import("./cache.ts"),
  },
  report: { summary: "write one self-contained HTML page", load: () => import("./report.ts") },
  export: { summary: "convert a result to json, csv or mlperf-raw", load: () => import("./export.ts") },
  top: { summary: "this host's load and processes", load: () => import("./top.ts") },
  executable: {
    summary: "copy this program's single file, to take to a cluster",
    load: () => import("./executable.ts"),
  },
  completions: { summary: "print completions for bash, zsh or fish", load: () => import("./completions.ts") },
  man: { summary: "print the manual page", load: () => import("./man.ts") },
  agent: { load: () => import("./agent.ts") },
};
