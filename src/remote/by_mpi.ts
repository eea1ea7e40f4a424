// Reaching hosts by mpirun. With all of them healthy and the executable in place, that is one launch and one login each.
import { describeHosts } from "../model/host_ranges.ts";
import { finishesBy } from "../util/deadline.ts";
import type { Supply } from "./bootstrap.ts";
import { fitsMpi, isThisHost, type Mpi } from "./commands.ts";
import type { FanOut } from "./fan_out.ts";
import { isWaiting, type Member } from "./member.ts";

export async function collectByMpi(fanOut: FanOut, mpi: Mpi): Promise<void> {
  const { fit = [], unfit = [] } = Object.groupBy(fanOut.members, ({ target }) => fitsMpi(target) ? "fit" : "unfit");
  // Only Open MPI passes input on to every rank, so under the others agents can stay only by ssh.
  const staysBySsh = fanOut.assignment.stayArgs && mpi.family !== "openmpi";
  await Promise.all([
    fanOut.visitEach(unfit, "ssh"),
    fit.length > 0 && (staysBySsh ? sshFirst : mpiFirst)(fanOut, mpi, fit),
  ]);
}

/** PALS, and launchers inside a scheduler, reach hosts that ssh does not. */
async function sshFirst(fanOut: FanOut, mpi: Mpi, members: Member[]): Promise<void> {
  await fanOut.visitEach(members, "ssh");
  const remote = members.filter(({ target }) => !isThisHost(target));
  if (remote.length > 0 && !fanOut.isOver && remote.every(({ line }) => !line?.hostname)) {
    await fanOut.launch(remote, { mpi, supply: "none" }, false);
  }
}

async function mpiFirst(fanOut: FanOut, mpi: Mpi, members: Member[]): Promise<void> {
  const isOpenMpi = mpi.family === "openmpi", elsewhere = new Set<Member>(), others: Promise<void>[] = [];
  let complaint = "";
  async function launch(some: Member[], supply: Supply): Promise<void> {
    if (some.length === 0 || fanOut.isOver) return;
    const { channel } = await fanOut.launch(some, { mpi, supply }, isOpenMpi);
    complaint ||= channel.complaint("first");
  }
  /** Logs in to each host, and returns those that answered in time for a launch. ssh collects any that answer later. */
  async function prepare(some: Member[], supply: Supply): Promise<Member[]> {
    const visits = some.map((member) => {
      const turn = Promise.withResolvers<void>();
      return { member, turn: turn.promise, done: fanOut.visit(member, "ssh", { supply, onSlotFree: turn.resolve }) };
    });
    const stepDeadline = fanOut.progress.deadlineOfStep();
    await finishesBy(
      Promise.all(visits.map(({ member, turn, done }) => turn.then(() => member.line?.hostname ? done : undefined))),
      () => Math.min(stepDeadline, fanOut.progress.deadline),
    );
    return visits.flatMap(({ member, done }) => {
      if (hasAnswered(member)) return member;
      elsewhere.add(member);
      others.push(done.then(() => fanOut.visitEach(hasAnswered(member) ? [member] : [], "ssh")));
      return [];
    });
  }
  function lacking(): Member[] {
    return members.filter((member) => isWaiting(member) && member.line?.lacks && !elsewhere.has(member));
  }

  await launch(members, "none");
  const unheard = members.filter(({ line }) => !line);
  // One host that is down keeps Open MPI from starting any.
  if (unheard.length > 1 && !/as root/.test(complaint)) {
    const live = await prepare(unheard, "none");
    if (live.length < unheard.length) {
      complaint = "";
      await launch(live.filter(({ line }) => !line?.lacks), "none");
    }
  }
  if (isOpenMpi) await launch(lacking(), "preloaded");
  else await launch(await prepare(lacking(), "stream"), "none");
  const rest = members.filter((member) => isWaiting(member) && !elsewhere.has(member));
  if (rest.length > 0 && !fanOut.isOver) {
    const hint = /as root/.test(complaint) ? " Give --allow-run-as-root to let it." : "";
    const names = describeHosts(rest.map(({ target }) => target.name));
    fanOut.listener.warn(
      `${mpi.program} brought no record from ${names}${complaint && ` (${complaint})`}; trying ssh.${hint}`,
    );
  }
  await Promise.all([fanOut.visitEach(rest, "ssh"), ...others]);
}

function hasAnswered({ line }: Member): boolean {
  return Boolean(line?.via === "ssh" && line.isEnded && line.hostname && !line.fault);
}
