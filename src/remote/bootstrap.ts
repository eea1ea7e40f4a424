// The script that runs on each host before the executable does.
import { absolute } from "../host/absolute_path.ts";
import { shellCommand, shellQuote } from "../util/text.ts";
import type { Executable } from "./executable.ts";
import { PRIVATE_DIRECTORY_FUNCTIONS } from "./private_directory.ts";
import { TETHERED_AGENT } from "./tether.ts";

/**
 * How a host that lacks the executable gets it: not at all, from standard input, from where Open MPI preloaded it, or
 * from `sbcast` once a line of input says so.
 */
export type Supply = "none" | "stream" | "preloaded" | "broadcast";

export interface Errand {
  /** Without any, the script only makes sure of the executable. */
  args?: string[];
  supply: Supply;
  /** Shell text for what tells this host's lines from others' in one launch. */
  from: string;
  /** Whether standard input is ours: it then carries orders, and its end ends the program. */
  isTethered: boolean;
}

/** Open MPI's preload and `sbcast` deliver the executable under this name. */
export function parcelName(token: string): string {
  return `parcel-${token}`;
}

function supplyCommands({ build, bytes: { length } }: Executable, token: string, supply: Supply): string {
  const parcel = parcelName(token), lacks = `_c_say LACKS "\${SLURM_JOB_ID:--}.\${SLURM_STEP_ID:--}" "$_c_private"`;
  const commands: Record<Supply, string> = {
    none: `${lacks}; exit 0`,
    // Where hosts share the directory, another may have been sent it during the wait.
    stream: `${lacks}; read -r _c_line || exit 0; _c_has_copy && return
  _c_say NEED; _c_tool head -c ${length} >"$_c_partial"`,
    preloaded: `_c_tool cat -- ${parcel} >"$_c_partial"`,
    broadcast: `trap '_c_tool rm -f -- "$_c_partial" "$_c_private/${parcel}"' EXIT
  ${lacks}; read -r _c_line || exit 0
  _c_tool mv -f -- "$_c_private/${parcel}" "$_c_partial" 2>/dev/null || { _c_tool sleep 1; _c_has_copy && return; }`,
  };
  return `_c_partial=$_c_private/collector-${build}.$_c_name.$$
  trap '_c_tool rm -f -- "$_c_partial"' EXIT
  trap 'exit 1' HUP INT TERM PIPE
  _c_why="the copy to $_c_private failed"
  ${commands[supply]}`;
}

/** The shell outlasts a signal, so that the launcher goes on to kill an agent that is stuck. */
const UNTETHERED_AGENT = 'trap : HUP INT TERM; "$@" </dev/null; _c_status=$?';

/** While the first run unpacks, says so for as long as the directory grows. */
const HEARTBEAT = `
_c_beat() {
  _c_last=
  while _c_tool sleep 2 >/dev/null 2>&1 && [ ! -d "$_c_home" ] && kill -0 $$; do
    _c_now=$(_c_tool du -sk -- "$_c_private")
    [ "$_c_now" = "$_c_last" ] || _c_say BUSY
    _c_last=$_c_now
  done
}`;

/**
 * The script finds this very build on its host, or gets it, and runs it. It is one compound command, so a shell that
 * reads it from standard input has read all of it before it asks for more.
 */
export function bootstrapScript(executable: Executable, token: string, errand: Errand): string {
  const { path, build, architecture, bytes: { length }, isScript } = executable,
    { args, supply, from, isTethered } = errand;
  const place = Deno.env.get("COLLECTOR_TMPDIR");
  const isBuild = isScript
    ? `{ read -r _c_line; read -r _c_line; } <"$1" && [ "$_c_line" = "# collector build ${build} ${architecture}" ]`
    : "true";
  const running = `_c_home=${isScript ? `$_c_private/${build}` : "/"}
[ -d "$_c_home" ] || { _c_beat </dev/null 2>/dev/null & _c_beater=$!; }
set -- ${isScript ? "/bin/sh " : ""}"$_c_copy" ${shellCommand(args ?? [])} "--from=$_c_from"
${isTethered ? TETHERED_AGENT : UNTETHERED_AGENT}
[ -z "$_c_beater" ] || kill $_c_beater 2>/dev/null`;
  return `{
${PRIVATE_DIRECTORY_FUNCTIONS.replace(/^ *#.*\n/gm, "")}${HEARTBEAT}
${place ? `export COLLECTOR_TMPDIR=${shellQuote(absolute(place))}` : ""}
_c_from=${from} _c_status=0 _c_beater=
_c_say() { _c_word=$1; shift; printf '\\n%s %s %s %s\\n' ${token} "$_c_word" "$_c_from" "$*"; }
_c_is_build() { [ -f "$1" ] && ${isBuild} && [ "$(_c_tool stat -Lc %s -- "$1")" = ${length} ]; }
_c_has_copy() {
  _c_copy=$_c_private/collector-${build}
  _c_is_build "$_c_copy" && _c_inspect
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
  ${supplyCommands(executable, token, supply)}
  _c_is_build "$_c_partial" && _c_tool chmod 700 "$_c_partial" && _c_tool mv -f -- "$_c_partial" "$_c_copy"
}
read -r _c_name </proc/sys/kernel/hostname || _c_name=$(_c_tool uname -n)
_c_say HELLO "$_c_name"
_c_machine=$(_c_tool uname -sm)
if [ "$_c_machine" != "Linux ${architecture}" ]; then
  _c_say UNFIT "it has another architecture: it is $_c_machine, and this build is for Linux ${architecture}"
  exit 0
fi
_c_find_uid
if ! _c_each_place _c_has_copy && ! { ${
    isScript ? `_c_is_build ${shellQuote(path)} && _c_each_place _c_link` : "false"
  }; }; then
  _c_each_place _c_has_room || { _c_say UNFIT "cannot store the executable: $_c_why. Set COLLECTOR_TMPDIR"; exit 0; }
  _c_receive || { _c_say FAULT "$_c_why"; exit 0; }
fi
_c_say READY
${args ? running : ""}
_c_say EXIT "$_c_status"
exit 0
}
`;
}
