import { encodeJson } from "../json/encode.ts";
import { watchHost } from "../process/overview.ts";
import { SORT_KEYS } from "../process/overview_types.ts";
import { identityOfHost } from "../rank/this_host.ts";
import { overviewLines } from "../render/top.ts";
import { type Command, type Given, JSON_FLAG } from "./flags.ts";
import { print, printLines, screen } from "./output.ts";
import { quitOnKey } from "./quit_key.ts";
import { answer, QUESTIONS } from "./top_questions.ts";

export const command: Command = {
  usage: "[flags]",
  about: "Prints this host's load, CPU, memory, pressure, busy devices and top processes, all over one interval. " +
    "Tasks in uninterruptible sleep and deleted files that are still open are listed when there are any. " +
    "Without root, other users' I/O and open files are not seen.",
  flags: [
    { name: "sort", value: "cpu|memory|io", help: "default cpu" },
    {
      name: "limit",
      aliases: ["-n"],
      value: "N",
      help: "processes to list; default: what fits the screen, or 20 with --json",
    },
    { name: "interval", value: "TIME", help: "such as 250ms; default 1s" },
    { name: "watch", help: "refresh until q or Ctrl-C; with --json, a line each time" },
    JSON_FLAG,
    { name: "pid", value: "N", help: "one process in depth" },
    { name: "path", value: "DIR", help: "who uses a directory or file" },
    { name: "port", value: "N", help: "who listens on a port" },
    { name: "stuck", help: "every task in uninterruptible sleep, and where" },
    { name: "deleted", help: "every deleted file that is still open, and its space" },
    { name: "root", value: "DIR", help: "read DIR/proc and DIR/sys" },
  ],
  examples: ["./collector top --sort io --watch", "./collector top --path /mnt/data"],
  operands: [0, 0],
  run: top,
};

async function top(given: Given): Promise<number> {
  const root = given.text("root"), seconds = given.seconds("interval", 0.01, 86_400) ?? 1;
  const sort = given.choice("sort", SORT_KEYS) ?? "cpu", limit = given.number("limit", 1, 10_000_000, true);
  const asJson = given.has("json"), isWatching = given.has("watch");
  identityOfHost({ root });
  const question = QUESTIONS.find((name) => given.has(name));
  if (question) {
    given.forbid(question, [...QUESTIONS.filter((name) => name !== question), "watch"], "ask one thing at a time");
    const { json, lines } = await answer(question, given, seconds);
    printLines(asJson ? [encodeJson(json, 2)] : lines);
    return 0;
  }
  if (isWatching && Deno.stdout.isTerminal()) quitOnKey().catch(() => {});
  for await (const view of watchHost({ root }, seconds, sort, limit ?? (asJson ? 20 : 200))) {
    const page = screen(), redraws = isWatching && !asJson && Deno.stdout.isTerminal();
    if (redraws) print(["\x1b[H\x1b[2J"]);
    const lines = asJson
      ? [encodeJson(view, isWatching ? undefined : 2)]
      : overviewLines(page, view, limit ? Infinity : page.height);
    if (!printLines(isWatching && !asJson && !redraws ? [...lines, ""] : lines) || !isWatching) break;
  }
  return 0;
}
