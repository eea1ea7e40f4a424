// What keeps the live machine out of a reading under `--root`.
import { attempt } from "../util/errors.ts";

const MOST_LINKS = 40;

/**
 * Where an absolute path leads for the machine whose root is `root`, as a path of that machine: its links must not lead
 * out of it. What `mayHang` is taken as written.
 */
export function resolveWithin(root: string, path: string, mayHang?: (path: string) => boolean): string {
  const pending = path.split("/").reverse();
  let steps: string[] = [], links = 0;
  for (let step; (step = pending.pop()) !== undefined;) {
    if (step === "..") steps.pop();
    if (step === "" || step === "." || step === "..") continue;
    const place = ["", ...steps, step].join("/");
    const target = mayHang?.(place) ? undefined : attempt(() => Deno.readLinkSync(root + place));
    if (target === undefined) steps.push(step);
    // No file has this name, so a loop cannot be read.
    else if (++links > MOST_LINKS) return "/\0";
    else {
      if (target.startsWith("/")) steps = [];
      pending.push(...target.split("/").reverse());
    }
  }
  return `/${steps.join("/")}`;
}

/** Whether a directory is a running kernel's /proc, seen from outside its first process's mounts. */
export function isOthersProcfs(directory: string): boolean {
  // Its files have no size, where a capture's have.
  const info = attempt(() => Deno.statSync(`${directory}/self/mountinfo`));
  if (!info?.isFile || info.size > 0) return false;
  const [own, first] = ["self", "1"].map((pid) =>
    attempt(() => Deno.readTextFileSync(`${directory}/${pid}/mountinfo`))
  );
  return Boolean(own) && own !== first;
}
