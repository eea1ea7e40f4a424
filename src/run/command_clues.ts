import type { Clues } from "../audit/ledger.ts";
import { absolute } from "../host/absolute_path.ts";
import type { Places } from "../process/places.ts";
import { unique } from "../util/collections.ts";
import { attempt } from "../util/errors.ts";
import { MIB } from "../util/units.ts";

const MOST_WORDS = 200;

/** The files and directories that a command's words name, also inside `if=FILE` and the text of `sh -c`. */
export function pathsInCommand(command: readonly string[], places: Places): string[] {
  const words = unique(command.flatMap((word) => word.split(/[\s=;|&<>()'":,]+/))).filter((word) =>
    /^[\w./~]/.test(word)
  );
  return words.slice(0, MOST_WORDS).flatMap((word) => attempt(() => absolute(word)) ?? [])
    .map((path) => places.files.resolve(path, (step) => places.mayHang(step)))
    .filter((path) => path !== "/" && !/^\/(?:usr|s?bin|lib\w*|etc|proc|sys|dev(?!\/shm))\b/.test(path));
}

/** Where a command seems to keep its data: with the largest file that it names, or else in a directory that it does. */
export function cluesOf(command: readonly string[], paths: string[], places: Places): Clues {
  const named = paths.filter((path) => !places.mayHang(path))
    .flatMap((path) => {
      const info = attempt(() => Deno.statSync(path));
      const isProgram = ((info?.mode ?? 0) & 0o111) !== 0;
      if (info?.isFile && info.size >= MIB && !isProgram) return { path, weight: info.size };
      return info?.isDirectory ? { path, weight: 0 } : [];
    })
    .sort((a, b) => b.weight - a.weight);
  return {
    place: places.dataDir ?? (named[0] && places.ofPath(named[0].path)),
    namesGenerator: command.some((word) => /\/dev\/(?:zero|u?random)/.test(word)),
  };
}
