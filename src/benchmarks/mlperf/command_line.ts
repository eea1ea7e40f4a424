// Where an `mlpstorage` command keeps its data and its results.
import { isObjectUrl } from "../../clients/objects.ts";

export interface MlperfCommand {
  /** False for `datasize`, `datagen`, a dry run and the like, which leave no run to judge. */
  isRun: boolean;
  resultsDir?: string;
  /** A path, or a URL of objects. */
  dataPath?: string;
}

const PROGRAM = /(?:^|\/)mlpstorage(?:_py)?(?:\.main|\.py)?$/;

/** Object storage may be named by a bare prefix of keys. */
export function objectUrlOf(path: string): string {
  return isObjectUrl(path) ? path : `s3://${path.replace(/^\/+/, "")}`;
}

/** Also where a shell or `uv run` stands in front of it. */
export function parseMlperfCommand(command: readonly string[]): MlperfCommand | undefined {
  const isScript = !command.some((word) => PROGRAM.test(word) && !/\s/.test(word));
  const all = isScript ? command.flatMap(shellWords) : command, first = all.findIndex((word) => PROGRAM.test(word));
  if (first < 0) return undefined;
  const words = all.slice(first + 1);
  function valueOf(...flags: string[]): string | undefined {
    const values = words.flatMap((word, at) => {
      const [flag, attached] = word.split(/=(.*)/s);
      return flags.includes(flag) ? attached ?? words[at + 1] ?? [] : [];
    });
    const last = values.at(-1);
    // The shell has yet to expand it.
    return !last || last.startsWith("-") || (isScript && /[$`~]/.test(last)) ? undefined : last;
  }
  const data = valueOf("--data-dir", "-dd", "--checkpoint-folder", "-cf") ?? valueOf("--cache-dir", "--storage-root");
  const isObject = words.some((word, at) =>
    /^(?:(?:--)?object|--data-access-protocol=object|storage\.storage_type=s3)$/.test(word) &&
    (word !== "object" || !/^-(?:-(?:data-dir|checkpoint-folder|results-dir)|dd|cf|rd)$/.test(words[at - 1] ?? ""))
  );
  return {
    isRun: words.includes("run") && !words.some((word) => /^(?:--dry-run|--what-if|--help|-h)$/.test(word)),
    resultsDir: valueOf("--results-dir", "-rd"),
    dataPath: data && isObject ? objectUrlOf(data) : data,
  };
}

function shellWords(text: string): string[] {
  const words = text.replaceAll("\\\n", " ").match(/(?:[^\s"';|&<>()]+|"[^"]*"|'[^']*')+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
