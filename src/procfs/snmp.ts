// Format: https://man7.org/linux/man-pages/man5/proc_pid_net.5.html

/** One counter of /proc/net/snmp or netstat, where each protocol has a line of names and then a line of values. */
export function snmpCounter(text: string | undefined, protocol: string, name: string): number | undefined {
  const [, names, values] = new RegExp(`^${protocol}: (.*)\\n${protocol}: (.*)`, "m").exec(text ?? "") ?? [];
  const value = values?.split(" ")[names.split(" ").indexOf(name)];
  return /^\d+$/.test(value ?? "") ? Number(value) : undefined;
}
