// Format: https://man7.org/linux/man-pages/man5/proc_pid_mountstats.5.html
import type { Counter, NfsMount } from "../model/records.generated.ts";
import { growth, toCounter } from "../util/counter.ts";
import { ParseError } from "../util/errors.ts";
import { cleanSource } from "./mountinfo.ts";
import { counter, fields, integer, malformed, namedCounters, type OnBadLine, unescapeOctal } from "./text.ts";

const BYTES = [
  "normal_read_bytes",
  "normal_write_bytes",
  "direct_read_bytes",
  "direct_write_bytes",
  "server_read_bytes",
  "server_write_bytes",
] as const;

/** The NFS mounts of /proc/self/mountstats. Lines that are not understood are passed over. */
export function parseMountstats(text: string, onBadLine?: OnBadLine): NfsMount[] {
  const mounts: NfsMount[] = [];
  let current: NfsMount | undefined;
  text.split("\n").forEach((line, index) => {
    if (/^(?:no )?device /.test(line)) {
      const match = /^device (\S+) mounted on (\S+) with fstype nfs4?(?:\s|$)/.exec(line);
      current = match ? { mount_point: unescapeOctal(match[2]), device: cleanSource(match[1]) } : undefined;
      if (current) mounts.push(current);
      return;
    }
    try {
      if (current) readLine(current, fields(line));
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      onBadLine?.(`line ${index + 1}: ${error.message}`);
    }
  });
  return mounts;
}

function readLine(mount: NfsMount, [label = "", ...values]: string[]): void {
  if (label === "age:") mount.age_seconds = integer(values[0], "seconds");
  else if (label === "xprt:" && values[0]) (mount.transports ??= []).push(values[0]);
  else if (label === "bytes:") {
    if (values.length < BYTES.length) throw malformed("6 byte counts", values.join(" "));
    Object.assign(mount, namedCounters(BYTES, values));
  } else if (/^[A-Z_]+:$/.test(label) && values.length >= 8) {
    const [operations, sent, timeouts, sentBytes, receivedBytes, roundTrip] = [0, 1, 2, 3, 4, 6].map((column) =>
      counter(values[column], "a count")
    );
    mount.retransmissions = add(mount.retransmissions, growth(operations, sent) ?? 0);
    mount.total_ops = add(mount.total_ops, operations);
    mount.timeouts = add(mount.timeouts, timeouts);
    // NFS 4.2 may read with either.
    if (label === "READ:" || label === "READ_PLUS:") {
      mount.read_ops = add(mount.read_ops, operations);
      mount.wire_read_bytes = add(mount.wire_read_bytes, receivedBytes);
      mount.read_rtt_ms = add(mount.read_rtt_ms, roundTrip);
    }
    if (label === "WRITE:") {
      Object.assign(mount, { write_ops: operations, write_rtt_ms: roundTrip, wire_write_bytes: sentBytes });
    }
  }
}

function add(sum: Counter | null | undefined, value: Counter): Counter {
  return toCounter(BigInt.asUintN(64, BigInt(sum ?? 0) + BigInt(value)));
}
