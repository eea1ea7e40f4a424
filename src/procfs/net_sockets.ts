// Format: https://docs.kernel.org/networking/proc_net_tcp.html
import { fields, integer, malformed, type OnBadLine, rows } from "./text.ts";

/** A row of a socket table. */
export interface SocketRow {
  local_address: string;
  local_port: number;
  remote_address: string | null;
  remote_port: number | null;
  stateCode: number;
  uid: number;
  inode: number;
}

/** The rows of /proc/net/tcp, tcp6, udp or udp6, as a little-endian kernel prints them. */
export function parseNetSockets(text: string, onBadLine?: OnBadLine): SocketRow[] {
  return rows(text, (line) => {
    const [slot, local, remote, state = "", , , , uid, , inode] = fields(line);
    if (slot === "sl") return undefined;
    if (!/^[0-9A-F]{2}$/i.test(state)) throw malformed("a socket", line.trim());
    const here = parseEndpoint(local), there = parseEndpoint(remote);
    return {
      local_address: here.address,
      local_port: here.port,
      remote_address: there.port ? there.address : null,
      remote_port: there.port || null,
      stateCode: parseInt(state, 16),
      uid: integer(uid, "a uid"),
      inode: integer(inode, "an inode"),
    };
  }, onBadLine);
}

function parseEndpoint(text: string): { address: string; port: number } {
  const match = /^([0-9A-F]{8}|[0-9A-F]{32}):([0-9A-F]{4})$/i.exec(text);
  if (!match) throw malformed("an address and port", text);
  // Each group of four bytes is printed as one number in the host's byte order.
  const bytes = (match[1].match(/.{8}/g) ?? [])
    .flatMap((word) => [6, 4, 2, 0].map((at) => parseInt(word.slice(at, at + 2), 16)));
  return { address: bytes.length === 4 ? bytes.join(".") : formatIpv6(bytes), port: parseInt(match[2], 16) };
}

function formatIpv6(bytes: number[]): string {
  const groups = Array.from({ length: 8 }, (_, index) => (bytes[2 * index] << 8 | bytes[2 * index + 1]).toString(16));
  if (groups.slice(0, 6).join(":") === "0:0:0:0:0:ffff") return `::ffff:${bytes.slice(12).join(".")}`;
  // The URL parser shortens an address as RFC 5952 asks.
  return new URL(`http://[${groups.join(":")}]`).hostname.slice(1, -1);
}
