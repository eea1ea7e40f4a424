// No phase can move data to or from network storage faster than the clients' ports carry it.
import { clientOf } from "../clients/catalogue.ts";
import { isServedHere } from "../clients/served_here.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import type { BenchmarkClaim, ClaimPhase, DataDir, Host, RunFile } from "../model/records.generated.ts";
import { sumAll, sumKnown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { formatRate, MIB } from "../util/units.ts";
import type { Findings } from "./findings.ts";

const RULE = "impossible-rate";
/** Less than this fits in a socket's or a card's buffers, and so may seem to leave at any rate. */
const LEAST_BYTES = 16 * MIB;
/** fio gives its times in whole milliseconds. */
const ROUNDING_SECONDS = 0.001;
/** A hypervisor's cards state a speed that does not limit them. */
const EMULATED_DRIVERS = /^(?:virtio_net|vmxnet3|e1000|hv_netvsc|vif|xen-netfront|veth|tun)$/;
const BYTES_PER_MEGABIT = 1e6 / 8;
/** A benchmark runs about a process on each CPU, so many more mean other hosts. A handful fit on any host. */
const MOST_PROCESSES_PER_CPU = 2;
const HANDFUL_OF_PROCESSES = 16;

/** The most bytes a second that a host can move to or from its data, or else why that is not known. */
export type Wire = number | { unknown: string };

export function wireOf(host: Host, dir: DataDir | null | undefined): Wire {
  if (!dir?.fs_type) return { unknown: "it is not known where the data was; give --data-dir" };
  const client = clientOf(dir);
  if (client.keepsDataIn !== "servers" || isServedHere(dir, host)) {
    return { unknown: "the data is not on network storage" };
  }
  if (!client.usesKernelLinks) {
    return { unknown: `${client.name} may reach its data by a way that the kernel does not see` };
  }
  if (client.compresses !== "never") return { unknown: `${client.name} may compress what it moves` };
  const route = client.unseenRoute?.(dir, host);
  if (route) return { unknown: route };
  const ports = (host.infiniband ?? []).filter(({ state }) => state !== "down");
  const mayUseRdma = /\brdma/.test(`${dir.device} ${dir.options}`) || client.mayUseRdma?.(dir, host);
  if (mayUseRdma && ports.length === 0) return { unknown: "the mount may use RDMA, and no such port is known" };
  // An RDMA port and its interface are one wire.
  const links = (host.network ?? []).filter(({ kind = "physical", state, interface_name }) =>
    kind === "physical" && !/down|notpresent/.test(state ?? "") &&
    !ports.some((port) => port.interface_name === interface_name)
  );
  const ofLinks = links.map(({ speed_mbps, driver }) =>
    EMULATED_DRIVERS.test(driver ?? "") ? null : speed_mbps || null
  );
  const ofPorts = ports.map(({ rate_gbps }) => rate_gbps ? rate_gbps * 1000 : null);
  const megabits = sumAll([...ofPorts, ...usesOnlyRdma(host, dir) ? ofLinks.filter(known) : ofLinks]);
  return megabits ? megabits * BYTES_PER_MEGABIT : { unknown: "a port's speed is not known" };
}

/** Then no other link carries the data, and it does not matter if one's speed is unknown. */
function usesOnlyRdma({ lustre }: Host, { device, options }: DataDir): boolean {
  const networks = [device, ...(lustre ?? []).flatMap((mount) => mount.networks ?? [])].join(" ");
  return /(?:^|,)proto=rdma/.test(options ?? "") || (networks.includes("@o2ib") && !/\btcp/.test(networks));
}

/** Reports the phases that claim too much, and returns them. */
export function checkRates(
  phases: readonly ClaimPhase[],
  wires: readonly Wire[],
  gap: string | undefined,
  findings: Findings,
): ClaimPhase[] {
  const unknown = gap ?? wires.find((wire) => typeof wire !== "number")?.unknown;
  const capacity = sumKnown(wires.filter((wire) => typeof wire === "number"));
  if (unknown || !capacity) {
    findings.skip(RULE, unknown ?? "no host was measured");
    return [];
  }
  const limit = capacity * findings.threshold(RULE) / 100;
  const impossible = phases.filter(({ bytes, seconds, most_seconds }) =>
    seconds && bytes >= LEAST_BYTES && bytes / ((most_seconds ?? seconds) + ROUNDING_SECONDS) > limit
  );
  for (const [direction, same] of Map.groupBy(impossible, (phase) => phase.direction)) {
    const [{ name, bytes, seconds }] = same.sort((a, b) => b.bytes / (b.seconds ?? 1) - a.bytes / (a.seconds ?? 1));
    const claimed = formatRate(bytes / (seconds ?? 1));
    const others = same.length > 1 ? `. ${counted(same.length - 1, "more phase")} claimed too much` : "";
    findings.report(RULE, {
      message: `${name} claims to ${direction} ${claimed}, and the ports of ${
        counted(wires.length, "client")
      } can carry ${formatRate(capacity)}${others}`,
      parameter: name,
      expected: `at most ${formatRate(capacity)}`,
      actual: claimed,
      remedy: "That phase measured the clients' caches. Give it more data than they have memory, or use O_DIRECT.",
    });
  }
  return impossible;
}

/** Why the hosts that were measured may not be all the benchmark's clients. */
export function unknownClients(
  { header }: ClusterDigest,
  claim: BenchmarkClaim,
  run: RunFile | undefined,
): string | undefined {
  const isMeasured = ["mpi", "ssh", "local"].includes(header.collection_method);
  const areMissing =
    header.missing_hosts.length + header.missing_ranks.length + (run?.unwatched_hosts?.length ?? 0) > 0;
  const { host_count, host_names } = header.expectations ?? {};
  const wanted = Math.max(claim.num_hosts ?? 0, host_names?.length ?? host_count ?? 0);
  const room = Math.max((header.total_logical_cores ?? 0) * MOST_PROCESSES_PER_CPU, HANDFUL_OF_PROCESSES);
  const hasTooManyProcesses = (claim.num_processes ?? 0) > room;
  const isKnown = isMeasured && !areMissing && !header.problems?.length && wanted <= (header.num_hosts ?? 0) &&
    !hasTooManyProcesses;
  return isKnown ? undefined : "not all the benchmark's clients are known";
}
