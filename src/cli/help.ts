import { labelled, paragraphs, wrap } from "../render/terminal.ts";
import { unique } from "../util/collections.ts";
import { joinWords } from "../util/text.ts";
import { type Command, type Commands, type Flag, HELP } from "./flags.ts";
import { spellingsOf } from "./listed_commands.ts";
import { screen } from "./output.ts";

export const ABOUT = "Tells you what a benchmark cluster really is and what it really did. Without a command it " +
  "collects this host, one rank's share under mpirun, or the hosts that --hosts names.";
export const ABOUT_INPUT = "A saved result is a directory, a file, a gzip file, a pipe, or - for standard input. " +
  "Without one, the current directory is read.";
export const EXIT_CODES = "Exit codes: 0 done, 1 a verdict failed, 2 wrong usage or unreadable input, " +
  "3 nothing could be collected or written.";

const USUAL_FLAGS = ["hosts", "dir", "data-dir", "expect-hosts", "json"];
const VERSION_FLAG: Flag = { name: "version", help: "print the release" };
const HELP_COLUMN = 28;

function flagLines(flags: Flag[], width: number): string[] {
  return flags.flatMap((flag) => {
    const spelling = `  ${joinWords(spellingsOf(flag).join(", "), flag.value)}`;
    const [first, ...rest] = wrap(flag.help, width - HELP_COLUMN).map((line) => " ".repeat(HELP_COLUMN) + line);
    return spelling.length < HELP_COLUMN - 1
      ? [spelling + first.slice(spelling.length), ...rest]
      : [spelling, first, ...rest];
  });
}

/** A command's help. Without a name it is the program's, and the command is the default one. */
export function helpLines(
  { usage, about, flags, examples, inputs }: Command,
  name: string | undefined,
  commands: Commands,
): string[] {
  const page = { ...screen(), hasColour: false }, { width } = page;
  const ending = [["Examples:", ...examples.map((example) => `  ${example}`)], wrap(EXIT_CODES, width)];
  if (name === undefined) {
    const usual = USUAL_FLAGS.flatMap((each) => flags.filter((flag) => flag.name === each));
    return paragraphs(
      ["Usage: collector [COMMAND] [flags]"],
      wrap(ABOUT, width),
      [
        "Commands (each has --help):",
        ...labelled(page, Object.entries(commands).map(([each, { summary }]) => [each, summary]), 2),
      ],
      ["Usual flags (`collector collect --help` has the rest):", ...flagLines([...usual, VERSION_FLAG], width)],
      ...ending,
    );
  }
  const groups = Map.groupBy([...flags, HELP], ({ group }) => group ?? "Flags");
  const titles = unique(["Flags", ...groups.keys()]);
  return paragraphs(
    [joinWords("Usage: collector", name, usage)],
    wrap(inputs ? `${about} ${ABOUT_INPUT}` : about, width),
    ...titles.map((title) => [`${title}:`, ...flagLines(groups.get(title) ?? [], width)]),
    ...ending,
  );
}
