import { type Holdings, noHoldings } from "../audit/holdings.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import { listIds } from "../host/process_table.ts";
import { type FdInfo, parsePidFdinfo } from "../procfs/pid_fdinfo.ts";
import { attempt } from "../util/errors.ts";
import { isWithin } from "../util/paths.ts";
import { MIB } from "../util/units.ts";
import { DELETED } from "./descriptors.ts";
import type { Places } from "./places.ts";

const GENERATOR = /^\/dev\/(?:zero|u?random|full)$/;
const SYSTEM_PATH =
  /^\/(?:usr|lib\w*|s?bin|etc|nix\/store|var\/(?:lib|cache)\/(?:dpkg|apt|rpm|sss))\/|\/(?:site-packages|node_modules)\//;
const CODE_FILE = /\.(?:so(?:\.[\d.]+)?|a|o|h|py[co]?|sh|pl|pm|rb|[cm]?js|ts|jar|class|fio|conf|ini|ya?ml|toml)$/;
/** Interpreters read these by the megabyte as they start. Every program opens libraries, but maps them. */
const MODULE_FILE = /\.(?:py[co]?|pm|rb|[cm]?js|jar|class|h)$/;
const LOG_FILE = /\.(?:log|out|err|pid|lock)$|\/samples\.jsonl$/;
/** A rank may have thousands of sockets. Its files are among its oldest descriptors or its newest. */
const MOST_DESCRIPTORS = 96;
const JUST_NOW_MS = 50;

/** What a process has open; undefined if it has ended. Nothing here touches a file system that could hang. */
export function holdingsOf(files: KernelFiles, places: Places, pid: number): Holdings | undefined {
  const all = attempt(() => listIds(files, `/proc/${pid}/fd`));
  if (!all?.length) return undefined;
  const half = MOST_DESCRIPTORS / 2,
    some = all.length > MOST_DESCRIPTORS ? [...all.slice(0, half), ...all.slice(-half)] : all;
  const holdings = noHoldings();
  for (const descriptor of some) {
    const link = `/proc/${pid}/fd/${descriptor}`, target = files.link(link) ?? "";
    if (target.startsWith("socket:")) holdings.hasSocket ||= descriptor > 2;
    if (GENERATOR.test(target)) holdings.hasGenerator = true;
    if (!/^(?:\/|pipe:)/.test(target) || (target.startsWith("/dev/") && !isDeviceOrMemory(target, places))) continue;
    const info = files.valueNow(
      `/proc/${pid}/fdinfo/${descriptor}`,
      (text) => parsePidFdinfo(text, Deno.build.arch === "aarch64"),
    );
    if (info && !info.isDirectory) addDescriptor(holdings, { link, target, pid, descriptor, ...info }, places);
  }
  return holdings;
}

function isDeviceOrMemory(path: string, places: Places): boolean {
  return path.startsWith("/dev/shm/") || places.ofDevice(path) !== undefined;
}

function addDescriptor(
  holdings: Holdings,
  open: FdInfo & { link: string; target: string; pid: number; descriptor: number },
  places: Places,
): void {
  const { link, target, pid, reads, writes, isDirect, mountId } = open, path = target.replace(DELETED, "");
  const device = places.ofDevice(path),
    place = device ?? (path.startsWith("/") ? places.ofOpenFile(pid, mountId) : undefined);
  const isLocal = place && !device && (place.isCounted || place.isInMemory);
  const info = isLocal ? attempt(() => Deno.statSync(link)) : undefined;
  if (path.startsWith("pipe:") || info?.isFifo) {
    if (reads) holdings.readPipes.push(path);
    if (writes) holdings.writePipes.push(path);
    return;
  }
  // Programs pass memory between them in files that are deleted at once.
  if (target.startsWith("/memfd:") || (place?.isInMemory && target.endsWith(DELETED))) {
    holdings.hasScratch = true;
    return;
  }
  if (!place || (isLocal && !info?.isFile)) return;
  const isInDataDir = place.isDataDir && isWithin(path, place.dir?.real_path ?? place.dir?.path ?? "/") &&
    place.dir?.path !== "/";
  if (CODE_FILE.test(path) || (SYSTEM_PATH.test(path) && !isInDataDir)) {
    holdings.hasCode ||= reads && MODULE_FILE.test(path);
    return;
  }
  if (LOG_FILE.test(path) && (info?.size ?? 0) < 16 * MIB) return;
  const modifiedMs = info?.mtime?.getTime();
  holdings.files.push({
    path,
    place,
    reads,
    writes,
    isDirect,
    isStandardStream: open.descriptor === 1 || open.descriptor === 2,
    isRunOutput: places.ownOutput.includes(target),
    position: open.position,
    size: info?.size,
    modifiedMs,
    wasJustModified: modifiedMs === undefined ? undefined : Date.now() - modifiedMs < JUST_NOW_MS,
  });
}
