import { VERSION } from "../model/version.ts";
import { type Command, HELP } from "./flags.ts";
import { ABOUT, ABOUT_INPUT, EXIT_CODES } from "./help.ts";
import { type ListedCommand, listedCommands, spellingsOf } from "./listed_commands.ts";
import { printLines } from "./output.ts";

export const command: Command = {
  usage: "",
  about: "Prints the manual page, with every command and flag, in the form that `man` reads.",
  flags: [],
  examples: ["./collector man | man -l -", "./collector man > ~/.local/share/man/man1/collector.1"],
  operands: [0, 0],
  async run(): Promise<number> {
    printLines(manPage(await listedCommands()));
    return 0;
  },
};

/** Text that roff takes for nothing but text, and whose flags can be copied. */
function roff(text: string): string {
  const escapes: Record<string, string> = { "\\": "\\e", "-": "\\-", "'": "\\(aq", "`": "\\(ga", "~": "\\(ti" };
  return `\\&${text.replace(/[\\'`~-]/g, (character) => escapes[character])}`;
}

function manPage(commands: ListedCommand[]): string[] {
  return [
    `.TH COLLECTOR 1 "" "collector ${VERSION}"`,
    ".nh",
    ".ad l",
    ".SH NAME",
    "collector \\- what a benchmark cluster really is, and what it really did",
    ".SH SYNOPSIS",
    roff("collector [COMMAND] [flags]"),
    ".SH DESCRIPTION",
    roff(`${ABOUT} ${ABOUT_INPUT}`),
    ".SH COMMANDS",
    ...commands.flatMap(({ name, usage, about, flags, examples }) => [
      `.SS ${roff(`collector ${name} ${usage}`)}`,
      roff(about),
      ...flags.filter((flag) => flag !== HELP).flatMap((flag) => [
        ".TP",
        `\\fB${roff(spellingsOf(flag).join(", "))}\\fR ${roff(flag.value ?? "")}`,
        roff(flag.help),
      ]),
      ...examples.flatMap((example) => [".PP", roff(`$ ${example}`)]),
    ]),
    ".SH EXIT STATUS",
    roff(EXIT_CODES),
  ];
}
