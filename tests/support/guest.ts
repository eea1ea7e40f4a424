// A stock Debian kernel in QEMU, for what this machine's own may lack: NFS, SMB, md, dm, bonds and NVMe over TCP.
import { withDeadline } from "../../src/util/deadline.ts";
import { linesOf } from "../../src/util/lines.ts";
import { assert, BIN, guestKernel, inRepository, join, parse } from "./harness.ts";

export function guestNeeds(series: string) {
  return [`kernel ${series}`, "qemu-system-x86_64", "/usr/sbin/rpc.nfsd", "ip", "tc"];
}

const DRIVES = 6;
/** Of each pair of cards. Only the two cards of a pair are on its hub. */
const SPEEDS_MBPS = [10_000, 100, 100, 100];
/** Every instruction is emulated, so that the guest needs no KVM and is slow. */
const PATIENCE_MS = 300_000;

function devicesIn(dir: string) {
  const drives = Array.from({ length: DRIVES }, (_, at) => {
    const file = join(dir, `drive${at}`);
    Deno.writeTextFileSync(file, "");
    Deno.truncateSync(file, 2 ** 29);
    return [
      "-drive",
      `id=drive${at},file=${file},format=raw,if=none,cache=unsafe`,
      "-device",
      `nvme,drive=drive${at},serial=drive${at}`,
    ];
  });
  const cards = SPEEDS_MBPS.flatMap((speed, pair) =>
    [1, 2].map((end) => [
      "-netdev",
      `hubport,id=card${pair}${end},hubid=${pair}`,
      "-device",
      `virtio-net-pci,netdev=card${pair}${end},mac=02:00:00:00:0${pair}:0${end},speed=${speed},duplex=full,romfile=`,
    ])
  );
  return [...drives, ...cards].flat();
}

/** Boots guest.sh, which has the functions that a script may use. */
export async function startGuest(dir: string, series: string) {
  Deno.copyFileSync(BIN, join(dir, "collector"));
  Deno.copyFileSync(inRepository("tests/support/guest.sh"), join(dir, "guest.sh"));
  const child = new Deno.Command("qemu-system-x86_64", {
    args: [
      ..."-nodefaults -display none -no-reboot -machine q35 -accel tcg,thread=multi -cpu Nehalem -smp 2 -m 2560".split(
        " ",
      ),
      ...["-kernel", join(guestKernel(series), "kernel"), "-initrd", join(guestKernel(series), "boot-image")],
      ...[
        "-append",
        "console=ttyS0 quiet panic=-1 mitigations=off",
        "-serial",
        `file:${join(dir, "console")}`,
        "-serial",
        "stdio",
      ],
      ...["-virtfs", "local,mount_tag=machine,path=/,readonly=on,security_model=none,multidevs=remap"],
      ...["-virtfs", `local,mount_tag=exchange,path=${dir},security_model=none`],
      ...devicesIn(dir),
    ],
    stdin: "piped",
    stdout: "piped",
    stderr: "null",
  }).spawn();
  const answers = linesOf(child.stdout);
  const orders = child.stdin.getWriter();
  let scripts = 0;
  async function answer() {
    const { value } = await withDeadline(answers.next(), PATIENCE_MS, "the guest");
    assert.ok(value !== undefined, `the guest has ended:\n${Deno.readTextFileSync(join(dir, "console")).slice(-2000)}`);
    return value.trim();
  }
  const guest = {
    /** Runs a script as root, and asserts that its last command succeeds. */
    async run(script: string) {
      Deno.writeTextFileSync(join(dir, `${++scripts}.sh`), script);
      await orders.write(new TextEncoder().encode(`${scripts}\n`));
      const status = await answer();
      const [stdout, stderr] = ["stdout", "stderr"].map((name) => Deno.readTextFileSync(join(dir, name)));
      assert.equal(status, "0", `${script}\n${stderr}`);
      return stdout;
    },
    async json(script: string) {
      return parse(await guest.run(script));
    },
    async [Symbol.asyncDispose]() {
      try {
        child.kill("SIGKILL");
      } catch {
        // It has ended by itself.
      }
      await child.status;
    },
  };
  try {
    assert.equal(await answer(), "ready");
  } catch (error) {
    await guest[Symbol.asyncDispose]();
    throw error;
  }
  return guest;
}
