// What `run` says on standard error while the command has the terminal.
import { describeSoFar, figuresSoFar } from "../activity/so_far.ts";
import { cacheWarning } from "../examine/cache_warning.ts";
import type { Expectations } from "../model/records.generated.ts";
import { Findings } from "../rules/findings.ts";
import { attempt } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import type { SampleLog } from "./sample_log.ts";

export interface LiveOptions {
  listener: Listener;
  showsProgress: boolean;
  expectations?: Expectations;
  /** Whether the benchmark's own results will state its bytes. */
  hasClaim: boolean;
}

/** The pause grows with the run, so that a long one gets few lines and pays next to nothing. */
const SHORTEST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 20_000;

/** Returns what stops it. */
export function watchLive(log: SampleLog, options: LiveOptions): () => void {
  const { listener, showsProgress, expectations, hasClaim } = options;
  const stated = expectations?.read_bytes;
  const tolerated = 1 - new Findings(expectations?.rules_file).threshold("io-audit") / 100;
  const startedMs = performance.now();
  let mayWarn = Boolean(stated) || hasClaim;
  let timer: ReturnType<typeof setTimeout> | undefined;
  function poll(): void {
    const elapsedMs = performance.now() - startedMs;
    if (showsProgress && log.history.hosts.length > 0) listener.note(describeSoFar(figuresSoFar(log.history)));
    const warning = mayWarn &&
      attempt(() =>
        cacheWarning(log.workloads.values(), log.history, (stated ?? Infinity) * tolerated, elapsedMs / 1000)
      );
    if (warning) {
      listener.warn(warning);
      mayWarn = false;
    }
    if (showsProgress || mayWarn) {
      timer = setTimeout(poll, Math.min(Math.max(elapsedMs / 4, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS));
    }
  }
  if (showsProgress || mayWarn) timer = setTimeout(poll, SHORTEST_PAUSE_MS);
  return () => clearTimeout(timer);
}
