import { naturalCompare } from "../model/host_ranges.ts";
import type { Counter, RdmaPort } from "../model/records.generated.ts";
import { parsePortRate, parsePortState } from "../procfs/sysfs.ts";
import { counter } from "../procfs/text.ts";
import { sumKnown, withoutUnknown } from "../util/collections.ts";
import { known, scaleCounter, toNumber } from "../util/counter.ts";
import type { KernelFiles } from "./kernel_files.ts";
import { readDriver } from "./network.ts";

const ADAPTERS = "/sys/class/infiniband";
const FAULT_COUNTERS = [
  ...["symbol_error", "link_downed", "link_error_recovery"].map((name) => `counters/${name}`),
  ...["out_of_sequence", "packet_seq_err", "local_ack_timeout_err", "retrans_pkts"].map((name) =>
    `hw_counters/${name}`
  ),
];
const SLINGSHOT = "/sys/class/cxi";
/** Data counters count words of this size, whatever the link's width. Omni-Path puts its flits there unscaled. */
const WORD_BYTES = 4, FLIT_BYTES = 8;

/** Every RDMA port. Each counter is a request to the adapter, so a sampler asks for `bytesOnly`. */
export function readRdmaPorts(files: KernelFiles, bytesOnly = false): Promise<RdmaPort[]> {
  // The directory exists only once an RDMA driver is loaded, so its absence from a readable /sys means no ports.
  const adapters = files.exists(ADAPTERS) || !files.exists("/sys/class") ? files.list(ADAPTERS) : [];
  const ports = adapters.sort(naturalCompare).flatMap((device) =>
    files.names(`${ADAPTERS}/${device}/ports`).filter((port) => /^\d{1,5}$/.test(port)).sort(naturalCompare)
      .map((port) => readPort(files, device, Number(port), bytesOnly))
  );
  const cards = files.exists(SLINGSHOT) ? files.names(SLINGSHOT).filter((name) => /^cxi\d+$/.test(name)) : [];
  return Promise.all([...ports, ...cards.sort(naturalCompare).map((device) => readSlingshot(files, device))]);
}

/** Its telemetry reads as `bytes@time`. */
async function readSlingshot(files: KernelFiles, device: string): Promise<RdmaPort> {
  const [rx_bytes, tx_bytes] = await Promise.all(
    ["rx", "tx"].map((way) =>
      files.value(
        `${SLINGSHOT}/${device}/device/telemetry/hni_sts_${way}_ok_octets`,
        (text) => counter(text.split("@")[0], "bytes"),
      )
    ),
  );
  const [interface_name] = files.names(`${SLINGSHOT}/${device}/device/net`);
  return withoutUnknown({ device, port: 1, link_layer: "Slingshot", interface_name, rx_bytes, tx_bytes });
}

async function readPort(files: KernelFiles, device: string, port: number, bytesOnly: boolean): Promise<RdmaPort> {
  const directory = `${ADAPTERS}/${device}/ports/${port}`;
  function count(path: string): Promise<Counter | undefined> {
    return files.value(`${directory}/${path}`, (text) => counter(text, "a count"));
  }
  const driver = readDriver(files, `${ADAPTERS}/${device}/device`);
  const wordBytes = driver === "hfi1" ? FLIT_BYTES : WORD_BYTES;
  async function bytes(words: string, plain: string, way: "In" | "Out"): Promise<Counter | undefined> {
    const value = await count(`counters_ext/${words}_64`) ?? await count(`counters/${words}`);
    // A 32-bit counter sticks at its maximum.
    if (value === 2 ** 32 - 1) return undefined;
    if (value !== undefined) return scaleCounter(value, wordBytes);
    return await count(`hw_counters/${plain}`) ?? await intelBytes(way);
  }
  async function intelBytes(way: "In" | "Out"): Promise<Counter | undefined> {
    const [v4, v6] = await Promise.all([4, 6].map((version) => count(`hw_counters/ip${version}${way}Octets`)));
    return known(v4) && known(v6) ? scaleCounter(BigInt(v4) + BigInt(v6), 1) : undefined;
  }
  const [rx_bytes, tx_bytes] = await Promise.all([
    bytes("port_rcv_data", "rx_bytes", "In"),
    bytes("port_xmit_data", "tx_bytes", "Out"),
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
  const rx_dropped = await count("hw_counters/rx_drops") ?? await count("hw_counters/out_of_buffer");
  const present = new Set(
    ["counters", "hw_counters"].flatMap((folder) =>
      files.names(`${directory}/${folder}`).map((name) => `${folder}/${name}`)
    ),
  );
  const counts = await Promise.all(FAULT_COUNTERS.map((path) => present.has(path) ? count(path) : undefined));
  const faults = sumKnown(counts.map(toNumber));
  const [symbol_errors, link_downs] = ["symbol_error", "link_downed"].map((name) =>
    toNumber(counts[FAULT_COUNTERS.indexOf(`counters/${name}`)])
  );
  const board = await files.value(`${ADAPTERS}/${device}/board_id`);
  const pci_address = files.linkName(`${ADAPTERS}/${device}/device`);
  return withoutUnknown({
    ...{
      device,
      port,
      link_layer,
      driver,
      pci_address,
      interface_name,
      ...state,
      rate_gbps: rate_gbps || undefined,
      firmware,
      board,
    },
    ...{
      rx_bytes,
      tx_bytes,
      rx_packets,
      tx_packets,
      rx_errors,
      rx_dropped,
      tx_dropped,
      faults,
      link_downs,
      symbol_errors,
    },
  });
}

/** A partition's interface, such as `ib0.8001`, is not a port's own. */
function interfaceOf(files: KernelFiles, device: string, port: number): string | undefined {
  const directory = `${ADAPTERS}/${device}/device/net`;
  const names = files.names(directory).filter((name) => !name.includes(".")).sort(naturalCompare);
  return names.find((name) => files.valueNow(`${directory}/${name}/dev_port`) === String(port - 1)) ?? names[port - 1];
}
