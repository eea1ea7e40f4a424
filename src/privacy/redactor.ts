import { factNamed } from "../facts/catalogue.ts";
import { isByName, nameFor } from "../facts/fact.ts";
import { launchedHosts, possibleHosts } from "../model/command_hosts.ts";
import { clientOf } from "../clients/catalogue.ts";
import { isObjectUrl } from "../clients/objects.ts";
import type { JsonObject } from "../json/encode.ts";
import { isAddress, shortName, withoutUser } from "../model/host_names.ts";
import { expandHostList, foldRanges, naturalCompare } from "../model/host_ranges.ts";
import type { ClusterHeader, Host } from "../model/records.generated.ts";
import { attempt } from "../util/errors.ts";
import { matchesPattern } from "../util/text.ts";
import { Allowlist } from "./allowlist.ts";
import { isHarmless } from "./harmless_words.ts";
import { identifierAt } from "./identifiers.ts";
import { mapStrings } from "./map_strings.ts";
import { numbered } from "./stand_in.ts";

/** Names that every machine has. Replacing them would hide nothing and garble options such as `root=`. */
const COMMON_NAMES = new Set(["root", "nobody", "daemon", "localhost", "none", "unlimited", "off"]);
const LUSTRE_NETWORK = /^(?:tcp|o2ib|kfi|gni|efa|lo)\d*$/;
/** A name of six characters is replaced anywhere. One of four must not run on in letters or digits, and a shorter one in either. */
const DISTINCTIVE_LENGTH = 6, TELLING_LENGTH = 4;

const PATH_KEYS = new Set(
  "path real_path mount_point root data_dir data_path results_path backing_file cgroup_path server_name label".split(
    " ",
  ),
);
/** The values of the mount options that name a file system or a part of one. */
const NAMING_OPTION = /(?<=(?:^|,)(?:fs|fsname|mds_namespace|subvol|bucket|volfile-id|dev|cfgFile)=)[^,]+/g;

/** A mount's source, and the name of a run or of a phase. */
function isUsersOwn(key: string, owner: JsonObject): boolean {
  if (key === "device") return !("port" in owner);
  return key === "name" && ("direction" in owner || "benchmark" in owner);
}

const NAME_CLUES: [string, RegExp][] = [
  // Large sites sort homes by their first letter.
  ["user", /(?:\/(?:homes?\d*|users?|u)(?:\/(?:users?|\w)(?=\/))*\/|\b(?:user|username|login)=)([\w.-]+)/gi],
  ["user", /(?<![\w.-])([a-z_][\w.-]*)@(?!(?:tcp|o2ib|kfi|gni|efa|lo)\d*\b)[\w[]/gi],
  ["server", /(?:@|\/\/|\\\\|(?:server|host|hostname|domain)=)(\w[\w.-]*)/gi],
  ["server", /(?<![\w./-])(\w[\w.-]*)(?:(?::\d+)?:\/(?!\/)|:\d+,|@(?:tcp|o2ib|kfi|gni|efa)\d*\b)/gi],
  ["server", /(?:servers|hosts|volfile[-_]server)=([\w.:+-]+)/gi],
  ["server", /iscsi:([a-z][\w.-]*):/gi],
  ["server", /=([a-z][\w.-]*):\d{2,5}(?![\w:])/gi],
];

/**
 * Replaces what identifies a site with stand-ins such as `host001`. It must first be shown everything, through the
 * `learn` methods, since a name found in one place has to go from all the others.
 */
export class Redactor {
  /** Each host's own name, and the other names that it goes by. */
  readonly #hosts = new Map<string, Set<string>>();
  readonly #kinds = new Map<string, string>();
  readonly #seen = new Set<string>();
  readonly #standIns = new Map<string, string>();
  readonly #counts = new Map<string, number>();
  readonly #cache = new Map<string, string>();
  readonly #allowlist = new Allowlist({
    known: (text) => this.#replace(text),
    // Its own key keeps it from being taken for a name that is to go from all other text too.
    word: (word) => this.#standIn("name", `word ${word}`),
  });
  #lengths: number[] | undefined;

  learnHost(host: Host): void {
    this.learnHostName(host.hostname, host.requested_name);
    this.#learnName("id", host.system.boot_id);
    for (const { serial, target } of host.disks ?? []) {
      this.#learnName("serial", serial);
      this.#learnName("id", target);
    }
    // Its name is also in those of its client and its targets.
    for (const { name } of host.lustre ?? []) {
      const fileSystem = name.replace(/-[^-]*$/, "");
      if (!isHarmless(fileSystem)) this.#learnName("name", fileSystem);
    }
    // Interfaces such as enx0011223344aa are named after their address.
    for (const { mac_address } of host.network ?? []) {
      if (mac_address?.length === 17) this.#learnName("mac", mac_address.replaceAll(":", ""));
    }
    for (const { user } of [host.system, ...host.busiest_processes ?? []]) {
      if (!/^\d+$/.test(user ?? "")) this.#learnName("user", user);
    }
    for (const { device, fs_type, options } of host.mounts ?? []) {
      // A remote source begins with its servers: a:/x, a:6789,b:6789:/x, user@a:x, a,b/x.
      if (!clientOf({ fs_type, device }).cannotHang) {
        this.#learnServers(/^(?:[^@/:]*[a-z][^@/:]*@(?!tcp|o2ib))?([^/]+)(?::|\/)/i.exec(device)?.[1]);
      }
      if (fs_type === "ceph") this.#learnName("user", /(?:^|,)name=([^,]+)/.exec(options)?.[1]);
    }
    for (const [name, value] of Object.entries(host.environment ?? {})) {
      if (/ENDPOINT|SERVER|_HOST|_ADDR/.test(name)) {
        this.#learnServers(/^(?:\w+:\/\/)?(?:[^/]*@)?([^/]*)/.exec(value)?.[1]);
      }
    }
    this.learnText({ ...host, system: { ...host.system, os_release: undefined } });
  }

  learnHeader(header: ClusterHeader): void {
    const { missing_hosts, requested_hosts, expectations, problems, servers } = header;
    for (const host of servers?.hosts ?? []) this.learnHost(host);
    const named = [
      ...servers?.missing_hosts ?? [],
      ...missing_hosts,
      // An address that was asked for is usually some host that is there under its name.
      ...(requested_hosts ?? []).filter((name) => !isAddress(withoutUser(name))),
      ...expectations?.host_names ?? [],
      ...[
        ...(expectations?.rules_file?.expect ?? []).map(({ hosts }) => hosts),
        ...Object.values(expectations?.rules_file?.groups ?? {}),
      ]
        .flatMap((list) => expandHostList(list)).filter((name) => !name.includes("*")),
      ...(problems ?? []).flatMap(({ hosts }) => hosts),
    ];
    const owners = new Map(
      [...this.#hosts].flatMap(([host, aliases]) => Array.from(aliases, (alias) => [alias, host])),
    );
    for (const name of named.map(withoutUser).filter((name) => !owners.has(name))) {
      // As in `hostFinder`, a full name also means a host that records no domain.
      const owner = owners.get(shortName(name));
      this.learnHostName(owner && !owner.includes(".") ? owner : name, name);
    }
    // A launch's id may be the user's own words, and the causes of what is missing quote it in paths.
    if ((header.launch_id?.length ?? 0) >= DISTINCTIVE_LENGTH) this.#learnName("launch", header.launch_id);
    this.learnText({ ...header, servers: servers?.problems });
  }

  /** A command may name hosts that were not collected, and users that are not in any path. */
  learnCommand(words: readonly string[]): void {
    this.learnText(words);
    const line = words.join(" ");
    for (const [, name] of line.matchAll(/(?:^| )(?:-u|-l|--user(?:name)?)[ =]([a-z_][\w.-]*)/gi)) {
      this.#learnName("user", name);
    }
    for (const name of [...possibleHosts(words), ...launchedHosts(words)]) this.#learnName("server", name);
  }

  learnHostName(hostname: string, alias?: string | null): void {
    const name = hostname.toLowerCase(), aliases = this.#hosts.get(hostname) ?? new Set([name]);
    for (const other of alias ? [name, withoutUser(alias)] : [name]) {
      // LVM doubles the dashes of a volume group that is named after its host.
      aliases.add(other).add(shortName(other)).add(shortName(other).replaceAll("-", "--"));
      this.#learnDomain(other);
    }
    this.#hosts.set(hostname, aliases);
  }

  /** Picks user and server names out of every string in `value`. */
  learnText(value: unknown): void {
    mapStrings(value, (text) => {
      if (this.#seen.has(text) || !/[/@=\\]/.test(text)) return text;
      this.#seen.add(text);
      for (const [kind, clue] of NAME_CLUES) {
        for (const [, names] of text.matchAll(clue)) {
          for (const name of names.split(/[:+]/)) this.#learnName(kind, name);
        }
      }
      return text;
    });
  }

  /** A copy of any record with every identifier replaced. */
  redact<T>(value: T): T {
    return mapStrings(value, (text, key, owner) => {
      if (key === "launch_id") return this.#standIn("launch", `launch ${text}`);
      // Only the device in a setting's name is the site's own. The words around it must stay a fact's name.
      if (key === "key of groups") return this.#standIn("group", `group ${text}`);
      // A version can look like an address, and is kept in the records too.
      if (isVersion(key)) return text;
      if (key === "hosts" && text.includes("*") && text !== "*") return this.#replace(this.#expanded(text));
      if (key === "key of settings" || key === "parameter" || key === "ignore") {
        return replaceDevice(text, (name) => this.#allowlist.pathsIn(name));
      }
      if (PATH_KEYS.has(key)) return isObjectUrl(text) ? this.#allowlist.words(text) : this.#allowlist.path(text);
      if (isUsersOwn(key, owner)) return this.#allowlist.words(text);
      if (key === "options") {
        return this.#allowlist.pathsIn(text.replace(NAMING_OPTION, (name) => this.#allowlist.words(name)));
      }
      // These quote files and jobs by any name.
      if (key === "claim_error" || key === "notes") return "(the details are redacted)";
      const release = kernelReleaseIn(text, key);
      return this.#withoutUsers(release) + this.#allowlist.pathsIn(text.slice(release.length));
    }) as T;
  }

  redactCommand(words: readonly string[]): string[] {
    return this.#allowlist.command(words);
  }

  /** A pattern would match no stand-in, so it gives way to the hosts that it matches now. */
  #expanded(list: string): string {
    return expandHostList(list).flatMap((pattern) => {
      const hosts = [...this.#hosts].filter(([, aliases]) =>
        [...aliases].some((alias) => matchesPattern(alias, pattern.toLowerCase()))
      );
      if (!pattern.includes("*")) return pattern;
      return hosts.length > 0 ? hosts.map(([name]) => name) : this.#standIn("other", pattern);
    }).join(",");
  }

  /** A kernel's release can look like an address, or have a host's name by chance, but may end in its builder's. */
  #withoutUsers(release: string): string {
    return release.replace(
      /[a-z]\w*/g,
      (word) => this.#kinds.get(word) === "user" ? this.#standIn("user", word) : word,
    );
  }

  #learnName(kind: string, name: string | null | undefined): void {
    const lower = name?.toLowerCase();
    if (!lower || COMMON_NAMES.has(lower) || this.#kinds.has(lower)) return;
    // An address, or a group of one, is found by its shape.
    if (kind === "server" && (LUSTRE_NETWORK.test(lower) || isAddress(lower) || /^\d[\da-f]{0,3}$/.test(lower))) return;
    this.#kinds.set(lower, kind);
    if (kind === "server") this.#learnDomain(lower);
  }

  #learnServers(list = ""): void {
    for (const name of list.replace(/\[.*?\]|<hidden>/g, "").match(/\w[\w.-]*/g) ?? []) this.#learnName("server", name);
  }

  #learnDomain(name: string): void {
    const domain = name.slice(shortName(name).length + 1);
    if (domain.includes(".")) this.#learnName("domain", domain);
  }

  /** Numbers the hosts in their natural order, which therefore survives. */
  #settle(): number[] {
    const names = [...this.#hosts.keys()].sort(naturalCompare);
    const width = Math.max(3, String(names.length).length);
    names.forEach((name, index) => this.#standIns.set(name, `host${String(index + 1).padStart(width, "0")}`));
    for (const name of names) {
      // Names that differ only in case are different hosts.
      this.#cache.set(name, this.#standIn("host", name));
      for (const alias of this.#hosts.get(name) ?? []) {
        if (!this.#standIns.has(alias)) this.#standIns.set(alias, this.#standIn("host", name));
      }
    }
    const lengths = new Set([...this.#standIns.keys(), ...this.#kinds.keys()].map((name) => name.length));
    return [...lengths].filter(Boolean).sort((a, b) => b - a);
  }

  #standIn(kind: string, original: string): string {
    let standIn = this.#standIns.get(original);
    if (!standIn) {
      const index = this.#counts.get(kind) ?? 0;
      standIn = numbered(kind, index);
      this.#counts.set(kind, index + 1);
      this.#standIns.set(original, standIn);
    }
    return standIn;
  }

  /** One pass from left to right, so that a stand-in is never taken for a name. */
  #replace(text: string): string {
    this.#lengths ??= this.#settle();
    let replaced = this.#cache.get(text);
    if (replaced !== undefined) return replaced;
    const lower = text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    replaced = "";
    for (let at = 0; at < text.length;) {
      const [length, standIn] = this.#identifierAt(lower, at) ?? this.#nameAt(lower, at) ?? [1, text[at]];
      replaced += standIn;
      at += length;
    }
    this.#cache.set(text, replaced);
    return replaced;
  }

  #identifierAt(text: string, at: number): [number, string] | undefined {
    const identifier = identifierAt(text, at);
    if (!identifier) return undefined;
    const { kind, found } = identifier;
    if (kind !== "range") return [found.length, this.#standIn(kind, found)];
    const names = attempt(() => expandHostList(found)) ?? [], replaced = names.map((name) => this.#replace(name));
    if (names.every((name, index) => name === replaced[index])) return undefined;
    // A name that is listed among known ones is a host too.
    const hidden = names.map((name, index) =>
      name === replaced[index] ? this.#standIn("other", name) : replaced[index]
    );
    return [found.length, foldRanges(hidden).join(",")];
  }

  #nameAt(text: string, at: number): [number, string] | undefined {
    for (const length of this.#lengths ?? []) {
      if (at + length > text.length) continue;
      const name = text.slice(at, at + length);
      if (!this.#standIns.has(name) && !this.#kinds.has(name)) continue;
      if (standsApart(text, at, length)) return [length, this.#standIn(this.#kinds.get(name) ?? "host", name)];
    }
    return undefined;
  }
}

function isVersion(key: string): boolean {
  const fact = key.includes(".") ? factNamed(key) : undefined;
  return fact !== undefined && fact.compare !== "never" && (fact.rule === "firmware" || fact.rule === "os-version");
}

/** The start of `text` that is a kernel's release, if its key says that it has one. */
function kernelReleaseIn(text: string, key: string): string {
  if (key === "kernel_release" || key === "kernel") return text;
  return key === "kernel_version" ? /^\S+ version \S+/.exec(text)?.[0] ?? "" : "";
}

/** Applies `change` to the device in a name such as `link.eth0.mtu`, or to all of a name that is no fact's. */
function replaceDevice(name: string, change: (device: string) => string): string {
  const fact = factNamed(name);
  if (!fact) return change(name);
  if (!isByName(fact)) return name;
  const [front, back] = fact.name.split("*");
  return nameFor(fact, change(name.slice(front.length, name.length - back.length)));
}

function standsApart(text: string, at: number, length: number): boolean {
  const edges = [text.slice(Math.max(at - 1, 0), at + 1), text.slice(at + length - 1, at + length + 1)];
  // Devices are named by such a stem and a number.
  const isStem = /^(?:nvme|bond|team|vlan|loop|zram|virbr)$/.test(text.slice(at, at + length));
  const runsOn = length < TELLING_LENGTH || isStem ? /[a-z\d]{2}/ : /[a-z]{2}|\d{2}/;
  return length >= DISTINCTIVE_LENGTH || !edges.some((edge) => runsOn.test(edge));
}
