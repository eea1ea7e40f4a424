import { labelled, paragraphs, wrap } from "../render/terminal.ts";
import { COMMANDS } from "./commands.ts";
import { type Command, HELP } from "./flags.ts";
import { screen } from "./output.ts";

/** A command's help. Without a name it is the program's: the list of commands, and the default one's flags. */
export function helpLines({ usage, about, flags, examples }: Command, name: string | undefined): string[] {
  const page = { ...screen(), hasColour: false };
  const flagLines = [...flags, HELP].flatMap(({ name, aliases = [], value, help }) => {
    const spelling = `  ${[`--${name}`, ...aliases].join(", ")}${value ? ` ${value}` : ""}`;
    const [first, ...rest] = wrap(help, page.width - 28).map((line) => " ".repeat(28) + line);
    return spelling.length < 27 ? [spelling + first.slice(spelling.length), ...rest] : [spelling, first, ...rest];
  });
  return paragraphs(
    [`Usage: collector ${name ?? "[COMMAND]"} ${usage}`],
    wrap(about, page.width),
    name ? [] : [
      "Commands (each has --help):",
      ...labelled(page, Object.entries(COMMANDS).map(([each, { summary }]) => [each, summary]), 2),
    ],
    [
      name ? "Flags:" : "Flags of collect:",
      ...flagLines,
      ...name ? [] : [`  ${"--version".padEnd(26)}print the release`],
    ],
    ["Examples:", ...examples.map((example) => `  ${example}`)],
    [
      "Exit codes: 0 done, 1 a verdict failed, 2 wrong usage or unreadable input,",
      "3 nothing could be collected or written.",
    ],
  );
}
