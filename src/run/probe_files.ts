import type { Place } from "../audit/holdings.ts";
import { layoutOf, unwrittenPages } from "../host/file_probes.ts";
import { pageBytes } from "../host/process_table.ts";
import type { FileProbe, PlaceIo } from "../model/records.generated.ts";
import type { Places } from "../process/places.ts";
import { sumAll, sumKnown, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { attempt } from "../util/errors.ts";
import { MIB } from "../util/units.ts";

const MOST_READ_FILES = 32, MOST_ENTRIES = 5000, DEEPEST_LEVEL = 4;
/** A remote sampler has two seconds to end in. */
const TIME_MS = 400;
/** File times are a tick coarse. */
const CLOCK_SLACK_MS = 20;

/** The paths that a benchmark may have used on one file system. */
export interface Candidates {
  read: Set<string>;
  written: Set<string>;
  /** Files and directories from its command line, and `--data-dir`. */
  named: string[];
}

/** Looks at the files on a local file system that a benchmark has just used. It reads none of them. */
export function probeFiles(
  place: Place,
  io: PlaceIo,
  candidates: Candidates,
  startedMs: number,
  places: Places,
): FileProbe {
  const deadline = performance.now() + TIME_MS, { read, written, named } = candidates;
  // Short-lived files are never seen open, but usually lie beside those that are.
  const tops = [...read, ...written, ...named, ...Array.from(written, (path) => path.slice(0, path.lastIndexOf("/")))];
  const found = new Map<number | null, Found>();
  for (const file of walk(unique(tops), (path) => places.ofPath(path) === place && performance.now() < deadline)) {
    if (!found.has(file.info.ino)) found.set(file.info.ino, file);
  }
  const files = [...found.values()],
    changed = files.filter(({ info }) => Number(info.mtime) >= startedMs - CLOCK_SLACK_MS);
  const seenRead = files.filter(({ path }) => read.has(path)),
    namedFiles = files.filter(({ path }) => named.includes(path));
  const layouts = ([seenRead, namedFiles].find(({ length }) => length > 0) ?? files).slice(0, MOST_READ_FILES)
    .flatMap(({ path, info }) => layoutOf(path, info.size) ?? []);
  const { own = [], others = [] } = Object.groupBy(
    changed,
    ({ path }) => written.has(path) || named.includes(path) ? "own" : "others",
  );
  const unexplained = io.dirtied_bytes - io.cancelled_bytes - sizeOf(own), beside = unexplained > MIB ? others : [];
  const [ownDirty, besideDirty] = [own, beside].map((some) => dirtyIn(some, place, places));
  const isKnown = known(ownDirty) && known(besideDirty), strangers = Math.max(sizeOf(beside) - unexplained, 0);
  return {
    read_bytes: sumKnown(layouts.map(({ bytes }) => bytes)) ?? 0,
    hole_bytes: sumKnown(layouts.map(({ holeBytes }) => holeBytes)) ?? 0,
    compressed_bytes: sumKnown(layouts.map(({ compressedBytes }) => compressedBytes)) ?? 0,
    written_bytes: sizeOf(own) + sizeOf(beside),
    dirty_bytes: isKnown ? ownDirty + besideDirty : null,
    own_dirty_bytes: isKnown ? ownDirty + Math.max(besideDirty - strangers, 0) : null,
  };
}

interface Found {
  path: string;
  info: Deno.FileInfo;
}

function sizeOf(files: Found[]): number {
  return sumKnown(files.map(({ info }) => info.size)) ?? 0;
}

function dirtyIn(files: Found[], { dir }: Place, places: Places): number | null {
  // On an overlay cachestat says 0, so it is asked about the layer that is written to.
  const upper = dir?.fs_type === "overlay" ? /upperdir=([^,]+)/.exec(dir.options ?? "")?.[1] : undefined;
  const top = dir?.mount_point === "/" ? 0 : dir?.mount_point?.length;
  const pages = sumAll(files.map(({ path }) => unwrittenPages(upper ? upper + path.slice(top) : path)));
  return pages && pages * pageBytes(places.files);
}

/** The regular files at and below some paths, nearest first, as long as `mayEnter` allows. */
function* walk(tops: string[], mayEnter: (path: string) => boolean): Generator<Found> {
  const queue = tops.map((path) => ({ path, level: 0 }));
  for (const { path, level } of queue) {
    const info = mayEnter(path) ? attempt(() => Deno.lstatSync(path)) : undefined;
    if (info?.isFile && info.size > 0) yield { path, info };
    if (!info?.isDirectory || level >= DEEPEST_LEVEL) continue;
    attempt(() => {
      for (const { name } of Deno.readDirSync(path)) {
        if (queue.length >= tops.length + MOST_ENTRIES) break;
        queue.push({ path: `${path}/${name}`, level: level + 1 });
      }
    });
  }
}
