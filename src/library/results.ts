// The library's calls on saved results.

import type { Activity } from "../activity/types.ts";
import type { IoAudit } from "../audit/types.ts";
import { diffResults, examine, gatherResult } from "../examine/examine.ts";
import { absolute } from "../host/absolute_path.ts";
import { checkExpectations, KEYS_OF } from "../model/checks.generated.ts";
import { expandHostList } from "../model/host_ranges.ts";
import type { Cluster, Expectations } from "../model/records.generated.ts";
import { validate } from "../model/validate.ts";
import { aggregateRanks } from "../rank/aggregate.ts";
import type { Verification } from "../rules/findings.ts";
import { parseRulesFile } from "../rules/rules_file.ts";
import { toCluster } from "../store/gathered.ts";
import { openOnlyResult, type Result } from "../store/results.ts";
import { snapshotOf } from "../store/snapshots.ts";
import { withoutUnknown } from "../util/collections.ts";
import { InputError } from "../util/errors.ts";
import { type Listener, SILENT } from "../util/listener.ts";
import { suggestion } from "../util/suggest.ts";

/** What the calls on whole clusters take. */
export interface ClusterOptions {
  /** What to check the cluster against, as the flags of `collector verify` state it. */
  expectations?: Expectations;
  /** Abandons the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Told of what went wrong without stopping the call, such as a file that was skipped. */
  onWarning?: (message: string) => void;
}

/** The options in the form that the inner layers take. */
export function settingsOf({ expectations, signal, onWarning = SILENT.warn }: ClusterOptions): {
  expectations?: Expectations;
  signal?: AbortSignal;
  listener: Listener;
} {
  signal?.throwIfAborted();
  if (expectations?.rules_file) parseRulesFile(expectations.rules_file);
  const unknown = Object.keys(expectations ?? {}).find((key) => !KEYS_OF.Expectations.includes(key));
  if (unknown) {
    throw new InputError(
      `expectations: unknown key "${unknown}". ${suggestion(unknown, KEYS_OF.Expectations)}`,
    );
  }
  return {
    expectations: expectations && asFlagsGive(validate(checkExpectations, expectations, "expectations")),
    signal,
    listener: { ...SILENT, warn: onWarning },
  };
}

function asFlagsGive(stated: Expectations): Expectations {
  const { data_dir, host_names } = stated;
  return withoutUnknown({
    ...stated,
    data_dir: data_dir && absolute(data_dir),
    host_names: host_names?.flatMap((names) => expandHostList(names)),
  });
}

function open(source: Cluster | string, listener: Listener): Result {
  return typeof source === "string" ? openOnlyResult(source, listener) : { snapshot: snapshotOf(source) };
}

/** Merges the rank files in some directories. Of several launches it takes the newest, or the one named. */
export async function aggregate(
  paths: string[],
  options: ClusterOptions & { launchId?: string } = {},
): Promise<Cluster> {
  using gathered = await aggregateRanks(paths, { ...settingsOf(options), launchId: options.launchId });
  return toCluster(gathered);
}

/** Reads a file or results directory, ours or MLPerf Storage's. Totals and findings are recomputed. */
export function load(path: string, options: ClusterOptions = {}): Promise<Cluster> {
  return Promise.try(() => {
    const settings = settingsOf(options);
    using gathered = gatherResult(open(path, settings.listener), settings).gathered;
    return toCluster(gathered);
  });
}

/**
 * Applies the rules to a cluster, or to a path. A run's directory also gets the I/O audit.
 *
 * ```ts
 * import { collect, verify } from "../../mod.ts";
 * const { verdict } = await verify(await collect(), { expectations: { host_count: 8 } });
 * if (verdict !== "invalid") throw new Error("one host passed for eight");
 * ```
 */
export function verify(
  source: Cluster | string,
  options: ClusterOptions = {},
): Promise<Verification & { io_audit?: IoAudit }> {
  return Promise.try(() => {
    const settings = settingsOf(options);
    const { verification, audit } = examine(open(source, settings.listener), settings);
    return audit ? { ...verification, io_audit: audit } : verification;
  });
}

/**
 * What a cluster did between two snapshots, each a cluster or a path. `after` is left out for a path that holds both.
 *
 * ```ts
 * import { collect, diff } from "../../mod.ts";
 * const before = await collect();
 * const { totals } = await diff(before, await collect());
 * console.log(totals.disk_read_bytes);
 * ```
 */
export function diff(
  before: Cluster | string,
  after?: Cluster | string,
  options: ClusterOptions = {},
): Promise<Activity> {
  return Promise.try(() => {
    const settings = settingsOf(options), { listener } = settings;
    return diffResults(open(before, listener), after === undefined ? undefined : open(after, listener), settings);
  });
}
