import { isObjectUrl } from "../clients/objects.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { HostCache } from "../model/records.generated.ts";
import { identify, LIVE_SURROUNDINGS } from "../rank/identity.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { identityOfHost } from "../rank/this_host.ts";
import { surveyCaches } from "../remote/survey_caches.ts";
import type { Scope } from "../remote/take_snapshot.ts";
import { resultLines } from "../render/result.ts";
import { evictionFault } from "../rules/eviction.ts";
import { namesOf } from "../rules/findings.ts";
import { encodeRunResult } from "../run/conclusion.ts";
import { claimReader } from "../run/read_claim.ts";
import { watchRun } from "../run/watched_run.ts";
import { readRunFile, RUN_FILES } from "../store/run_files.ts";
import { withDeadline } from "../util/deadline.ts";
import { attempt, InputError, reasonOf } from "../util/errors.ts";
import { randomToken } from "../util/hash.ts";
import { COLLECT_FLAGS, readSettings, timeoutSeconds } from "./collect_flags.ts";
import { AUDIT_FLAGS, failureTest, REQUIRE_FLAG } from "./expectation_flags.ts";
import type { Command, Given } from "./flags.ts";
import { interruptible } from "./interrupt.ts";
import { withMlperfPaths } from "./mlperf_command.ts";
import { clearProgress, print, printLines, say, screen, TERMINAL } from "./output.ts";
import { warnIfUnderTest } from "./output_place.ts";
import { readScope } from "./scope_flags.ts";

export const command: Command = {
  usage: "[flags] -- COMMAND...",
  about: "Takes a snapshot, samples every host while COMMAND runs, takes another, and checks that COMMAND's I/O " +
    "reached storage. It exits with COMMAND's status where that is not 0, and else with 1 for an invalid " +
    "finding that was not allowed beforehand.",
  flags: [
    { name: "dir", value: "DIR", help: "where the run is saved; default: the current directory" },
    { name: "force", help: "replace an earlier run in DIR" },
    { name: "interval", value: "TIME", help: "between samples, such as 250ms; default 1s" },
    { name: "progress", help: "now and then, print the rate and the share from the cache to standard error" },
    { name: "all", help: "also print the inventory and the tables of hosts, disks and links" },
    ...AUDIT_FLAGS,
    { name: "evict", help: "drop --data-dir's files from every host's page cache first" },
    { name: "allow-invalid-params", help: "start COMMAND even if the cluster is invalid" },
    REQUIRE_FLAG,
    ...COLLECT_FLAGS,
  ],
  examples: [
    "./collector run -- fio job.fio",
    "./collector run --hosts 'node[01-08]' --data-dir /mnt/data \\",
    "    --expect-read-bytes 40TiB -- ./benchmark.sh",
  ],
  operands: [1, Infinity],
  wrapsCommand: true,
  run,
};

/** Kept here, as its lock would go with it. */
let claimed: Deno.FsFile | undefined;

async function run(given: Given): Promise<number> {
  if ((identify(LIVE_SURROUNDINGS, false)?.size ?? 1) > 1) {
    throw new InputError("run goes around the launcher, not under it: collector run --hosts ... -- mpirun ...");
  }
  const fails = failureTest(given), intervalSeconds = given.seconds("interval", 0.05, 86_400) ?? 1;
  const { settings, results } = await withMlperfPaths(given, await readSettings(given)),
    scope = await readScope(given, settings);
  if (!scope) return 0;
  identityOfHost(scope.plan ? {} : settings);
  if (given.has("evict") && (!settings.dataDir || isObjectUrl(settings.dataDir))) {
    throw new InputError("--evict needs --data-dir, with the directory whose files are to leave the cache.");
  }
  await warnIfUnderTest(settings);
  const dir = await prepareDirectory(settings.dir, given.has("force"));

  const { run, examination, hasFailed } = await watchRun(given.operands, {
    ...settings,
    dir,
    scope,
    evictions: given.has("evict") ? await evict(scope, settings) : undefined,
    intervalSeconds,
    timeoutSeconds: timeoutSeconds(given),
    allowInvalid: given.has("allow-invalid-params"),
    outputToStderr: given.has("json"),
    showsProgress: given.has("progress"),
    readClaim: results && await claimReader(results, TERMINAL),
    interruptible: (step) => interruptible(step).finally(clearProgress),
  });
  // The command's status must not be lost to a fault in printing.
  attempt(() =>
    given.has("json")
      ? print(encodeRunResult(run, examination))
      : examination && printLines(["", ...resultLines(screen(), examination, given.has("all"))])
  );
  say(
    run.state === "refused"
      ? "the command was not started; --allow-invalid-params starts it anyway"
      : `the run is saved in ${dir}`,
  );
  const verdict = examination?.verification.verdict ?? "open";
  // A finding that was allowed beforehand, even an invalid one, fails the run only under --require closed.
  return run.exit_code || Number(hasFailed || (verdict !== "closed" && fails("open")));
}

/** A failure is recorded, and does not keep the command from starting. */
async function evict({ plan }: Scope, settings: CollectSettings): Promise<HostCache[]> {
  const hosts = await interruptible((signal) =>
    surveyCaches(plan, { ...settings, signal }, settings.dataDir ?? "", true)
  ).finally(clearProgress);
  for (const [fault, same] of Map.groupBy(hosts, evictionFault)) {
    if (fault) TERMINAL.warn(`not evicted on ${describeHosts(namesOf(same))}: ${fault}`);
  }
  return hosts;
}

/** Returns where the run goes. A directory that cannot be written must not stop the benchmark, so there is a second choice. */
async function prepareDirectory(dir: string, force: boolean): Promise<string> {
  async function prepare(): Promise<string> {
    await Deno.mkdir(dir, { recursive: true });
    await claim(dir);
    // A command that never started left nothing worth keeping.
    const earlier = attempt(() => readRunFile(`${dir}/${RUN_FILES.run}`));
    const neverStarted = earlier?.state === "refused" || earlier?.command_started === false;
    for (const path of Object.values(RUN_FILES).map((name) => `${dir}/${name}`)) {
      if (!await Deno.lstat(path).catch(() => false)) continue;
      if (!force && !neverStarted) {
        throw new InputError(`${path} is from an earlier run. Give another --dir, or --force to replace that run.`);
      }
      await Deno.remove(path);
    }
    const probe = `${dir}/.${randomToken()}.tmp`;
    await Deno.writeTextFile(probe, "\n").finally(() => Deno.remove(probe).catch(() => {}));
    return dir;
  }
  try {
    return await withDeadline(prepare(), 30_000, "the file system");
  } catch (error) {
    if (error instanceof InputError) throw error;
    const other = attempt(() => Deno.makeTempDirSync({ prefix: "collector-run-" })) ?? dir;
    TERMINAL.warn(`cannot write to ${dir}: ${reasonOf(error)}. The run goes to ${other}.`);
    return other;
  }
}

/** Holds the directory until this process ends. A file system without locks is taken as free. */
async function claim(dir: string): Promise<void> {
  claimed = await Deno.open(dir).catch(() => undefined);
  if (await claimed?.tryLock(true).catch(() => true) === false) {
    throw new InputError(`another run is under way in ${dir}. Give another --dir.`);
  }
}
