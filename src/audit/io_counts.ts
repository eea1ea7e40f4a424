/** The figures of /proc/PID/io, or their growth. */
export interface IoCounts {
  /** `rchar`: returned by read calls, from files, pipes, sockets and devices alike. */
  read: number;
  readCalls: number;
  /** `read_bytes`. */
  fetched: number;
  /** `wchar`. */
  written: number;
  /** `write_bytes`: pages as they are made dirty, and O_DIRECT. */
  dirtied: number;
  cancelled: number;
}

export const NO_IO: IoCounts = { read: 0, readCalls: 0, fetched: 0, written: 0, dirtied: 0, cancelled: 0 };

export function combineIo(a: IoCounts, b: IoCounts, combine: (a: number, b: number) => number): IoCounts {
  return {
    read: combine(a.read, b.read),
    readCalls: combine(a.readCalls, b.readCalls),
    fetched: combine(a.fetched, b.fetched),
    written: combine(a.written, b.written),
    dirtied: combine(a.dirtied, b.dirtied),
    cancelled: combine(a.cancelled, b.cancelled),
  };
}

export function addIo(a: IoCounts, b: IoCounts): IoCounts {
  return combineIo(a, b, (x, y) => x + y);
}

/** What `a` has more than `b`. */
export function ioBeyond(a: IoCounts, b: IoCounts): IoCounts {
  return combineIo(a, b, (x, y) => Math.max(x - y, 0));
}

export function bytesMoved({ read, fetched, written, dirtied, cancelled }: IoCounts): number {
  return read + fetched + written + dirtied + cancelled;
}
