// Signals that have to arrive while a command is under way.
import { shell } from "../support/executable.ts";
import { assert, BIN, join, run, test, writeTree } from "../support/harness.ts";

for (
  const [how, prepare] of [["blocked from the start", ":"], ["where env cannot block it", "rm collector-*/*/can-block"]]
) {
  test(`SIGUSR1 opens no port in any command: ${how}`, ["script", "strace"], async (dir) => {
    for (
      const command of ["run -- sleep 2", "top --interval 2", "--rank 0 --size 2 --launch-id a --timeout 2"]
    ) {
      const script = `trap '' USR1; "$BIN" ${command.replace("sleep 2", "sh -c \"trap '' USR1; sleep 2\"")} >/dev/null &
        sleep 0.4; while kill -USR1 $! 2>/dev/null && [ -z "$done" ]; do sleep 0.1; grep -q zombie /proc/$!/status && done=1; done; wait $!`;
      writeTree(dir, { script });
      await shell(
        dir,
        `"$BIN" --version; ${prepare} 2>/dev/null; strace -f -o trace -e trace=bind,listen -e signal=none sh script`,
      );
      assert.doesNotMatch(Deno.readTextFileSync(join(dir, "trace")), /AF_INET|listen\(/);
    }
  });
}

test("the command gets the terminal, and one Ctrl-C only", ["/usr/bin/python3"], async (dir) => {
  const command =
    "import os, signal, time; n = []; signal.signal(2, lambda *_: n.append(1)); print('ready', os.isatty(0), os.isatty(1), flush=True); time.sleep(2); exit(40 + len(n))";
  const terminal = `import os, pty, sys
pid, fd = pty.fork()
if pid == 0: os.execv(sys.argv[1], [sys.argv[1], "run", "--", sys.executable, "-c", sys.argv[2]])
seen = b""
while b"\\n" not in seen: seen += os.read(fd, 999)
os.write(fd, b"\\x03")
while b"saved in" not in seen: seen += os.read(fd, 999)
print(b"ready True True" in seen, os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;
  assert.equal((await run(["/usr/bin/python3", "-c", terminal, BIN, command], { cwd: dir })).stdout, "True 41\n");
});

test("SIGUSR1 is forwarded, and leaves no debugger's port open", ["namespaces", "ip"], async (dir) => {
  const command = "trap 'echo got it' USR1; sleep 1; kill -USR1 $PPID; sleep 3 & wait; wait; ss -Hltn; echo end";
  const { stdout } = await run([
    "unshare",
    "--net",
    "sh",
    "-c",
    'ip link set lo up; exec "$0" run -- sh -c "$1"',
    BIN,
    command,
  ], { cwd: dir });
  assert.match(stdout, /^got it\nend\n/);
});
