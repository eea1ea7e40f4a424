import type { StrainCounters } from "../model/records.generated.ts";
import { snmpCounter } from "../procfs/snmp.ts";
import { integer } from "../procfs/text.ts";
import { extremes, sumKnown, withoutUnknown } from "../util/collections.ts";
import type { KernelFiles } from "./kernel_files.ts";

const MOST_CPUS_ASKED = 4;

export function readTcpCounters(files: KernelFiles): StrainCounters {
  const snmp = files.valueNow("/proc/net/snmp"), netstat = snmp && files.valueNow("/proc/net/netstat");
  return withoutUnknown({
    tcp_sent: snmpCounter(snmp, "Tcp", "OutSegs"),
    tcp_resent: snmpCounter(snmp, "Tcp", "RetransSegs"),
    tcp_received: snmpCounter(snmp, "Tcp", "InSegs"),
    tcp_out_of_order: snmpCounter(netstat, "TcpExt", "TCPOFOQueue"),
  });
}

/** Every CPU of a package repeats the package's count, so a few of them are asked, and the most is taken. */
export function readStrain(files: KernelFiles, cpus: number): StrainCounters {
  const top = "/sys/devices/system/cpu",
    asked = files.exists(`${top}/cpu0/thermal_throttle`) ? Math.min(cpus, MOST_CPUS_ASKED) : 0;
  const events = Array.from(
    { length: asked },
    (_, at) =>
      sumKnown(
        ["core", "package"].map((scope) =>
          files.valueNow(
            `${top}/cpu${Math.floor(at * cpus / asked)}/thermal_throttle/${scope}_throttle_count`,
            (text) => integer(text, "a count"),
          )
        ),
      ),
  );
  return withoutUnknown({ ...readTcpCounters(files), thermal_events: extremes(events).max });
}
