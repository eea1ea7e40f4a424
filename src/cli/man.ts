import { VERSION } from "../model/version.ts";
import { type Command, type Commands, type Given, HELP } from "./flags.ts";
import { ABOUT, ABOUT_INPUT, EXIT_CODES } from "./help.ts";
import { type ListedCommand, listedCommands, spellingsOf } from "./listed_commands.ts";
import { printLines } from "./output.ts";

export const command: Command = {
  usage: "",
  about: "Prints the manual page, with every command and flag, in the form that `man` reads.",
  flags: [],
  examples: ["./collector man | man -l -", "./collector man > ~/.local/share/man/man1/collector.1"],
  operands: [0, 0],
  async run(_given: Given, commands: Commands): Promise<number> {
    printLines(manPage(await listedCommands(commands)));
    return 0;
  },
};

/** Each is a purpose, and then the lines that serve it. */
const EXAMPLES = [
  ["Record what eight hosts are, and find the odd one:", "collector --hosts 'node[01-08]' --data-dir /mnt/data"],
  ["The same under a launcher, from a directory that all hosts share:", "mpirun -np 8 ./collector"],
  [
    "Watch a benchmark, and see whether its reads reached the servers' drives:",
    "collector run --hosts 'node[01-08]' --servers 'oss[1-4]' \\",
    "    --dir runs/1 --data-dir /mnt/data -- ./benchmark.sh",
  ],
  ["Fail a CI job if several runs are more than 5% apart:", "collector compare runs/ --within 5%"],
  ["Write a page that names nothing of the site:", "collector report runs/1 --redact --output public.html"],
];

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
    ".SH EXAMPLES",
    ...EXAMPLES.flatMap(([purpose, ...lines]) => [".PP", roff(purpose), ".IP", ".nf", ...lines.map(roff), ".fi"]),
    ".SH EXIT STATUS",
    roff(EXIT_CODES),
  ];
}
