// Reaching hosts by Slurm: one step on all nodes, a broadcast to those that lack the executable, then whatever is left.
import { describeHosts } from "../model/host_ranges.ts";
import { findProgram } from "../host/children.ts";
import { largestFirst } from "../util/collections.ts";
import { finishesWithin } from "../util/deadline.ts";
import { componentOf, isInAllocation, isOutsideAllocation } from "./allocation.ts";
import { parcelName } from "./bootstrap.ts";
import { sbcastCommand } from "./commands.ts";
import type { FanOut } from "./fan_out.ts";
import type { Launch } from "./launch.ts";
import { isWaiting, type Member } from "./member.ts";

/** sbcast says nothing as it goes, and gives up on a node by itself. */
const LONGEST_BROADCAST_MS = 600_000;

export async function collectBySrun(fanOut: FanOut): Promise<void> {
  const { outside = [], inside = [] } = Object.groupBy(
    fanOut.members,
    ({ target }) => isOutsideAllocation(target) ? "outside" : "inside",
  );
  const components = Map.groupBy(inside, ({ target }) => componentOf(target));
  await Promise.all([
    fanOut.visitEach(outside, "ssh"),
    ...Array.from(components.values(), (members) => collectComponent(fanOut, members)),
  ]);
}

async function collectComponent(fanOut: FanOut, members: Member[]): Promise<void> {
  const { channel } = await fanOut.launch(members, { supply: "none" }, isInAllocation());
  const lacking = members.filter((member) => isWaiting(member) && member.line?.lacks);
  const [place, alike = []] = largestFirst(lacking, ({ line }) => line?.lacks?.place)[0] ?? [];
  if (place && !fanOut.isOver && findProgram("sbcast")) {
    await fanOut.launch(alike, { supply: "broadcast" }, isInAllocation(), (launch) => broadcast(fanOut, launch, place));
  }
  await Promise.all(
    members.filter(isWaiting).map(async (member) => {
      await fanOut.visitEach([member], "srun");
      if (!member.line?.hostname) await fanOut.visitEach([member], "ssh");
    }),
  );
  const bySsh = members.filter(({ reported }) => reported?.via === "ssh");
  if (bySsh.length === 0) return;
  const names = describeHosts(bySsh.map(({ target }) => target.name));
  fanOut.listener.warn(
    `srun did not reach ${names} (${channel.complaint("first") || bySsh[0].faults[0]}), but ssh did.`,
  );
}

async function broadcast({ connections, progress }: FanOut, launch: Launch, place: string): Promise<void> {
  const waiting = launch.lines.filter(({ lacks }) => lacks), step = waiting[0]?.lacks?.step;
  if (!step) return;
  const { path, bytes } = connections.executable, untilMs = performance.now() + LONGEST_BROADCAST_MS;
  const channel = connections.start(sbcastCommand(step, path, `${place}/${parcelName(connections.token)}`), {});
  while (!await finishesWithin(channel.finished, 1000) && performance.now() < untilMs) progress.note();
  await channel.stop();
  if (await channel.finished === 0) progress.noteBytes(bytes.length);
}
