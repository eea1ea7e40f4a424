import { InputError, reasonOf } from "../util/errors.ts";
import { shorten } from "../util/text.ts";
import { expandRange, MAX_HOSTS, splitHostList } from "./host_ranges.ts";
import { hostColumnOf } from "./host_table.ts";

/** A host to collect. */
export interface Target {
  /** As it was asked for, without slots and brackets. */
  name: string;
  host: string;
  user?: string;
}

const NAME = /^\w[\w.-]{0,252}$/;
const IPV6 = /^(?=.*:.*:)[0-9a-f:.]+(?:%[\w.-]+)?$/i;
const USER = /^\w[\w.@-]{0,63}$/;

const BINDING = String.raw`[ \t]+(?:UNDEFINED|<NULL>|\d+,\d+[\d,:]*)(?!\S)`;
const GRID_ENGINE_COLUMNS = new RegExp(String.raw`[ \t]\d+[ \t]+(?:\S+${BINDING}|\S+\.q(?:@\S+)?(?!\S))`, "g");

function targetsOf(token: string): Target[] {
  const at = token.lastIndexOf("@"), user = at < 0 ? undefined : token.slice(0, at), place = token.slice(at + 1);
  const address = /^\[([^\]]*:[^\]]*)\](?::\d+)?$/.exec(place)?.[1] ?? place;
  const hosts = IPV6.test(address) ? [address] : expandRange(place.replace(/:\d+$/, ""));
  if (!hosts.every((host) => NAME.test(host) || IPV6.test(host)) || (user !== undefined && !USER.test(user))) {
    throw new InputError(
      `"${shorten(token, 60)}" is not a host name: it could pass for an option or holds shell syntax. ` +
        "Write it like node1, user@node1, node1:4 or node[01-08].",
    );
  }
  return hosts.map((host) => ({ name: user ? `${user}@${host}` : host, host, user }));
}

/** Grid Engine writes `NAME SLOTS QUEUE BINDING` on each line, and LSF `NAME SLOTS NAME SLOTS`. */
function withoutSlots(text: string): string[] {
  const tokens = splitHostList(text.replace(GRID_ENGINE_COLUMNS, ""));
  return tokens.some((token) => /\D/.test(token)) ? tokens.filter((token) => /\D/.test(token)) : tokens;
}

/** Each host of some lists once, in order. `place` says where a list came from, for messages. */
export function parseHostLists(lists: Iterable<{ text: string; place: string }>): Target[] {
  const targets = new Map<string, Target>();
  for (const { text, place } of lists) {
    try {
      for (const token of withoutSlots(text)) {
        for (const target of targetsOf(token)) {
          if (!targets.has(target.host.toLowerCase())) targets.set(target.host.toLowerCase(), target);
        }
        if (targets.size > MAX_HOSTS) throw new InputError(`it names more than the limit of ${MAX_HOSTS} hosts.`);
      }
    } catch (cause) {
      throw new InputError(`${place}: ${reasonOf(cause)}`, { cause });
    }
  }
  return [...targets.values()];
}

/** The lists in a host file of Open MPI, MPICH, PBS, Grid Engine or LSF, a spreadsheet's, or a plain one. */
export function hostfileLists(content: string, path: string): { text: string; place: string }[] {
  // Open MPI also takes C's comments. The lines of one stay, to be counted.
  const uncommented = content.replace(
    /(?:#|\/\/).*|\/\*[^]*?(?:\*\/|$)/g,
    (comment) => comment.replace(/[^\r\n]+/g, " "),
  );
  return hostColumnOf(uncommented.split(/\r\n|[\r\n]/), path).map((line, index) => {
    const words = line.replace(/\s*=\s*/g, "=").trim();
    const user = /\s(?:user|username)=(\S+)/.exec(words)?.[1];
    // After the name come settings such as slots=4.
    const names = words.replace(/\s+[\w-]+=\S*/g, "").replace(
      /:(?:\d+:)?[a-z]+=\S*$/,
      "",
    );
    return { text: user && !names.includes("@") ? `${user}@${names}` : names, place: `${path}, line ${index + 1}` };
  });
}
