import type { Field } from "../../json/field.ts";
import { blankHost } from "../../model/blank_host.ts";
import { newHeader, TOTAL_KEYS } from "../../model/header.ts";
import type { ClusterHeader, CollectionMethod, Host } from "../../model/records.generated.ts";
import { sumKnown, unique } from "../../util/collections.ts";
import { known } from "../../util/counter.ts";
import { GIB } from "../../util/units.ts";

const METHODS: readonly CollectionMethod[] = ["mpi", "ssh", "local", "local_fallback", "args", "dlio_summary"];

export function importMethod(block: Field, fallback: CollectionMethod): CollectionMethod {
  const stated = block.at("collection_method").text()?.toLowerCase();
  return stated ? METHODS.find((method) => method === stated) ?? "unknown" : fallback;
}

/** A summary's own header, with the totals that it claims. MLPerf writes 0 for what it did not measure. */
export function importSummary(summary: Field): ClusterHeader {
  const totals = TOTAL_KEYS.map((key) => {
    const stated = summary.at(key).number(), zeroIsAClaim = key === "num_hosts" || key === "total_memory_bytes";
    return [key, stated || (zeroIsAClaim && known(stated)) ? Math.round(stated) : null];
  });
  return newHeader(importMethod(summary, "unknown"), {
    collection_timestamp: summary.at("collection_timestamp").timestamp(),
    ...Object.fromEntries(totals),
  });
}

/** Each host of a list of `--hosts` tokens once, without its slots. */
export function hostsOfTokens(tokens: Field): string[] {
  const words = (Array.isArray(tokens.value) ? tokens.list() : []).flatMap((token) =>
    token.text()?.match(/[^\s,]+/g) ?? []
  );
  return unique(words.map((word) => word.replace(/^([^:]+):\d+$/, "$1")));
}

/** The header of a raw file, from its keys that begin with an underscore. */
export function importRawHeader(document: Field): ClusterHeader {
  const metadata = document.at("_metadata");
  const header = newHeader(importMethod(metadata, "mpi"), {
    num_hosts: null,
    collection_timestamp: metadata.at("collection_timestamp").timestamp(),
  });
  const requested = hostsOfTokens(metadata.at("requested_hosts"));
  if (requested.length > 0) header.requested_hosts = requested;
  const cause = document.at("_error_message").text() ?? metadata.at("mpi_error").text() ??
    (document.at("_mpi_import_error").value ? "mpi4py could not be imported" : null);
  const failed = document.at("_hostname").text();
  header.missing_hosts = failed ? [failed] : metadata.at("missing_hosts").list().flatMap((name) => name.text() ?? []);
  header.missing_ranks = metadata.at("missing_ranks").list().flatMap((rank) => rank.whole() ?? []);
  if (cause) header.problems = [{ hosts: header.missing_hosts.slice(), cause }];
  return header;
}

/**
 * DLIO's summary. Its arrays may hold several hosts in one slot and zeros in the others, so only their sums are used,
 * and a host is given only where there is just one.
 */
export function importDlio(summary: Field): { header: ClusterHeader; hosts: Host[] } | undefined {
  const slots = summary.at("host_memory_GB").list();
  const memory = Math.round((sumKnown(slots.map((slot) => slot.number())) ?? 0) * GIB);
  if (!memory) return undefined;
  const cpus = sumKnown(summary.at("host_cpu_count").list().map((slot) => slot.whole())) || null;
  const count = summary.at("num_hosts").whole() || slots.length;
  const header = newHeader("dlio_summary", { num_hosts: count, total_memory_bytes: memory, total_logical_cores: cpus });
  if (count > 1) return { header: { ...header, totals_only: true }, hosts: [] };
  const host = blankHost(summary.at("hostname").text() ?? "host_0");
  host.memory.total = memory;
  host.cpu.num_logical_cores = cpus;
  host.cpu.architecture = summary.at("host_processor_name").text();
  host.cpu.model = summary.at("host_cpuinfo").at("model name").text();
  return { header, hosts: [host] };
}
