import { InputError } from "../util/errors.ts";
import { nearest, suggestion } from "../util/suggest.ts";
import { parseDuration, parseSize } from "../util/units.ts";

export interface Flag {
  name: string;
  /** The value's name in the help; a flag without one takes none. */
  value?: string;
  /** Other spellings, with their dashes. */
  aliases?: string[];
  /** Takes every word up to the next flag. */
  many?: true;
  /** Its value may look like a flag. */
  verbatim?: true;
  /** The heading that it stands under in the help. */
  group?: string;
  help: string;
}

/** Every command, by name. */
export type Commands = Record<string, { summary?: string; load(): Promise<{ command: Command }> }>;

export interface Command {
  /** What follows the command's name. */
  usage: string;
  about: string;
  flags: Flag[];
  examples: string[];
  /** The fewest and the most words that are no flags. */
  operands: [number, number];
  /** Its operands are another command, so flags end at the first of them. */
  wrapsCommand?: true;
  /** How many of its first operands are saved results, which may be `-` or pipes, and are `.` if none is given. */
  inputs?: number;
  /** Whether a first operand that names no file is one of the later operands, so that the path was left out. */
  isLaterOperand?: (word: string) => boolean;
  /** Returns the exit code. */
  run(given: Given, commands: Commands): Promise<number> | number;
}

export const HELP: Flag = { name: "help", aliases: ["-h"], help: "show this help" };
export const JSON_FLAG: Flag = { name: "json", help: "print the result as JSON, and nothing else" };

export function inGroup(group: string, flags: Flag[]): Flag[] {
  return flags.map((flag) => ({ group, ...flag }));
}

/** What was typed. */
export class Given {
  readonly values = new Map<string, string[]>();
  readonly operands: string[] = [];

  has(name: string): boolean {
    return this.values.has(name);
  }

  text(name: string): string | undefined {
    return this.values.get(name)?.at(-1);
  }

  number(name: string, least: number, most: number, mustBeWhole = false): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = (mustBeWhole ? /^\d+$/ : /^(?:\d+\.?\d*|\.\d+)$/).test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InputError(
      `--${name}: "${text}" is not a ${mustBeWhole ? "whole " : ""}number from ${least} to ${most}.`,
    );
  }

  seconds(name: string, least: number, most: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = parseDuration(text) ?? NaN;
    if (value >= least && value <= most) return value;
    throw new InputError(
      `--${name}: "${text}" is not a time from ${least} to ${most} seconds. Write it as 30, 250ms, 30s or 5m.`,
    );
  }

  size(name: string, plainUnit = 1): number | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : parseSize(text, `--${name}`, plainUnit);
  }

  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const text = this.text(name);
    if (text === undefined || choices.includes(text as T)) return text as T | undefined;
    throw new InputError(`--${name}: there is no "${text}". ${suggestion(text, choices)}`);
  }

  /** Refuses `name` together with any of `others`. */
  forbid(name: string, others: string[], why: string): void {
    const other = this.has(name) && others.find((each) => this.has(each));
    if (other) throw new InputError(`--${name} and --${other} do not go together: ${why}.`);
  }
}

type Token =
  | { kind: "option"; rawName: string; value?: string; inlineValue?: boolean; index: number }
  | { kind: "positional"; value: string; index: number }
  | { kind: "option-terminator"; index: number };

export async function parseFlags(args: string[], command: Command, name: string): Promise<Given> {
  const given = new Given();
  const spellings = new Map(
    [...command.flags, HELP].flatMap((flag) => [`--${flag.name}`, ...flag.aliases ?? []].map((each) => [each, flag])),
  );
  let open: Flag | undefined;
  for (const token of await tokenize(args, spellings)) {
    if (token.kind === "option-terminator" || (token.kind === "positional" && !open && command.wrapsCommand)) {
      given.operands.push(...args.slice(token.index + Number(token.kind === "option-terminator")));
      break;
    }
    if (token.kind === "positional") {
      ((open && given.values.get(open.name)) ?? given.operands).push(token.value);
      continue;
    }
    const flag = spellings.get(token.rawName);
    if (!flag) throw unknownFlag(args[token.index].split("=")[0], [...spellings.keys()], name);
    checkValue(flag, token);
    given.values.set(flag.name, [...given.values.get(flag.name) ?? [], token.value ?? ""]);
    open = flag.many && flag;
  }
  return given;
}

/** Known flags, each followed by its value if it takes one; undefined if there is anything else. */
function plainTokens(args: string[], spellings: Map<string, Flag>): Token[] | undefined {
  const tokens: Token[] = [];
  for (let index = 0; index < args.length; index++) {
    const rawName = args[index], flag = spellings.get(rawName);
    if (!flag) return undefined;
    tokens.push({ kind: "option", rawName, index, value: flag.value && args[++index] });
  }
  return tokens;
}

async function tokenize(args: string[], spellings: Map<string, Flag>): Promise<Token[]> {
  // Loading node:util is a quarter of a rank's time, and what a rank is usually given needs no parser.
  const plain = plainTokens(args, spellings);
  if (plain) return plain;
  const { parseArgs } = await import("node:util");
  const options = Object.fromEntries(
    [...spellings].map((
      [spelling, { value }],
    ) => [spelling.replace(/^-+/, ""), { type: value ? "string" as const : "boolean" as const }]),
  );
  // MLPerf Storage's -cm would be read as -c and -m.
  const words = args.map((arg) => /^-\w\w+$/.test(arg) && spellings.has(arg) ? `--${spellings.get(arg)?.name}` : arg);
  return parseArgs({ args: words, options, strict: false, allowPositionals: true, tokens: true }).tokens;
}

function checkValue(flag: Flag, { value, inlineValue }: { value?: string; inlineValue?: boolean }): void {
  if (!flag.value && value !== undefined) throw new InputError(`--${flag.name} takes no value.`);
  const isNextFlag = !inlineValue && !flag.verbatim && /^-[-a-zA-Z]/.test(value ?? "");
  if (flag.value && (value === undefined || isNextFlag || (value === "" && !flag.verbatim))) {
    throw new InputError(
      `--${flag.name} needs a value${
        isNextFlag ? `, and "${value}" looks like an option` : ""
      }: --${flag.name} ${flag.value}`,
    );
  }
}

function unknownFlag(typed: string, spellings: string[], command: string): InputError {
  const match = nearest(
    typed.replace(/^-+/, ""),
    spellings.filter((each) => each.startsWith("--")).map((each) => each.slice(2)),
  );
  return new InputError(
    `unknown flag ${typed}. ${match ? `Did you mean --${match}?` : `See \`collector ${command} --help\`.`}`,
  );
}
