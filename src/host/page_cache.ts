// How much of a directory is in this host's page cache, and taking it out. It needs no root, and reads no file.
import { cachesOnDrive, clientOf, isFuse } from "../clients/catalogue.ts";
import type { DataDir, Host, PageCache } from "../model/records.generated.ts";
import { describeUnreadable } from "../rules/eviction.ts";
import { ShareEstimate } from "../util/share_estimate.ts";
import { GIB, round } from "../util/units.ts";
import { pagesInCache } from "./file_probes.ts";
import { type Opened, walkFiles } from "./file_walk.ts";
import { KernelFiles } from "./kernel_files.ts";
import { libc } from "./libc.ts";
import { pageBytes } from "./process_table.ts";

const POSIX_FADV_DONTNEED = 4, PROT_NONE = 0, MAP_SHARED = 1;
const WINDOW_BYTES = GIB;
/** Beside so little that is unknown, the rest still gives the answer. */
const NEGLIGIBLE_SHARE = 0.001;

export function unknownCache(reason: string): PageCache {
  return { files: null, total_bytes: null, cached_bytes: null, cached_percent: null, margin_percent: null, reason };
}

function whyUnknowable(dir: DataDir): string | undefined {
  if (isFuse(dir)) return "on FUSE, opening a file can empty its cache, and the daemon may have a cache of its own";
  return clientOf(dir).cache === "own"
    ? `${dir.fs_type} has a cache of its own, which the kernel does not report`
    : undefined;
}

/** `mincore` calls all of a file cached if the user may not write it, and mapping another's file changes its access time. */
function cachedPages(
  { descriptor, isOwn }: Opened,
  size: number,
  page: number,
  isOverlay: boolean,
): number | undefined {
  // On an overlay cachestat says 0.
  const answer = isOverlay ? undefined : pagesInCache(descriptor);
  if (answer) return answer.cached;
  if (!isOwn) return undefined;
  let pages = 0;
  for (let start = 0; start < size; start += WINDOW_BYTES) {
    const length = Math.min(WINDOW_BYTES, size - start), resident = new Uint8Array(Math.ceil(length / page));
    const address = libc("mmap")(0n, BigInt(length), PROT_NONE, MAP_SHARED, descriptor, BigInt(start));
    if (address === -1n) return undefined;
    const status = libc("mincore")(address, BigInt(length), resident);
    libc("munmap")(address, BigInt(length));
    if (status !== 0) return undefined;
    for (const flags of resident) pages += flags & 1;
  }
  return pages;
}

/** Of the host's data directory. It blocks, so it belongs in a process that can be abandoned. `onFiles` is told of progress. */
export function surveyPageCache(
  { data_dir: dir, mounts }: Host,
  evicts: boolean,
  onFiles: (count: number) => void,
): PageCache {
  if (dir?.status !== "ok" || !dir.real_path) {
    const state = dir?.status === "ok" ? "no directory" : dir?.status;
    const reason = `${dir?.path} is ${state}${dir?.error ? ` (${dir.error})` : ""}`;
    return { ...unknownCache(reason), is_absent: state === "absent" || undefined };
  }
  const unknowable = whyUnknowable(dir),
    page = pageBytes(new KernelFiles()),
    estimate = new ShareEstimate();
  let unknownBytes = 0, unreadable = 0, evicted = 0, isFlushed = false, told = { files: 0, ms: performance.now() };
  function onFile(size: number, open: () => Opened | undefined): void {
    const chance = estimate.draw(size), isMeasured = chance && !unknowable;
    if (size === 0 || !(isMeasured || evicts)) return;
    const file = open();
    if (!file) return void unreadable++;
    // Dirty pages cannot be dropped.
    if (evicts && !isFlushed) isFlushed = libc("syncfs")(file.descriptor) <= 0;
    if (evicts && libc("posix_fadvise")(file.descriptor, 0n, 0n, POSIX_FADV_DONTNEED) === 0) evicted++;
    const pages = isMeasured ? cachedPages(file, size, page, dir?.fs_type === "overlay") : undefined;
    libc("close")(file.descriptor);
    if (isMeasured && pages === undefined) unknownBytes += size / chance;
    else if (isMeasured) estimate.add(size, Math.min((pages ?? 0) * page, size), chance);
  }
  function onProgress(): void {
    if (performance.now() - told.ms < 500) return;
    onFiles(estimate.files - told.files);
    told = { files: estimate.files, ms: performance.now() };
  }
  walkFiles(dir.real_path, new Set(mounts?.map(({ mount_point }) => mount_point)), {
    onFile,
    onProgress,
    onUnreadableDirectory: () => unreadable++,
  });
  const { files, totalBytes, share, margin } = estimate;
  const reason = unknowable ??
    (unreadable > 0 ? describeUnreadable(unreadable) : unknownBytes > totalBytes * NEGLIGIBLE_SHARE &&
      `the kernel tells only a file's owner, or one who may write it, what is cached`);
  const counts = {
    files,
    total_bytes: totalBytes,
    evicted_files: evicts ? evicted : undefined,
    unreadable_files: unreadable || undefined,
    has_drive_cache: cachesOnDrive(dir) || undefined,
  };
  if (reason) return { ...unknownCache(reason), ...counts };
  return {
    ...counts,
    cached_bytes: Math.round(share * totalBytes),
    cached_percent: round(share * 100, 2),
    margin_percent: round(margin * 100, 2),
    reason: null,
  };
}
