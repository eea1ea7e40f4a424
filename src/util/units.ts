import type { Counter } from "../model/records.generated.ts";
import { sumAll } from "./collections.ts";
import { known } from "./counter.ts";
import { InputError } from "./errors.ts";

export const KIB = 1024;
export const MIB = 1024 ** 2;
export const GIB = 1024 ** 3;
/** The kernel counts sectors of this size whatever the hardware's is. */
export const SECTOR_BYTES = 512;
/** USER_HZ, the unit of CPU times in /proc. It is 100 on every architecture that Linux still supports but Alpha. */
export const TICKS_PER_SECOND = 100;

const PREFIXES = "KMGTPE";

/** Bytes from "64GiB", "1.5 TB" or "4096". A number without a unit is multiplied by `plainUnit`. */
export function parseSize(text: string, what: string, plainUnit = 1): number {
  const match = /^(\d+\.?\d*|\.\d+)(e\+?\d+)?\s*(?:([kmgtpe])(ib?|b)?|(b))?$/i.exec(text.trim());
  if (match) {
    const [, digits, exponent = "", prefix, suffix, bytes] = match;
    const base = suffix?.toLowerCase() === "b" ? 1000 : 1024;
    const unit = prefix ? base ** (PREFIXES.indexOf(prefix.toUpperCase()) + 1) : bytes ? 1 : plainUnit;
    const size = Math.round(Number(digits + exponent) * unit);
    if (size < 2 ** 64) return size;
  }
  throw new InputError(`${what}: "${text}" is not a size. Write it like 64GiB, 1.5TB or 4096.`);
}

/** "1.5 GiB"; a dash for a value that was not measured. */
export function formatBytes(bytes: Counter | null | undefined): string {
  return formatBytesTo(1, bytes);
}

export function formatBytesTo(digits: number, bytes: Counter | null | undefined): string {
  if (!known(bytes)) return "-";
  let value = Number(bytes), power = 0;
  while (Math.abs(value) >= 1023.95 && power < PREFIXES.length) [value, power] = [value / 1024, power + 1];
  return power === 0 ? `${Math.round(value)} B` : `${value.toFixed(digits)} ${PREFIXES[power - 1]}iB`;
}

export function formatRate(bytesPerSecond: number | null | undefined): string {
  return known(bytesPerSecond) ? `${formatBytes(bytesPerSecond)}/s` : "-";
}

export function formatNumber(value: Counter | null | undefined, digits = 0, unit = ""): string {
  if (!known(value)) return "-";
  return (typeof value === "bigint" ? String(value) : value.toFixed(digits)) + unit;
}

export function formatPercent(percent: number | null | undefined): string {
  return formatNumber(percent, 1, "%");
}

/** "4.2 s", "3 min 5 s", "2 h 10 min", "12 d 4 h". */
export function formatDuration(seconds: number | null | undefined): string {
  if (!known(seconds)) return "-";
  if (seconds < 120) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 7200) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  if (whole < 172800) return `${Math.floor(whole / 3600)} h ${Math.floor(whole % 3600 / 60)} min`;
  return `${Math.floor(whole / 86400)} d ${Math.floor(whole % 86400 / 3600)} h`;
}

export function round(value: number, digits: number): number {
  const scale = 10 ** digits;
  return Math.round(value * scale) / scale;
}

/** `part / whole * scale` to four decimals; null where either is unknown or `whole` is not positive. */
export function ratio(part: number | null | undefined, whole: number | null | undefined, scale = 1): number | null {
  return known(part) && known(whole) && whole > 0 ? round(part / whole * scale, 4) : null;
}

export function formatLinkSpeed(mbps: number): string {
  return mbps >= 1000 ? `${mbps / 1000} Gbit/s` : `${mbps} Mbit/s`;
}

const SECONDS_IN = new Map([["", 1], ["ms", 0.001], ["s", 1], ["sec", 1], ["m", 60], ["min", 60], ["h", 3600], [
  "d",
  86_400,
]]);

/** Seconds from "250ms", "30s", "1m30s" or a plain number; undefined for anything else. */
export function parseDuration(text: string): number | undefined {
  const part = /(\d+\.?\d*|\.\d+)\s*([a-z]*)\s*/gy,
    lower = text.trim().toLowerCase(),
    parts = [...lower.matchAll(part)];
  const isWhole = parts.length > 0 && parts.map(([all]) => all).join("") === lower &&
    (parts.length === 1 || parts.every(([, , unit]) => unit));
  const seconds = sumAll(
    parts.map(([, number, unit]) => SECONDS_IN.has(unit) ? Number(number) * (SECONDS_IN.get(unit) ?? 0) : null),
  );
  return isWhole && known(seconds) ? round(seconds, 6) : undefined;
}
