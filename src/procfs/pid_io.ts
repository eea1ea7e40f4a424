// Format: https://man7.org/linux/man-pages/man5/proc_pid_io.5.html
import type { Counter } from "../model/records.generated.ts";
import { counter, keyedLines } from "./text.ts";

/** A process's I/O since it started, with that of the children that it has waited for. */
export interface ProcessIo {
  /** Fetched from storage. */
  read_bytes: Counter;
  /** Sent to storage, counted when a page is made dirty. */
  write_bytes: Counter;
  /** Of `write_bytes`, this process's or another's, what it deleted or truncated before it was written. */
  cancelled_write_bytes: Counter;
  /** Returned by read calls, from cache, pipes and sockets too. */
  read_call_bytes: Counter;
  /** Passed to write calls. */
  write_call_bytes: Counter;
  /** Read system calls. */
  read_calls: Counter;
  /** Write system calls. */
  write_calls: Counter;
}

/** The text of /proc/PID/io. */
export function parsePidIo(text: string): ProcessIo {
  const lines = keyedLines(text);
  function value(key: string): Counter {
    return counter(lines.get(key), `a number for ${key}`);
  }
  return {
    read_bytes: value("read_bytes"),
    write_bytes: value("write_bytes"),
    cancelled_write_bytes: counter(lines.get("cancelled_write_bytes") ?? "0", "a number for cancelled_write_bytes"),
    read_call_bytes: value("rchar"),
    write_call_bytes: value("wchar"),
    read_calls: value("syscr"),
    write_calls: value("syscw"),
  };
}
