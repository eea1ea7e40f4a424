// The hosts that a command's words name.
import { attempt } from "../util/errors.ts";
import { withoutUser } from "./host_names.ts";
import { expandHostList } from "./host_ranges.ts";

/** MLPerf Storage's `--hosts` takes every word up to the next flag. */
const MANY_HOSTS = /(?:^| )(?:--hosts|-s)[ =]((?:\w[\w[\].,:@-]*(?: |$))+)/g;
const ONE_LIST = /(?:^| )(?:-H|-w|--?hosts?|--nodelist|--server|--client)[ =]([\w[\].,:@-]+)/g;
/** The programs whose flags mean hosts. Others take a size after `-s`, or a width after `-w`. */
const LAUNCHER = /(?:^|[ /])(?:mpirun|mpiexec|srun|pdsh|clush|mlpstorage|elbencho|fio --client|fio .*--client)/;
const SSH_FLAG_WITH_VALUE = /^-\w*[BbcDEeFIiJLlmOoPpQRSWw]$/;

/** Every word that stands where a host could. */
export function possibleHosts(words: readonly string[]): string[] {
  const line = words.join(" ").replace(/ (?=-)/g, "  ");
  return [...line.matchAll(MANY_HOSTS), ...line.matchAll(ONE_LIST)]
    .flatMap(([, list]) => attempt(() => expandHostList(list.replace(/:\d+/g, ""))) ?? [])
    .filter((name) => !/^\d+(?:[kmgt]i?b?)?$/i.test(name)).map(withoutUser);
}

/** The hosts on which a command line starts something. */
export function launchedHosts(words: readonly string[]): string[] {
  const [program = "", ...args] = words;
  if (!/(?:^|\/)[sr]sh$/.test(program)) {
    // Only mlpstorage means hosts by -s, and what mpirun starts may have one of its own.
    const isMlperf = words.some((word) => word.includes("mlpstorage"));
    const own = isMlperf ? words : words.map((word) => word.replace(/(?<=^| )-s(?= |$)/g, "-size"));
    return LAUNCHER.test(words.join(" ")) ? possibleHosts(own) : [];
  }
  const destination = args.find((word, index) =>
    !word.startsWith("-") && !SSH_FLAG_WITH_VALUE.test(args[index - 1] ?? "")
  );
  return destination ? [withoutUser(destination)] : [];
}

/** Stands in a run's `unwatched_hosts` for those that a scheduler chose. */
export const UNKNOWN_HOSTS = "?";
