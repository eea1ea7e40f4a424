// Format: https://man7.org/linux/man-pages/man5/os-release.5.html
import { malformed } from "./text.ts";

/** The assignments of os-release(5), read as a shell would, but keeping unquoted values with spaces whole. */
export function parseOsRelease(text: string): Record<string, string> {
  const pairs = text.split(/[\r\n]+/).flatMap((line) => {
    const match = /^([A-Za-z]\w*)=(.*)$/.exec(line.trim());
    return match ? [[match[1], unquote(match[2].trim())]] : [];
  });
  if (pairs.length === 0) throw malformed("NAME=value lines", text.trim());
  return Object.fromEntries(pairs);
}

function unquote(value: string): string {
  const single = /^'([^']*)'/.exec(value);
  if (single) return single[1];
  const double = /^"((?:[^"\\]|\\.)*)"?/.exec(value);
  return double ? double[1].replace(/\\(["\\$`])/g, "$1") : value.split(/\s#/)[0].trim().replace(/\\(.)/g, "$1");
}
