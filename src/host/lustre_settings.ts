import { LUSTRE_PLACES } from "../clients/lustre.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { LustreMount } from "../model/records.generated.ts";
import { parseLustreImport } from "../procfs/lustre_import.ts";
import { unique } from "../util/collections.ts";
import type { KernelFiles } from "./kernel_files.ts";

const TUNABLES = {
  osc: ["max_rpcs_in_flight", "max_dirty_mb", "max_pages_per_rpc", "checksums"],
  mdc: ["max_rpcs_in_flight"],
  llite: ["checksums", "statahead_max", "max_read_ahead_mb", "max_read_ahead_per_file_mb", "hybrid_io"],
};

/** Adds to a client what a sampler need not read again: how it is tuned, and which targets it has lost. */
export function withLustreSettings(files: KernelFiles, client: LustreMount): LustreMount {
  const dash = client.name.lastIndexOf("-"),
    fileSystem = client.name.slice(0, dash + 1),
    instance = client.name.slice(dash);
  function own(place: string, layer: string): string[] {
    return files.names(`${place}/${layer}`).filter((name) => name.startsWith(fileSystem) && name.endsWith(instance));
  }
  const tunables = Object.entries(TUNABLES).flatMap(([layer, names]) => {
    const directories = LUSTRE_PLACES.map((place) => own(place, layer).map((target) => `${place}/${layer}/${target}`));
    return names.flatMap((name) => {
      // Each is in one of the two places, depending on the version.
      const targets = directories.find(([first]) => first && files.exists(`${first}/${name}`)) ?? [];
      const values = unique(targets.flatMap((target) => files.valueNow(`${target}/${name}`) ?? [])).sort(
        naturalCompare,
      );
      return values.length > 0 ? [[`${layer}.${name}`, values.join(",")]] : [];
    });
  });
  const states = ["osc", "mdc"].flatMap((layer) =>
    own(LUSTRE_PLACES[1], layer).map((target) => ({
      layer,
      target,
      state: files.valueNow(`${LUSTRE_PLACES[1]}/${layer}/${target}/import`, parseLustreImport)?.state,
    }))
  ).filter(({ state }) => state);
  // A target that the administrator has turned off is not lost.
  const lost = states.filter(({ layer, target, state }) =>
    state !== "FULL" && state !== "IDLE" && files.valueNow(`${LUSTRE_PLACES[0]}/${layer}/${target}/active`) !== "0"
  );
  return {
    ...client,
    tunables: tunables.length > 0 ? Object.fromEntries(tunables) : undefined,
    disconnected_targets: states.length > 0
      ? lost.map(({ target }) => target.replace(/-(?:osc|mdc)-[^-]*$/, "")).sort()
      : undefined,
  };
}
