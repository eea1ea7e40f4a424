import { isObjectUrl } from "../clients/objects.ts";
import { scrubSettings } from "../privacy/secrets.ts";

/** A path as seen from any directory. It is not resolved here, as it may lead into a mount that hangs. A URL stays one. */
export function absolute(path: string): string {
  if (path.startsWith("file://")) return absolute(path.slice("file://".length));
  if (isObjectUrl(path)) return scrubSettings(path);
  const steps: string[] = [];
  for (const step of (path.startsWith("/") ? path : `${Deno.cwd()}/${path}`).split("/")) {
    if (step === "..") steps.pop();
    else if (step && step !== ".") steps.push(step);
  }
  return `/${steps.join("/")}`;
}
