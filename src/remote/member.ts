import type { Target } from "../model/host_list.ts";
import { unique } from "../util/collections.ts";
import type { AgentMessage } from "./agent.ts";
import type { Line } from "./line.ts";

/** How one host has fared. */
export interface Member {
  target: Target;
  rank: number;
  /** Its latest way in. */
  line?: Line;
  /** How its record came, and under which name. */
  reported?: { via: Line["via"]; hostname: string; machine: string; perCpu: AgentMessage["perCpu"] };
  /** Why each way that was tried failed, in order. */
  faults: string[];
  /** Why it has no record, once the attempt is over. */
  cause?: string;
}

/** Whether its agent is still there, and can be told to sample or to collect again. */
export function isStanding({ reported, line }: Member): boolean {
  return Boolean(reported && line?.takesOrders && !line.isEnded);
}

/** Whether another way in may still bring its record. */
export function isWaiting({ reported, line }: Member): boolean {
  return !reported && !line?.isUnfit;
}

/** Why it has no record. The first cause is usually the real one, and the last only that of a fallback. */
export function causeOf({ line, faults }: Member): string {
  const causes = unique([...faults, ...line?.isEnded ? [] : [stateOf(line)]].map(withoutHostName));
  return causes.length > 1 ? `${causes[0]}; then ${causes.at(-1)}` : causes[0] ?? "it sent no record";
}

function stateOf(line: Line | undefined): string {
  if (!line) return "the timeout passed before its turn; raise --timeout or --fanout";
  if (!line.hostname) return `no answer over ${line.via} in time: it hangs, is down, or needs a longer --timeout`;
  return line.isReady
    ? "it answered, but sent no record in time: it hangs, or needs a longer --timeout"
    : "it answered, but the executable was not copied in time: it needs a longer --timeout, or none";
}

/** ssh's message in words that are the same for every host, so that hosts with one fault make one finding. */
function withoutHostName(message: string): string {
  return message.replace(/^\S+@\S+: (?=Permission)/, "ssh: ").replace(/connect to host \S+ /, "connect to ")
    .replace(/(resolve hostname) \S+:/, "$1:").replace(/(closed|reset) by \S+ port \d+/, "$1")
    .replace(/(Connection to) \S+ (port \d+ )?(timed out|closed)/, "$1 it $3");
}
