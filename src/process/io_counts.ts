import type { ProcessSet } from "../model/records.generated.ts";

/** The figures of /proc/PID/io, or their growth. */
export type IoCounts = Omit<ProcessSet, "set_id" | "files" | "traits">;

export const NO_IO: IoCounts = {
  read_call_bytes: 0,
  read_calls: 0,
  read_bytes: 0,
  write_call_bytes: 0,
  write_bytes: 0,
  cancelled_write_bytes: 0,
};

function combineIo(a: IoCounts, b: IoCounts, combine: (a: number, b: number) => number): IoCounts {
  return {
    read_call_bytes: combine(a.read_call_bytes, b.read_call_bytes),
    read_calls: combine(a.read_calls, b.read_calls),
    read_bytes: combine(a.read_bytes, b.read_bytes),
    write_call_bytes: combine(a.write_call_bytes, b.write_call_bytes),
    write_bytes: combine(a.write_bytes, b.write_bytes),
    cancelled_write_bytes: combine(a.cancelled_write_bytes, b.cancelled_write_bytes),
  };
}

export function addIo(a: IoCounts, b: IoCounts): IoCounts {
  return combineIo(a, b, (x, y) => x + y);
}

/** What `a` has more than `b`. */
export function ioBeyond(a: IoCounts, b: IoCounts): IoCounts {
  return combineIo(a, b, (x, y) => Math.max(x - y, 0));
}

export function bytesMoved(io: IoCounts): number {
  return io.read_call_bytes + io.read_bytes + io.write_call_bytes + io.write_bytes + io.cancelled_write_bytes;
}
