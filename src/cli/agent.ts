import { flushOwnFiles, sendRecord } from "../remote/agent.ts";
import { sendSamples } from "../run/sampling_agent.ts";
import { SILENT } from "../util/listener.ts";
import type { Command, Given } from "./flags.ts";

const READ_WITHIN_MS = 60_000;

export const command: Command = {
  usage: "--token TOKEN [flags]",
  about: "What --hosts runs on each host. It talks only to the build that started it, and may change in any release.",
  flags: [
    { name: "token", value: "TOKEN", help: "marks the lines that are printed" },
    { name: "root", value: "DIR", help: "as for collect" },
    { name: "data-dir", value: "DIR", help: "as for collect" },
    { name: "shared-output", help: "other ranks print to the same stream" },
    { name: "flush", help: "flush this program's own files first" },
    { name: "interval", value: "SECONDS", help: "sample until SIGTERM" },
  ],
  examples: ["./collector agent --token test"],
  operands: [0, 0],
  run: serve,
};

async function serve(given: Given): Promise<number> {
  const token = given.text("token") ?? "", interval = given.number("interval", 0.01, 86_400);
  const settings = {
    deadline: READ_WITHIN_MS,
    root: given.text("root"),
    dataDir: given.text("data-dir"),
    listener: SILENT,
  };
  if (given.has("flush")) await flushOwnFiles();
  if (interval === undefined) await sendRecord(token, settings, given.has("shared-output"));
  else {
    const stop = new AbortController();
    Deno.addSignalListener("SIGTERM", () => stop.abort());
    await sendSamples(token, settings, interval, stop.signal);
  }
  return 0;
}
