import { listSome } from "../../util/text.ts";
import { parseSize } from "../../util/units.ts";
import type { During, Invocation } from "../claim.ts";
import { momentOf } from "../text.ts";
import { invocationOf, type JobIo } from "./jobs.ts";

/** fio describes its jobs before it starts them, so a description after a report begins another run. */
export function invocationsInNormal(text: string, during: During | undefined): Invocation[] {
  const runs: string[][] = [[]];
  let hasReport = false;
  for (const line of text.split("\n")) {
    if (hasReport && /\(g=\d+\): rw=|^fio-\d\S*$|^hostname=/.test(line)) {
      runs.push([]);
      hasReport = false;
    }
    hasReport ||= line.includes("Run status group");
    runs[runs.length - 1].push(line);
  }
  return runs.map((lines) => invocationIn(lines, during));
}

/** A group may be reported again and again, and by each server. A server's name stands before its first job. */
function invocationIn(lines: string[], during: During | undefined): Invocation {
  const latest = new Map<string, JobIo>();
  const groups = new Map<string, { names: Set<string>; engines: Set<string>; patterns: Set<string> }>();
  const hosts = new Set<string>();
  let server = "";
  let group = "";
  let date: string | undefined;
  for (const line of lines) {
    const [, job, id, pattern, engine] =
      /^\s*(?:<\S+> )?(.*): \((?:g|groupid)=(\d+)(?:\): rw=(\w+).*ioengine=(\w+))?/.exec(line) ?? [];
    if (job && job !== "All clients") {
      const seen = groups.get(id) ?? { names: new Set(), engines: new Set(), patterns: new Set() };
      groups.set(id, seen);
      seen.names.add(job);
      if (engine) seen.engines.add(engine);
      if (pattern) seen.patterns.add(pattern);
    }
    date = /pid=\d+: (.*\d{4})\s*$/.exec(line)?.[1] ?? date;
    hosts.add(/^hostname=([^,]+)/.exec(line)?.[1] ?? "");
    server = /<([^<>\s]+)> *$/.exec(line)?.[1] ?? server;
    group = /^\s*Run status group (\d+)/.exec(line)?.[1] ?? group;
    const [, word, size, longest] = /^\s*(READ|WRITE|MIXED): .*\bio=([\d.]+\w*).*run=\d+-(\d+)msec/.exec(line) ?? [];
    const isSumOfBoth = word === "MIXED" && ["READ", "WRITE"].some((each) => latest.has(`${server} ${group} ${each}`));
    if (!word || isSumOfBoth) continue;
    const { names = [], engines, patterns } = groups.get(group) ?? {};
    latest.set(`${server} ${group} ${word}`, {
      name: listSome([...names], 3) || `group ${group}`,
      direction: word.toLowerCase() as JobIo["direction"],
      group: Number(group),
      bytes: parseSize(size, "io"),
      seconds: Number(longest) / 1000,
      engine: engines?.size === 1 ? [...engines][0] : null,
      pattern: patterns?.size === 1 ? [...patterns][0] : null,
    });
  }
  hosts.delete("");
  return { ...invocationOf([...latest.values()]), hosts: hosts.size, atMs: momentOf(date, during) };
}
