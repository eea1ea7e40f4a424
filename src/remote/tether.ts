// Shell text that ends a process when standard input closes, as it does when the driver or the connection goes away.

/** What an agent that stays can be told, by the signal that carries it. Other programs ignore both. */
export const ORDERS = { sample: "SIGURG", record: "SIGWINCH" } as const;
export type Order = keyof typeof ORDERS;

/** A line that counts as the end of the input, which Open MPI would not pass on in time. */
export const FAREWELL = "bye";

/** All that a tethered launcher starts inherits this variable. */
export const LAUNCH_MARK = "COLLECTOR_LAUNCH";

/**
 * `start` starts "$@" in the background, and `onLine` is run for each `$_c_line` of input. The reader is `read`, which
 * leaves no process behind when its shell is killed, but which bash ends after TMOUT. What "$@" started is ended with it,
 * since MPICH gives each ssh a session of its own.
 */
function tether(start: string, onLine: string): string {
  return `
set +euf
_c_family() {
  echo "$1"
  for _c_member in $(cat /proc/"$1"/task/*/children); do _c_family "$_c_member"; done
}
exec 3<&0
${start}
{
  while read -r _c_line || [ $? -gt 128 ]; do ${onLine}; done
  kill $(_c_family $_c_child)
  for _c_line in 1 2 3 4 5 6 7 8 9 10; do sleep 0.2; kill -0 $_c_child || exit; done
  kill -9 $_c_child
} <&3 >/dev/null 2>&1 &
_c_watcher=$!
wait $_c_child 2>/dev/null
_c_status=$?
kill $_c_watcher 2>/dev/null
`;
}

const WITHOUT_INPUT = `"$@" </dev/null 3<&- &
_c_child=$!`;

const WITH_INPUT = `_c_pipe=$(mktemp -u) && mkfifo -m 600 "$_c_pipe" || exit 1
"$@" <"$_c_pipe" 3<&- &
_c_child=$!
exec 4>"$_c_pipe"
rm -f "$_c_pipe"`;

/** Runs "$@", passes orders on to it, and sets `_c_status`. */
export const TETHERED_AGENT: string = tether(
  WITHOUT_INPUT,
  `case $_c_line in ${
    Object.entries(ORDERS).map(([order, signal]) => `${order}) kill -s ${signal.slice(3)} $_c_child ;;`).join(" ")
  } ${FAREWELL}) break ;; esac`,
);

/** Open MPI drops the output that is still on its way when the last rank ends, so each rank waits to be let go. */
export function lingering(script: string): string {
  return `(${script})\nwhile read -r _c_line && [ "$_c_line" != ${FAREWELL} ]; do :; done`;
}

/** A launcher's command, tied to this process's life. Its words are arguments of the shell, never its text. */
export function tethered(command: string[], token: string, passesInput: boolean): string[] {
  const script = passesInput ? tether(WITH_INPUT, `(echo "$_c_line" >&4)`) : tether(WITHOUT_INPUT, ":");
  return ["/bin/sh", "-c", `export ${LAUNCH_MARK}=${token}${script}exit $_c_status`, "sh", ...command];
}
