// What a command's own words say of its data, for processes that are too short-lived to be seen with a file open.
import { clientOf } from "../clients/catalogue.ts";
import { nfs } from "../clients/nfs.ts";
import { absolute } from "../host/absolute_path.ts";
import type { MountTable } from "../host/mounts.ts";
import type { FileSystem, FileSystems } from "../process/file_systems.ts";
import { maxBy, unique } from "../util/collections.ts";
import { attempt } from "../util/errors.ts";
import { isWithin } from "../util/paths.ts";
import { LARGE_FILE_BYTES } from "./file_use.ts";

export interface Clues {
  /** The files and directories that it names, and `--data-dir`. */
  paths: string[];
  /** Where it seems to keep its data. */
  fileSystem?: FileSystem;
  /** The same once it has run, since an automount that it triggers does not exist beforehand. */
  fileSystemAtEnd(): FileSystem | undefined;
  namesGenerator: boolean;
}

const MOST_WORDS = 200;
const EXECUTE_BITS = 0o111;

export function cluesOf(command: readonly string[], fileSystems: FileSystems): Clues {
  const dataPath = fileSystems.host.data_dir?.real_path;
  const paths = [...pathsIn(command, fileSystems), ...dataPath ? [dataPath] : []];
  const fileSystem = fileSystems.ofDataDir ?? likeliestAmong(paths, fileSystems) ??
    remoteAmong(command, fileSystems, fileSystems.table);
  return {
    paths,
    fileSystem,
    fileSystemAtEnd: () => fileSystem ?? remoteAmong(command, fileSystems, fileSystems.tableNow()),
    namesGenerator: command.some((word) => /\/dev\/(?:zero|u?random)/.test(word)),
  };
}

export function isProgram({ mode }: Deno.FileInfo): boolean {
  return ((mode ?? 0) & EXECUTE_BITS) !== 0;
}

/** Also inside `if=FILE` and the text of `sh -c`. */
function wordsOf(command: readonly string[]): string[] {
  return unique(command.flatMap((word) => word.split(/[\s=;|&<>()'":,]+/)));
}

function pathsIn(command: readonly string[], fileSystems: FileSystems): string[] {
  return wordsOf(command).filter((word) => /^[\w./~]/.test(word)).slice(0, MOST_WORDS)
    .flatMap((word) => attempt(() => absolute(word)) ?? [])
    .map((path) => fileSystems.files.resolve(path, (step) => fileSystems.mayHang(step)))
    .filter((path) => path !== "/");
}

/** That of the largest file that is no program, or else of the first directory. */
function likeliestAmong(paths: string[], fileSystems: FileSystems): FileSystem | undefined {
  const candidates = paths.filter((path) => !fileSystems.mayHang(path)).flatMap((path) => {
    const info = attempt(() => Deno.statSync(path));
    const isData = info?.isFile && info.size >= LARGE_FILE_BYTES && !isProgram(info);
    const fileSystem = isData || info?.isDirectory ? fileSystems.ofPath(path) : undefined;
    return fileSystem ? { fileSystem, size: isData ? info.size : 0 } : [];
  });
  return maxBy(candidates, ({ size }) => size)?.fileSystem;
}

/** A file on a server is not looked at, since that could hang. A mount that counts its reads shows a wrong guess. */
function remoteAmong(command: readonly string[], fileSystems: FileSystems, table: MountTable): FileSystem | undefined {
  const named = wordsOf(command.slice(1)).filter((word) => word.startsWith("/")).slice(0, MOST_WORDS);
  const counting = [...table.mounts.filter((mount) => clientOf(mount) === nfs), ...fileSystems.host.lustre ?? []];
  const path = named.find((word) => counting.some(({ mount_point }) => mount_point && isWithin(word, mount_point)));
  return path ? fileSystems.ofPath(path, table) : undefined;
}
