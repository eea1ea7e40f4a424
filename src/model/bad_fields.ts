// A kernel or a driver may report nonsense. That must cost one field, and not the file that the record goes into.
import { encodeJson } from "../json/encode.ts";
import { shorten } from "../util/text.ts";
import { checkHost } from "./checks.generated.ts";
import type { Host } from "./records.generated.ts";
import { type Key, Mismatch } from "./value_checks.ts";

type Container = Record<Key, unknown>;

/** Takes out each value that the schema does not allow, and gives the reason in `errors`. */
export function withoutBadFields(host: Host): Host {
  for (let mismatch = mismatchIn(host); mismatch; mismatch = mismatchIn(host)) {
    const path = mismatch.path.slice(1);
    const found = shorten(encodeJson(mismatch.found) ?? "nothing", 40);
    host.errors[path.join(".")] = `${found} was left out: ${mismatch.message}`;
    if (!takeOut(host, path)) break;
  }
  return host;
}

function mismatchIn(host: Host): Mismatch | undefined {
  try {
    checkHost(host, "");
    return undefined;
  } catch (error) {
    if (error instanceof Mismatch) return error;
    throw error;
  }
}

/** Makes it null if it may be, or else absent. What may be neither takes the part around it along. */
function takeOut(host: Host, path: Key[]): boolean {
  const key = path.at(-1);
  if (key === undefined) return false;
  const around = path.slice(0, -1);
  const container = around.reduce((outer, step) => outer[step] as Container, host as unknown as Container);
  if (Array.isArray(container)) {
    container.splice(Number(key), 1);
    return true;
  }
  const isStillBad = (): boolean => mismatchIn(host)?.path.slice(1).join() === path.join();
  container[key] = null;
  if (!isStillBad()) return true;
  delete container[key];
  return !isStillBad() || takeOut(host, around);
}
