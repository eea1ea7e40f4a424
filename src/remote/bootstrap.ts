import { shellCommand, shellQuote } from "../util/text.ts";
import type { Executable } from "./executable.ts";
import { PRIVATE_DIRECTORY_FUNCTIONS } from "./private_directory.ts";

/**
 * Runs "$@" and ends it when standard input closes, as it does when the driver or the connection goes away. The reader
 * is `read`, which leaves no process behind when its shell is killed, but which bash ends after TMOUT. What "$@" started
 * is ended with it, since MPICH gives each ssh a session of its own.
 */
const TETHER = `
set +euf
_c_family() {
  echo "$1"
  for _c_member in $(cat /proc/"$1"/task/*/children); do _c_family "$_c_member"; done
}
exec 3<&0
"$@" </dev/null 3<&- &
_c_child=$!
{
  while read -r _c_line || [ $? -gt 128 ]; do :; done
  kill $(_c_family $_c_child)
  for _c_line in 1 2 3 4 5 6 7 8 9 10; do sleep 0.2; kill -0 $_c_child || exit; done
  kill -9 $_c_child
} <&3 >/dev/null 2>&1 &
_c_watcher=$!
wait $_c_child 2>/dev/null
_c_status=$?
kill $_c_watcher 2>/dev/null
`;

/** All that a tethered launcher starts inherits this variable. */
export const LAUNCH_MARK = "COLLECTOR_LAUNCH";

/** A launcher's command, tied to this process's life. Its words are arguments of the shell, never its text. */
export function tethered(command: string[], token: string): string[] {
  return ["/bin/sh", "-c", `export ${LAUNCH_MARK}=${token}${TETHER}exit $_c_status`, "sh", ...command];
}

/**
 * The script that a host's shell reads. It finds this very build there, or says NEED and takes it from standard input,
 * and then runs it with `args`. It is one compound command, so the shell has read all of it before it asks for more.
 */
export function bootstrapScript(executable: Executable, token: string, args: string[], mayCopy: boolean): string {
  const { path, build, architecture, bytes: { length }, isScript } = executable;
  return `{
${PRIVATE_DIRECTORY_FUNCTIONS}
_c_say() { printf '\\n%s %s\\n' ${token} "$*"; }
_c_is_build() {
  [ -f "$1" ] && [ "$(_c_tool stat -Lc %s -- "$1")" = ${length} ] ${
    isScript ? `&& _c_tool head -n 2 -- "$1" | _c_tool grep -q ${build}` : ""
  }
}
_c_has_copy() {
  _c_copy=$_c_private/collector-${build}
  _c_inspect && _c_is_build "$_c_copy"
}
_c_link() {
  _c_copy=$_c_private/collector-${build}
  _c_make_private && _c_tool ln -sfn -- ${shellQuote(path)} "$_c_copy"
}
_c_has_room() {
  _c_copy=$_c_private/collector-${build}
  _c_make_private || return 1
  _c_why="no space left in any temporary directory"
  set -- $(_c_tool stat -fc '%a %b %S' -- "$_c_private")
  [ "$2" = 0 ] || [ $(($1 * $3)) -gt ${length} ]
}
_c_receive() {
  trap '_c_tool rm -f -- "$_c_copy.$$"' EXIT
  trap 'exit 1' HUP INT TERM PIPE
  _c_say NEED
  _c_why="the copy to $_c_private failed"
  _c_tool head -c ${length} >"$_c_copy.$$" && _c_is_build "$_c_copy.$$" && _c_tool chmod 700 "$_c_copy.$$" &&
    _c_tool mv -f -- "$_c_copy.$$" "$_c_copy"
}
_c_say HELLO
_c_machine=$(_c_tool uname -sm)
if [ "$_c_machine" != "Linux ${architecture}" ]; then
  _c_say FAULT "it has another architecture: it is $_c_machine, and this build is for Linux ${architecture}"
  exit 0
fi
_c_find_uid
_c_each_place _c_has_copy ||
  { ${isScript ? `_c_is_build ${shellQuote(path)} && _c_each_place _c_link` : "false"}; } ||
  { ${mayCopy ? "_c_each_place _c_has_room && _c_receive" : "exit 0"}; } ||
  { _c_say FAULT "cannot store the executable: $_c_why. Set COLLECTOR_TMPDIR there"; exit 0; }
read -r _c_boot </proc/sys/kernel/random/boot_id
_c_say READY "\${_c_boot:--}" "$(_c_tool uname -n)" "$_c_copy"
set -- ${isScript ? "/bin/sh " : ""}"$_c_copy" ${shellCommand(args)}
${TETHER}
_c_say EXIT "$_c_status"
exit 0
}
`;
}
