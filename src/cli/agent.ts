import { flushOwnFiles, sendRecord } from "../remote/agent.ts";
import { holdToken } from "../remote/token_agent.ts";
import { SILENT } from "../util/listener.ts";
import type { Command, Given } from "./flags.ts";

const READ_WITHIN_MS = 60_000;

export const command: Command = {
  usage: "--token TOKEN [flags]",
  about: "What --hosts runs on each host. It talks only to the build that started it, and may change in any release.",
  flags: [
    { name: "token", value: "TOKEN", help: "marks the lines that are printed" },
    { name: "from", value: "NAME", help: "marks this host's among them" },
    { name: "root", value: "DIR", help: "as for collect" },
    { name: "data-dir", value: "DIR", help: "as for collect" },
    { name: "server", help: "this host is one of --servers" },
    { name: "server-dir", value: "DIR", help: "as for collect" },
    { name: "shared-output", help: "other ranks print to the same stream" },
    { name: "cache", value: "measure|evict", help: "say how much of the data directory is cached" },
    { name: "flush", help: "flush this program's own files first" },
    { name: "write-token", value: "NAME", help: "keep this file in the data directory until SIGTERM" },
    { name: "seek-token", value: "NAME", help: "record whether that file is seen" },
    { name: "interval", value: "TIME", help: "stay, and sample at this interval" },
    { name: "await-orders", help: "sample from one SIGURG to the next; SIGWINCH asks for another record" },
    { name: "unsampled", value: "MACHINE", help: "do not sample on this machine" },
  ],
  examples: ["./collector agent --token test"],
  operands: [0, 0],
  run: serve,
};

async function serve(given: Given): Promise<number> {
  const outlet = {
    token: given.text("token") ?? "",
    from: given.text("from") ?? "-",
    isShared: given.has("shared-output"),
  };
  const seconds = given.seconds("interval", 0.01, 86_400);
  const settings = {
    deadline: READ_WITHIN_MS,
    root: given.text("root"),
    dataDir: given.text("data-dir"),
    serverDirs: given.has("server") ? given.values.get("server-dir") ?? [] : undefined,
    listener: SILENT,
  };
  if (given.has("flush")) await flushOwnFiles();
  const written = given.text("write-token"), sought = given.text("seek-token");
  if (written) await holdToken(outlet, written, settings);
  else if (given.has("cache")) {
    await (await import("../remote/cache_agent.ts")).sendCacheSurvey(outlet, settings, given.text("cache") === "evict");
  } else if (seconds === undefined) await sendRecord(outlet, settings, sought);
  else {
    const options = { seconds, sought, startsAtOnce: !given.has("await-orders"), unsampled: given.text("unsampled") };
    await (await import("../run/sampling_agent.ts")).stayOnHost(outlet, settings, options);
  }
  return 0;
}
