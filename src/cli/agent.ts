import { flushOwnFiles, sendRecord } from "../remote/agent.ts";
import { holdToken } from "../remote/sharing.ts";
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
    { name: "write-token", value: "NAME", help: "keep this file in the data directory until SIGTERM" },
    { name: "seek-token", value: "NAME", help: "record whether that file is seen" },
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
  const written = given.text("write-token");
  if (interval === undefined && written === undefined) {
    await sendRecord(token, settings, given.has("shared-output"), given.text("seek-token"));
    return 0;
  }
  const stop = new AbortController();
  Deno.addSignalListener("SIGTERM", () => stop.abort());
  if (written) await holdToken(token, written, settings, stop.signal);
  else await sendSamples(token, settings, interval ?? 1, stop.signal);
  return 0;
}
