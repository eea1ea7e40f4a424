import { absolute } from "../host/absolute_path.ts";
import { parseHostLists } from "../model/host_list.ts";
import type { Cluster } from "../model/records.generated.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "../rank/settings.ts";
import { identityOfHost } from "../rank/this_host.ts";
import { makePlan } from "../remote/plan.ts";
import { takeSnapshot } from "../remote/take_snapshot.ts";
import { toCluster } from "../store/gathered.ts";
import { InputError } from "../util/errors.ts";
import { type ClusterOptions, settingsOf } from "./results.ts";

/** What {@link collect} takes. */
export interface CollectOptions extends ClusterOptions {
  /** Read `root/proc`, `root/sys` and `root/etc` instead. */
  root?: string;
  /** The name to record for this host. */
  hostname?: string;
  /** The benchmark's data: records which file system holds it. */
  dataDir?: string;
  /** For the whole call. Without it, the call gives up 60 seconds after the last progress. */
  timeoutSeconds?: number;
  /** Hosts to collect in place of this one, as `--hosts` takes them. */
  hosts?: string[];
  /** How to reach them; chosen as by the command if absent. */
  launcher?: "mpi" | "srun" | "ssh";
  /** The built executable to copy to them; COLLECTOR_BIN by default. */
  executable?: string;
}

/**
 * Collects this host, or `hosts`. It writes no result file.
 *
 * ```ts
 * import { collect } from "../../mod.ts";
 * const cluster = await collect({ dataDir: "/tmp" });
 * console.log(cluster.total_memory_bytes, cluster.hosts[0].data_dir?.fs_type);
 * ```
 */
export async function collect(options: CollectOptions = {}): Promise<Cluster> {
  const { hosts, launcher, executable, hostname, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = options;
  if (!(timeoutSeconds > 0)) throw new InputError(`timeoutSeconds is ${timeoutSeconds}. Give a number above 0.`);
  const deadline = performance.now() + timeoutSeconds * 1000, settings = settingsOf(options);
  const idleMs = options.timeoutSeconds === undefined ? timeoutSeconds * 1000 : undefined;
  const targets = parseHostLists((hosts ?? []).map((text) => ({ text, place: "hosts" })));
  if (hosts && targets.length === 0) throw new InputError("hosts is empty. Leave it out to collect this host.");
  identityOfHost(hosts ? {} : options);
  const plan = hosts && await makePlan({ targets, launcher, executable }, { ...settings, deadline });
  const [root, dataDir] = [hosts && options.root, options.dataDir ?? settings.expectations?.data_dir].map((path) =>
    path ? absolute(path) : undefined
  );
  using gathered =
    (await takeSnapshot({ plan }, { ...settings, deadline, idleMs, hostname, root: root ?? options.root, dataDir }))
      .gathered;
  return toCluster(gathered);
}
