import { isObject, type JsonObject } from "../json/encode.ts";

/** Keys whose values come from a fixed vocabulary or are versions, where a match would be a coincidence. */
const KEPT_KEYS = new Set(
  ("format collection_method collector_version launcher collection_timestamp started_at kind status state fs_type " +
    "architecture flags modules lustre_version board pci tunables firmware bios_version driver_version microcode pci_address device_number " +
    "evidence_digests storage_modules direction verdict set_id access traits validation severity key rule os PRETTY_NAME ID_LIKE container virtual_machine ID NAME VERSION VERSION_ID")
    .split(
      " ",
    ),
);

/** The objects whose keys hold names: a rules file's settings name devices and mounts, and a run's CPUs go by host. */
const KEYED_BY_NAME = new Set(["settings", "busiest_cpus", "groups"]);

/** It is told the text's key, and the object that has that key. */
export type Change = (text: string, key: string, owner: JsonObject) => string;

/** A copy of a record with `change` applied to each text that could hold a name. */
export function mapStrings(value: unknown, change: Change, key = "", owner: JsonObject = {}): unknown {
  if (KEPT_KEYS.has(key)) return value;
  if (typeof value === "string") return change(value, key, owner);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change, key, owner));
  if (!isObject(value) || key === "vmstat" || key === "meminfo") return value;
  const hasNamesAsKeys = KEYED_BY_NAME.has(key);
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [
      hasNamesAsKeys ? change(name, `key of ${key}`, value) : name,
      mapStrings(inner, change, key === "groups" ? "hosts" : name, value),
    ]),
  );
}
