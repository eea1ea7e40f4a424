import { savedEnvironment } from "../process/spawn.ts";
import { attempt } from "../util/errors.ts";

/** The strings of a list with NULs, each character standing for one byte. */
function byteStrings(list: Uint8Array | undefined): string[] {
  return Array.from(list ?? [], (byte) => String.fromCharCode(byte)).join("").split("\0").slice(0, -1);
}

function isUtf8(bytes: string): boolean {
  return attempt(() =>
    new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)))
  ) !== undefined;
}

function shellWord(bytes: string): string {
  const quoted = bytes.replaceAll("'", `'\\''`);
  return `'${quoted.replace(/[\x80-\xff]/g, (byte) => `'"$(printf '\\${byte.charCodeAt(0).toString(8)}')"'`)}'`;
}

/**
 * Deno's strings cannot hold bytes that are not UTF-8, such as a Latin-1 path. A command with any, in its words or its
 * environment, is started through a shell that spells them out. It must be the last of this process's arguments.
 */
export function keepingNonUtf8Bytes(command: string[]): string[] {
  const words = byteStrings(attempt(() => Deno.readFileSync("/proc/self/cmdline"))).slice(-command.length);
  const variables = byteStrings(savedEnvironment()).filter((entry) => /^[A-Za-z_]\w*=/.test(entry) && !isUtf8(entry));
  if (words.length < command.length || (variables.length === 0 && words.every(isUtf8))) return command;
  const exports = variables.map((entry) => `export ${shellWord(entry)}; `).join("");
  return ["/bin/sh", "-c", `${exports}exec ${words.map(shellWord).join(" ")}`];
}
