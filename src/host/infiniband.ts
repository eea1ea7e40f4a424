import { naturalCompare } from "../model/host_ranges.ts";
import type { Counter, RdmaPort } from "../model/records.generated.ts";
import { parsePortRate, parsePortState } from "../procfs/sysfs.ts";
import { counter } from "../procfs/text.ts";
import { withoutUnknown } from "../util/collections.ts";
import { scaleCounter } from "../util/counter.ts";
import type { KernelFiles } from "./kernel_files.ts";

const ADAPTERS = "/sys/class/infiniband";
/** Data counters count words of this size, whatever the link's width. */
const WORD_BYTES = 4;

/** Every RDMA port. Each counter is a request to the adapter, so a sampler asks for `bytesOnly`. */
export function readRdmaPorts(files: KernelFiles, bytesOnly = false): Promise<RdmaPort[]> {
  // The directory exists only once an RDMA driver is loaded, so its absence from a readable /sys means no ports.
  const adapters = files.exists(ADAPTERS) || !files.exists("/sys/class") ? files.list(ADAPTERS) : [];
  return Promise.all(
    adapters.sort(naturalCompare).flatMap((device) =>
      files.names(`${ADAPTERS}/${device}/ports`).filter((port) => /^\d{1,5}$/.test(port)).sort(naturalCompare)
        .map((port) => readPort(files, device, Number(port), bytesOnly))
    ),
  );
}

async function readPort(files: KernelFiles, device: string, port: number, bytesOnly: boolean): Promise<RdmaPort> {
  const directory = `${ADAPTERS}/${device}/ports/${port}`;
  function count(path: string): Promise<Counter | undefined> {
    return files.value(`${directory}/${path}`, (text) => counter(text, "a count"));
  }
  async function bytes(words: string, plain: string): Promise<Counter | undefined> {
    const value = await count(`counters_ext/${words}_64`) ?? await count(`counters/${words}`);
    // A 32-bit counter sticks at its maximum.
    if (value === 2 ** 32 - 1) return undefined;
    return value === undefined ? await count(`hw_counters/${plain}`) : scaleCounter(value, WORD_BYTES);
  }
  const [rx_bytes, tx_bytes] = await Promise.all([
    bytes("port_rcv_data", "rx_bytes"),
    bytes("port_xmit_data", "tx_bytes"),
  ]);
  if (bytesOnly) return { device, port, rx_bytes, tx_bytes };
  const [link_layer, netdev, state, rate_gbps, firmware, rx_packets, tx_packets, rx_errors, tx_dropped] = await Promise
    .all([
      files.value(`${directory}/link_layer`),
      files.value(`${directory}/gid_attrs/ndevs/0`),
      files.value(`${directory}/state`, parsePortState),
      files.value(`${directory}/rate`, parsePortRate),
      files.value(`${ADAPTERS}/${device}/fw_ver`),
      count("counters/port_rcv_packets"),
      count("counters/port_xmit_packets"),
      count("counters/port_rcv_errors"),
      count("counters/port_xmit_discards"),
    ]);
  const interface_name = netdev ?? interfaceOf(files, device, port);
  return withoutUnknown({
    ...{ device, port, link_layer, interface_name, ...state, rate_gbps: rate_gbps || undefined, firmware },
    ...{ rx_bytes, tx_bytes, rx_packets, tx_packets, rx_errors, tx_dropped },
  });
}

/** A partition's interface, such as `ib0.8001`, is not a port's own. */
function interfaceOf(files: KernelFiles, device: string, port: number): string | undefined {
  const directory = `${ADAPTERS}/${device}/device/net`;
  const names = files.names(directory).filter((name) => !name.includes(".")).sort(naturalCompare);
  return names.find((name) => files.valueNow(`${directory}/${name}/dev_port`) === String(port - 1)) ?? names[port - 1];
}
