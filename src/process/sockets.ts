import type { KernelFiles } from "../host/kernel_files.ts";
import { listIds, livingTask } from "../host/process_table.ts";
import { parseNetSockets } from "../procfs/net_sockets.ts";
import { attempt, NotSupportedError } from "../util/errors.ts";
import { descriptorsOf } from "./descriptors.ts";

/** A TCP or UDP socket. */
export interface Socket {
  /** The protocol and IP version. */
  protocol: "tcp" | "tcp6" | "udp" | "udp6";
  /** `0.0.0.0` or `::` for every address. */
  local_address: string;
  /** The local port. */
  local_port: number;
  /** Null if it is not connected. */
  remote_address: string | null;
  /** Null if it is not connected. */
  remote_port: number | null;
  /** Such as `LISTEN` or `ESTABLISHED`; `NONE` for UDP. */
  state: string;
  /** The user that made it. */
  uid: number;
  /** Its number in links such as `socket:[1234]`. */
  inode: number;
  /** The processes that hold it. Without root, other users' are not seen. */
  pids: number[];
}

const PROTOCOLS = ["tcp", "tcp6", "udp", "udp6"] as const;
const TCP_STATES =
  "NONE ESTABLISHED SYN_SENT SYN_RECV FIN_WAIT1 FIN_WAIT2 TIME_WAIT CLOSE CLOSE_WAIT LAST_ACK LISTEN CLOSING SYN_RECV"
    .split(" ");

/** The sockets of this network namespace with their holders, or those that one process holds. */
export async function readSockets(files: KernelFiles, pid?: number): Promise<Socket[]> {
  const directory = pid ? livingTask(files, pid) : "/proc";
  const tables = await Promise.all(
    PROTOCOLS.map((protocol) =>
      files.parse(`${directory}/net/${protocol}`, parseNetSockets).catch((error) => {
        // IPv6 may be turned off.
        if (protocol === "tcp" || !(error instanceof NotSupportedError)) throw error;
        return [];
      })
    ),
  );
  const holders = new Map<string, Set<number>>();
  for (const holder of pid ? [pid] : listIds(files, "/proc")) {
    for (const { target } of (pid ? descriptorsOf(files, pid) : attempt(() => descriptorsOf(files, holder))) ?? []) {
      if (target.startsWith("socket:")) holders.set(target, (holders.get(target) ?? new Set<number>()).add(holder));
    }
  }
  const sockets = PROTOCOLS.flatMap((protocol, index) =>
    tables[index].map(({ stateCode, ...row }): Socket => ({
      protocol,
      ...row,
      state: protocol.startsWith("tcp") ? TCP_STATES[stateCode] ?? "NONE" : "NONE",
      pids: [...holders.get(`socket:[${row.inode}]`) ?? []],
    }))
  );
  return pid ? sockets.filter(({ pids }) => pids.length > 0) : sockets;
}
