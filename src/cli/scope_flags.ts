import { absolute } from "../host/absolute_path.ts";
import { KernelFiles } from "../host/kernel_files.ts";
import { hostfileLists, parseHostLists, type Target } from "../model/host_list.ts";
import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import { allocationTargets } from "../remote/allocation.ts";
import { type ServerScope, settingsForServers } from "../remote/collect_servers.ts";
import { splitWords } from "../remote/commands.ts";
import { describePlan } from "../remote/dry_run.ts";
import { LAUNCHERS, makePlan } from "../remote/plan.ts";
import type { Scope } from "../remote/take_snapshot.ts";
import { readSmallText } from "../store/json_file.ts";
import { withDeadline } from "../util/deadline.ts";
import { InputError, reasonOf } from "../util/errors.ts";
import { printable } from "../util/text.ts";
import { MIB } from "../util/units.ts";
import { LAUNCH_FLAGS, LAUNCHING_FLAG_NAMES, wantsLaunch } from "./collect_flags.ts";
import type { Given } from "./flags.ts";
import { printLines } from "./output.ts";

async function readTargets(given: Given, timeMs: number): Promise<Target[] | undefined> {
  // As one list, since an unquoted `$LSB_MCPU_HOSTS` comes as many words.
  const lists = given.has("hosts") ? [{ text: given.values.get("hosts")?.join(" ") ?? "", place: "--hosts" }] : [],
    files = given.values.get("hostfile") ?? [];
  if (lists.length + files.length === 0) return undefined;
  const fromFiles = await Promise.all(
    files.map((path) =>
      withDeadline(readSmallText(path, 64 * MIB), timeMs, path).then(
        (content) => hostfileLists(content, path),
        (cause) => {
          throw new InputError(`--hostfile: ${reasonOf(cause)}`, { cause });
        },
      )
    ),
  );
  const targets = parseHostLists([...lists, ...fromFiles.flat()]);
  if (targets.length === 0) {
    throw new InputError(`${files[0] ?? "--hosts"} names no host. List them like node1, or 'node[01-08]'.`);
  }
  return targets;
}

/** Which hosts the flags ask for, and how. It makes `settings.root` absolute for them. Undefined after a dry run. */
export async function readScope(given: Given, settings: CollectSettings): Promise<Scope | undefined> {
  const servers = await readServerScope(given, settings);
  const isOnlyServersDryRun = servers && LAUNCHING_FLAG_NAMES.every((name) => given.has(name) === (name === "dry-run"));
  const clients = wantsLaunch(given) && !isOnlyServersDryRun ? await readClientScope(given, settings) : {};
  if (!given.has("dry-run")) return { ...clients, servers };
  const lines = clients.plan ? await describePlan(clients.plan, settings) : [];
  if (servers) lines.push("# The servers:", ...await describePlan(servers.plan, settingsForServers(settings, servers)));
  printLines(lines.map(printable));
  return undefined;
}

async function readServerScope(given: Given, settings: CollectSettings): Promise<ServerScope | undefined> {
  const list = given.values.get("servers");
  if (!list) return undefined;
  const targets = parseHostLists([{ text: list.join(" "), place: "--servers" }]);
  if (targets.length === 0) throw new InputError("--servers names no host. List them like oss1, or 'oss[1-4]'.");
  const dirs = given.values.get("server-dir") ?? [];
  const relative = dirs.find((dir) => !dir.startsWith("/"));
  if (relative !== undefined) {
    throw new InputError(`--server-dir: "${relative}" is not an absolute path. Give the path as the servers have it.`);
  }
  settings.root &&= absolute(settings.root);
  const fanout = given.number("fanout", 1, 10_000, true);
  return { plan: await makePlan({ targets, launcher: "ssh", fanout }, settings), dirs };
}

async function readClientScope(given: Given, settings: CollectSettings): Promise<Scope> {
  given.forbid("skip-cluster-collection", ["collect-cluster-info", "dry-run"], "the first measures nothing");
  const launcher = given.choice("launcher", LAUNCHERS), fanout = given.number("fanout", 1, 10_000, true);
  const params = (given.values.get("mpi-params") ?? []).flatMap((text) => splitWords(text, "--mpi-params"));
  const targets = await readTargets(given, Math.max(remainingMs(settings), 1000)) ??
    (launcher === "srun" ? allocationTargets() : undefined);
  if (given.has("skip-cluster-collection")) {
    if (!settings.expectations?.declared_memory_bytes) {
      throw new InputError("--skip-cluster-collection needs --client-host-memory-in-gb, as nothing is measured.");
    }
    return { declared: targets?.map(({ host }) => host) ?? [settings.hostname ?? Deno.hostname()] };
  }
  if (!targets) {
    throw new InputError(`--${LAUNCH_FLAGS.find(({ name }) => given.has(name))?.name} needs --hosts or --hostfile.`);
  }
  if (given.has("hostname")) throw new InputError("--hostname would give all of --hosts one name. Leave it out.");
  // Says that collecting needs Linux, where this is not.
  new KernelFiles();
  settings.root &&= absolute(settings.root);
  const request = {
    targets,
    launcher,
    params,
    fanout,
    mpiBin: given.text("mpi-bin"),
    allowRunAsRoot: given.has("allow-run-as-root"),
  };
  return { plan: await makePlan(request, settings) };
}
