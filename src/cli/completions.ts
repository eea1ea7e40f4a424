import { InputError } from "../util/errors.ts";
import { suggestion } from "../util/suggest.ts";
import { joinWords, shellQuote } from "../util/text.ts";
import type { Command, Commands, Flag, Given } from "./flags.ts";
import { type ListedCommand, listedCommands, spellingsOf } from "./listed_commands.ts";
import { printLines } from "./output.ts";

const SCRIPTS = { bash: bashScript, zsh: zshScript, fish: fishScript };

export const command: Command = {
  usage: "bash|zsh|fish",
  about: "Prints a script that lets the shell complete commands, flags and their choices.",
  flags: [],
  examples: [
    "source <(./collector completions bash)",
    "./collector completions fish > ~/.config/fish/completions/collector.fish",
  ],
  operands: [1, 1],
  async run({ operands: [shell] }: Given, commands: Commands): Promise<number> {
    if (!Object.hasOwn(SCRIPTS, shell)) {
      throw new InputError(`there are no completions for "${shell}". ${suggestion(shell, Object.keys(SCRIPTS))}`);
    }
    printLines(SCRIPTS[shell as keyof typeof SCRIPTS](await listedCommands(commands)));
    return 0;
  },
};

/** The words of a value such as `cpu|memory|io`. */
function choicesIn(value: string | undefined): string | undefined {
  return value && /^[a-z-]+(?:\|[a-z-]+)+$/.test(value) ? value.replaceAll("|", " ") : undefined;
}

function bashScript(commands: ListedCommand[]): string[] {
  const valueCases = commands.flatMap(({ name, flags }) =>
    flags.filter(({ value }) => value).map((flag) => {
      const patterns = spellingsOf(flag).map((spelling) => `${name}:${spelling}`).join("|");
      return `    ${patterns}) words="${choicesIn(flag.value) ?? ""}" ;;`;
    })
  );
  return [
    "_collector() {",
    '  local word=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} words=""',
    "  [[ $command == -* ]] && command=collect",
    '  case "$command:${COMP_WORDS[COMP_CWORD-1]}" in',
    ...valueCases,
    ...commands.filter(({ usage }) => choicesIn(usage)).map(({ name, usage }) =>
      `    ${name}:${name}) words="${choicesIn(usage)}" ;;`
    ),
    "    *)",
    "      if [[ $word == -* ]]; then",
    "        case $command in",
    ...commands.map(({ name, flags }) => `          ${name}) words="${flags.flatMap(spellingsOf).join(" ")}" ;;`),
    "        esac",
    "      elif ((COMP_CWORD == 1)); then",
    `        words="${commands.map(({ name }) => name).join(" ")}"`,
    "      fi",
    "      ;;",
    "  esac",
    '  COMPREPLY=($(compgen -W "$words" -- "$word"))',
    "}",
    "complete -o default -F _collector collector",
  ];
}

function zshScript(commands: ListedCommand[]): string[] {
  function specifications(flag: Flag): string[] {
    const choices = choicesIn(flag.value), help = flag.help.replace(/[[\]\\:]/g, "\\$&");
    const value = flag.value ? `:${flag.value.replaceAll(":", "")}:${choices ? `(${choices})` : "_files"}` : "";
    return spellingsOf(flag).map((spelling) => shellQuote(`${spelling}[${help}]${value}`));
  }
  return [
    "#compdef collector",
    "_collector() {",
    "  local command=$words[2]",
    "  if [[ $command == -* ]]; then",
    "    command=collect",
    "  elif ((CURRENT == 2)); then",
    `    local -a listed=(${commands.map(({ name, summary }) => shellQuote(`${name}:${summary}`)).join(" ")})`,
    "    _describe command listed",
    "    return",
    "  else",
    "    shift words",
    "    ((CURRENT--))",
    "  fi",
    "  case $command in",
    ...commands.map(({ name, flags, usage }) => {
      const operands = choicesIn(usage) ? `'1:shell:(${choicesIn(usage)})'` : "'*:file:_files'";
      return `    ${name}) _arguments ${flags.flatMap(specifications).join(" ")} ${operands} ;;`;
    }),
    "  esac",
    "}",
    'if [[ $funcstack[1] == _collector ]]; then _collector "$@"; else compdef _collector collector; fi',
  ];
}

function fishScript(commands: ListedCommand[]): string[] {
  const isFirst = `not __fish_seen_subcommand_from ${commands.map(({ name }) => name).join(" ")}`;
  return commands.flatMap(({ name, summary, flags, usage }) => {
    const when = `complete -c collector -n '__fish_seen_subcommand_from ${name}${
      name === "collect" ? `; or ${isFirst}` : ""
    }'`;
    const flagLines = flags.map((flag) => {
      const names = spellingsOf(flag).map((each) =>
        each.startsWith("--") ? `-l ${each.slice(2)}` : `-o ${each.slice(1)}`
      );
      const choices = choicesIn(flag.value), value = choices ? `-x -a '${choices}'` : flag.value && "-r";
      return joinWords(when, ...names, value, "-d", shellQuote(flag.help));
    });
    return [
      `complete -c collector -n '${isFirst}' -f -a ${name} -d ${shellQuote(summary)}`,
      ...choicesIn(usage) ? [`${when} -f -a '${choicesIn(usage)}'`] : [],
      ...flagLines,
    ];
  });
}
