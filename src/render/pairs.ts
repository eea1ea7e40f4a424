import { isObject } from "../json/encode.ts";
import { known } from "../util/counter.ts";
import { formatBytes, formatDuration } from "../util/units.ts";
import type { Section } from "./sections.ts";

function show(value: unknown, key = ""): string {
  if (!known(value)) return "-";
  if (Array.isArray(value)) return value.join(" ");
  if (isObject(value)) return Object.entries(value).map(([name, inner]) => `${name}=${show(inner, name)}`).join(" ");
  if (typeof value !== "number" && typeof value !== "bigint") return String(value);
  if (key === "boot_time_seconds" && value < 1e12) return new Date(Number(value) * 1000).toISOString();
  return key.endsWith("_bytes")
    ? formatBytes(value)
    : key.endsWith("_seconds")
    ? formatDuration(Number(value))
    : String(value);
}

export function pairs(title: string, object: object | null | undefined, unit = ""): Section {
  const entries = Object.entries(object ?? {}).filter(([, value]) => known(value) && value !== "");
  return {
    title,
    rows: entries.map(([key, value]) => [key.replace(/(?<=^\w+)_(?:bytes|seconds)$/, ""), show(value, key + unit)]),
  };
}
