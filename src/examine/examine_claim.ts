import { seenPlacesOf } from "../audit/cases.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import type { BenchmarkClaim, ClaimPhase, Host, MlperfRun, RunFile } from "../model/records.generated.ts";
import type { Findings } from "../rules/findings.ts";
import { checkRates, unknownClients, type Wire, wireOf } from "../rules/impossible_rate.ts";

/** Holds a benchmark's phases against the ports of the hosts that it is shown. */
export class ClaimCheck {
  readonly #wires: Wire[] = [];

  constructor(readonly claim: BenchmarkClaim | null | undefined, readonly run: RunFile | undefined) {}

  addHost(host: Host, { dataDir }: HostDigest): void {
    if (!this.claim) return;
    const workload = dataDir ? undefined : this.run?.workloads?.find((each) => each.host === host.hostname);
    const seen = workload && seenPlacesOf(workload);
    const isInOnePlace = !seen?.read || !seen.write || seen.read.mount_point === seen.write.mount_point;
    this.#wires.push(wireOf(host, dataDir ?? (isInOnePlace ? seen?.read ?? seen?.write : undefined)));
  }

  /** The phases for the audit to place, and those of them that cannot be true. */
  check(
    cluster: ClusterDigest,
    mlperf: readonly MlperfRun[],
    findings: Findings,
  ): { phases: ClaimPhase[]; impossible: ClaimPhase[] } {
    const { claim, run } = this;
    const phases = claim?.phases ?? trialsOf(mlperf);
    if (!claim) {
      findings.notAskedFor("impossible-rate", "no rate is claimed; give --benchmark-results");
      return { phases, impossible: [] };
    }
    const all = [...phases, ...epochsOf(mlperf)];
    const rated = all.length > 0 ? all : wholeOf(claim);
    return { phases, impossible: checkRates(rated, this.#wires, unknownClients(cluster, claim, run), findings) };
  }
}

function trialsOf(runs: readonly MlperfRun[]): ClaimPhase[] {
  let firstStep = 0;
  return runs.flatMap(({ name, trials }) => {
    const base = firstStep;
    firstStep += trials?.length ?? 0;
    const suffix = runs.length > 1 ? ` of ${name}` : "";
    return (trials ?? []).map((trial) => ({ ...trial, name: trial.name + suffix, step: base + trial.step }));
  });
}

/** Only rank 0's times are known, and other ranks may go on until the next phase begins. */
function epochsOf(runs: readonly MlperfRun[]): ClaimPhase[] {
  return runs.filter(({ has_summary }) => has_summary).flatMap(({ phases, end_seconds: last }) =>
    (phases ?? []).map(({ name, direction, bytes, start_seconds, end_seconds }, step) => {
      const until = Math.max(phases?.[step + 1]?.start_seconds ?? last ?? 0, end_seconds);
      return {
        name,
        direction,
        bytes,
        step,
        seconds: end_seconds - start_seconds,
        most_seconds: until - start_seconds,
      };
    })
  );
}

/** Release 1.1.0 saved a claim's totals alone. */
function wholeOf(claim: BenchmarkClaim): ClaimPhase[] {
  return (["read", "write"] as const).map((direction) => ({
    name: claim.benchmark,
    direction,
    step: 0,
    bytes: claim[`${direction}_bytes`] ?? 0,
    seconds: claim[`${direction}_seconds`],
  }));
}
