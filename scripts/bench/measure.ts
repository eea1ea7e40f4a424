import { median } from "../../src/util/collections.ts";
import { inRepository } from "../shell.ts";

export const BIN = Deno.env.get("COLLECTOR_BIN") ?? inRepository("dist/collector");

export interface Cost {
  seconds: number;
  /** Peak resident memory of the largest process. */
  megabytes: number;
}

/** One line of the result. It meets its target if `isMet`. */
export interface Row {
  work: string;
  measured: string;
  baseline?: string;
  ratio?: string;
  target: string;
  isMet: boolean;
}

const ENVIRONMENT = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  DENO_NO_UPDATE_CHECK: "1",
};

/** Runs a command once, under GNU time. */
export function measure(command: string[], cwd: string, env: Record<string, string> = {}): Cost {
  const started = performance.now();
  const { code, stderr } = new Deno.Command("/usr/bin/time", {
    args: ["-f", "%M", ...command],
    cwd,
    env: { ...ENVIRONMENT, ...env },
    stdout: "null",
  }).outputSync();
  const seconds = (performance.now() - started) / 1000, messages = new TextDecoder().decode(stderr).trim();
  if (code !== 0) throw new Error(`${command.join(" ")} failed:\n${messages}`);
  return { seconds, megabytes: Number(messages.split("\n").at(-1)) * 1024 / 1e6 };
}

/** The medians of several commands, run in turn so that a busy moment costs them all alike. The first round only warms. */
export function compare(commands: string[][], cwd: string, rounds: number): Cost[] {
  const costs = Array.from({ length: rounds + 1 }, () => commands.map((command) => measure(command, cwd))).slice(1);
  return commands.map((_, index) => ({
    seconds: median(costs.map((round) => round[index].seconds)),
    megabytes: median(costs.map((round) => round[index].megabytes)),
  }));
}

export function shown(seconds: number): string {
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(2)} s`;
}

export function ratioRow(work: string, cost: Cost, baseline: Cost, most: number, mostMegabytes?: number): Row {
  const ratio = cost.seconds / baseline.seconds;
  return {
    work,
    measured: shown(cost.seconds) + (mostMegabytes ? `, ${Math.round(cost.megabytes)} MB` : ""),
    baseline: shown(baseline.seconds),
    ratio: ratio.toFixed(2),
    target: `${most}${mostMegabytes ? `, ${mostMegabytes} MB` : ""}`,
    isMet: ratio <= most && cost.megabytes < (mostMegabytes ?? Infinity),
  };
}
