// Format: https://man7.org/linux/man-pages/man5/utmp.5.html
import { ParseError } from "../util/errors.ts";

/** A login session. */
export interface LoggedInUser {
  /** The user's name. */
  user: string;
  /** Such as `pts/0`. */
  terminal: string;
  /** Where the user came from, for a remote login. */
  host: string | null;
  /** The session's first process. */
  pid: number;
  /** When it began, in seconds since 1970. */
  started_seconds: number;
}

const USER_PROCESS = 7;

/** The sessions of /run/utmp. A record has 384 bytes with 32-bit times (x86-64), or 400 with 64-bit ones (arm64). */
export function parseUtmp(bytes: Uint8Array, preferredSize: 384 | 400): LoggedInUser[] {
  const size = [preferredSize, 384, 400].find((candidate) => bytes.length % candidate === 0);
  if (!size) throw new ParseError(`expected records of 384 or 400 bytes, found ${bytes.length} bytes`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  function text(start: number, length: number): string {
    return new TextDecoder().decode(bytes.subarray(start, start + length)).split("\0")[0];
  }
  const sessions: LoggedInUser[] = [];
  for (let at = 0; at < bytes.length; at += size) {
    if (view.getInt16(at, true) !== USER_PROCESS) continue;
    sessions.push({
      user: text(at + 44, 32),
      terminal: text(at + 8, 32),
      host: text(at + 76, 256) || null,
      pid: view.getInt32(at + 4, true),
      started_seconds: view.getUint32(at + (size === 384 ? 340 : 344), true),
    });
  }
  return sessions;
}
