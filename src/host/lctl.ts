// From Lustre 2.17 a user cannot read the `stats` files, but `lctl get_param` serves them to anyone through netlink.
import type { LustreStat } from "../model/records.generated.ts";
import { parseLustreStats } from "../procfs/lustre_stats.ts";
import { attempt } from "../util/errors.ts";
import { findProgram, outputOf } from "./children.ts";
import type { KernelFiles } from "./kernel_files.ts";

type Stats = Record<string, LustreStat>;

/** An old kernel refuses a netlink answer that is too long, so targets that a wildcard missed are asked for by name. */
const TARGETS_AT_ONCE = 64;

/** The stats of one client and of all its targets, which are named as in sysfs: `osc/NAME`. */
export async function askLctl(
  files: KernelFiles,
  client: string,
  objectTargets: string[],
  metadataTargets: string[],
): Promise<{ client?: Stats; servers?: (Stats | undefined)[] }> {
  const lctl = findProgram("lctl") ?? findProgram("/usr/sbin/lctl");
  if (!lctl) return {};
  const answers = new Map<string, Stats | undefined>();
  async function ask(program: string, parameters: string[]): Promise<void> {
    // It may exit with the error of its look for the files although netlink answered.
    const [, ...parts] = (await outputOf([program, "get_param", ...parameters], files.signal))
      .split(/^(llite|osc|mdc)\.(\S+)\.stats=\s*$/m);
    for (let at = 0; at < parts.length; at += 3) {
      const [layer, name, rows] = parts.slice(at, at + 3);
      answers.set(`${layer}/${name}`, rows.trim() ? attempt(() => parseLustreStats(rows.trim())) : {});
    }
  }
  await ask(lctl, ["llite.*.stats", "osc.*.stats", "mdc.*.stats"]);
  const missed = answers.size > 0 ? objectTargets.filter((target) => !answers.has(target)) : [];
  for (let at = 0; at < missed.length; at += TARGETS_AT_ONCE) {
    await ask(lctl, missed.slice(at, at + TARGETS_AT_ONCE).map((target) => `${target.replace("/", ".")}.stats`));
  }
  const dash = client.lastIndexOf("-");
  const answered = [...answers.keys()].filter((target) =>
    /^[om][sd]c\//.test(target) && target.includes(`/${client.slice(0, dash)}-`) && target.endsWith(client.slice(dash))
  );
  const targets = [...new Set([...objectTargets, ...metadataTargets, ...answered])];
  // One unread target would make the sum too small.
  const ofObjects = targets.filter((target) => target.startsWith("osc/"));
  const isWhole = ofObjects.length > 0 && ofObjects.every((target) => answers.get(target));
  return {
    client: answers.get(`llite/${client}`),
    servers: isWhole ? targets.map((target) => answers.get(target)) : undefined,
  };
}
