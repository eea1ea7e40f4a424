// All that a case prints and stores, beside the one thing that its test is about. `deno task golden` rewrites it.
import type { Finding, NotChecked } from "../../src/model/records.generated.ts";
import { assert, inRepository } from "./harness.ts";

const records = new Map<string, Record<string, string[]>>();

/** Asserts that a case still gives the lines that `fixtures/golden/${subject}_cases.json` has for it. */
export function assertRecorded(subject: string, name: string, lines: string[]) {
  const path = inRepository(`fixtures/golden/${subject}_cases.json`),
    isRewriting = Deno.env.get("COLLECTOR_REWRITE_GOLDEN");
  if (isRewriting || !records.has(path)) records.set(path, JSON.parse(Deno.readTextFileSync(path)));
  const saved = records.get(path);
  if (!isRewriting) return assert.deepEqual(lines, saved?.[name]);
  Deno.writeTextFileSync(path, `${JSON.stringify({ ...saved, [name]: lines }, null, 1)}\n`);
}

/** The members that have a value, as `key=value`. */
export function spelledOut(object: object) {
  return Object.entries(object).filter(([, value]) => value !== null && value !== undefined)
    .map(([key, value]) => `${key}=${value}`).join(" | ");
}

/** Each finding in full, and what was not checked apart from `usual`. */
export function verificationLines(
  { findings, not_checked = [] }: { findings: Finding[]; not_checked?: NotChecked[] },
  usual: ReadonlySet<string>,
) {
  return [...findings.map(spelledOut), ...not_checked.map(spelledOut).filter((line) => !usual.has(line))];
}
