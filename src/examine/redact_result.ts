import { UNKNOWN_HOSTS } from "../model/command_hosts.ts";
import { newHeader } from "../model/header.ts";
import type { ClusterHeader, Expectations, Sample } from "../model/records.generated.ts";
import { Redactor } from "../privacy/redactor.ts";
import type { Result } from "../store/results.ts";
import type { Snapshot } from "../store/snapshots.ts";

/**
 * The same result with stand-ins for all that identifies a site. Findings are made afterwards, from the stand-ins, so no
 * name can survive in their text. `stated` is what the user expects of it.
 */
export function redactResult(result: Result, stated: Expectations): { result: Result; stated: Expectations } {
  const redactor = new Redactor(), { run, samples, serverSamples, mlperf } = result;
  const snapshots = [...new Set([result.snapshot, ...result.pair ?? []])];
  const headers = snapshots.map((snapshot) => snapshot.read((host) => redactor.learnHost(host)));
  const elsewhere = { expectations: stated, problems: run?.problems, requested_hosts: result.requestedHosts };
  for (const header of [...headers, newHeader("unknown", elsewhere)]) redactor.learnHeader(header);
  for (const read of [samples, serverSamples]) {
    for (const name of new Set(Iterator.from(read?.() ?? []).map(({ host }) => host))) redactor.learnHostName(name);
  }
  for (const { hostname } of run?.evictions ?? []) redactor.learnHostName(hostname);
  redactor.learnCommand(run?.command ?? []);
  redactor.learnText(run?.workloads);
  redactor.learnHeader(
    newHeader("unknown", { requested_hosts: run?.unwatched_hosts?.filter((name) => name !== UNKNOWN_HOSTS) }),
  );
  const redacted = new Map(snapshots.map((snapshot): [Snapshot, Snapshot] => [snapshot, {
    name: snapshot.name,
    read: (visit): ClusterHeader => redactor.redact(snapshot.read((host) => visit(redactor.redact(host)))),
  }]));
  function swap(snapshot: Snapshot): Snapshot {
    return redacted.get(snapshot) as Snapshot;
  }

  return {
    stated: redactor.redact(stated),
    result: {
      snapshot: swap(result.snapshot),
      pair: result.pair && [swap(result.pair[0]), swap(result.pair[1])],
      mlperf: mlperf && {
        ...mlperf,
        run: redactor.redact(mlperf.run),
        description: mlperf.description && {
          ...mlperf.description,
          file: "systems/NAME.yaml",
          fault: mlperf.description.fault && "it cannot be read",
        },
      },
      requestedHosts: redactor.redact(result.requestedHosts),
      run: run && { ...redactor.redact(run), command: redactor.redactCommand(run.command) },
      changedEvidence: result.changedEvidence,
      samples: redactSamples(samples, redactor),
      serverSamples: redactSamples(serverSamples, redactor),
    },
  };
}

function redactSamples(samples: Result["samples"], redactor: Redactor): Result["samples"] {
  return samples && ((listener): Iterable<Sample> =>
    Iterator.from(samples(listener)).map((sample) => ({
      ...sample,
      // Programs and mounts may be named after their users.
      ...redactor.redact({ host: sample.host, server_name: sample.server_name }),
      ...sample.thread_name && { thread_name: "a thread" },
      ...sample.others_on_cpu && { others_on_cpu: "names hidden" },
      ...sample.others_on_disk && { others_on_disk: "names hidden" },
    })));
}
