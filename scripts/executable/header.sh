#!/bin/sh
# collector build @BUILD@ @ARCH@
trap 'echo "collector: $0 is truncated. Copy it again." >&2; exit 3' EXIT
# This script unpacks the Deno runtime and the program that follow it, once per machine and build, and runs them.
# Its names begin with _c_ so that none overwrites a variable of the user's.

@PRIVATE_DIRECTORY@

# Under most launchers one failing rank ends the job, so only rank 0 may fail.
_c_fail() {
  trap - EXIT
  printf 'collector: %s\n' "$1" >&2
  case $_c_command in '' | -* | collect)
    _c_rank=${OMPI_COMM_WORLD_RANK:-${PMI_RANK:-${PMIX_RANK:-${MV2_COMM_WORLD_RANK:-${JSM_NAMESPACE_RANK:-}}}}}
    [ "${_c_rank:-${PALS_RANKID:-${FLUX_TASK_RANK:-${RANK:-${SLURM_PROCID:-0}}}}}" = 0 ] || exit 0
    ;;
  esac
  exit 3
}

# Temporary files get cleaned up one by one, so every part is checked each time. Each process that a shell starts
# costs a rank several percent of its time, so one gives the limit of open files, this file's size and all the rest.
_c_is_ready() {
  _c_home=$_c_private/@BUILD@
  [ -x "$_c_home/collector" ] && [ ! -h "$_c_private" ] || return 1
  # shellcheck disable=SC2046,SC2123,SC3045 # numbers only; every Linux shell has ulimit -S
  set -- $(
    ulimit -Sn
    PATH=/usr/bin:/bin:$PATH LC_ALL=C exec stat -Lc '%u %f %s' -- "$_c_self" "${_c_private%/*}/" "$_c_private" \
      "$_c_home" "$_c_home/collector" "$_c_home"/*.js 2>/dev/null
  )
  [ $# -gt 4 ] && [ "$4" -ge @TOTAL_BYTES@ ] || return 1
  COLLECTOR_OPEN_FILES=$1
  shift 4
  _c_trust "$@" && [ "$_c_bytes" = @UNPACKED_BYTES@ ]
}

_c_check_machine() {
  _c_machine=$(_c_tool uname -sm)
  [ "$_c_machine" = "Linux @ARCH@" ] || [ -n "${COLLECTOR_EMULATOR-}" ] || [ -e /proc/sys/fs/binfmt_misc/qemu-@ARCH@ ] ||
    _c_fail "wrong architecture: this copy is for Linux @ARCH@, and this host is $_c_machine. Use a build for it."
}

_c_check_size() {
  _c_size=$(_c_tool stat -Lc %s -- "$_c_self" 2>/dev/null)
  [ "$_c_size" -ge @TOTAL_BYTES@ ] 2>/dev/null ||
    _c_fail "$_c_self is truncated: it has ${_c_size:-none} of @TOTAL_BYTES@ bytes. Copy it again."
}

_c_extract() {
  _c_tool tail -c "+$1" -- "$_c_self" 2>/dev/null | _c_tool head -c "$2" 2>/dev/null | _c_tool gzip -dc >"$3"
}

# Unzipping is most of a first run, so the runtime is in pieces, each given as "start:length", that are unzipped at once.
_c_extract_runtime() {
  _c_jobs='' _c_fault=0
  for _c_piece; do
    _c_extract "${_c_piece%:*}" "${_c_piece#*:}" "$_c_partial/$_c_piece" &
    _c_jobs="$_c_jobs $!"
  done
  for _c_job in $_c_jobs; do wait "$_c_job" || _c_fault=1; done
  [ $_c_fault = 0 ] || return 1
  for _c_piece; do
    _c_tool cat -- "$_c_partial/$_c_piece" >>"$_c_partial/collector" && _c_tool rm -- "$_c_partial/$_c_piece" || return 1
  done
}

# Prints why it failed. The result appears by one rename, so that it is whole or absent.
_c_unpack() {
  umask 077
  if _c_tool flock -w 60 9 2>/dev/null; then
    _c_tool rm -rf -- "$_c_private"/partial.*
  else
    _c_tool find "$_c_private" -maxdepth 1 -name 'partial.*' -mmin +10 -exec rm -rf {} + 2>/dev/null
  fi
  _c_is_ready && return 0
  # shellcheck disable=SC2046 # free blocks, all blocks and their size; some file systems give no size
  set -- $(_c_tool stat -fc '%a %b %S' -- "$_c_private")
  [ "$2" = 0 ] || [ $(($1 * $3)) -gt @NEEDED_BYTES@ ] || { echo "No space left" && return 1; }
  _c_partial=$(_c_tool mktemp -d "$_c_private/partial.XXXXXX") || return 1
  trap '_c_tool rm -rf -- "$_c_partial"' EXIT
  trap 'exit 1' HUP INT TERM
  : >"$_c_partial/collector" && _c_tool chmod 700 "$_c_partial/collector" || return 1
  [ -x "$_c_partial/collector" ] || { echo "programs may not run there (noexec)" && return 1; }
  _c_extract_runtime @RUNTIME_PIECES@ && _c_extract @PROGRAM_AT@ @PROGRAM_BYTES@ "$_c_partial/program.json" || return 1
  # Deno writes out the program's files, so that unpacking needs no tar and proves that the runtime runs.
  (cd "$_c_partial" && DENO_DIR=cache $COLLECTOR_EMULATOR ./collector eval --no-config --no-lock --ext=js '
    const files = JSON.parse(Deno.readTextFileSync("program.json"));
    for (const name in files) Deno.writeTextFileSync(name, files[name], { mode: 0o600 });') || return 1
  _c_tool rm -rf -- "$_c_partial/program.json" "$_c_partial/cache"
  _c_is_ready && return 0
  _c_tool rm -rf -- "$_c_home"
  _c_tool mv -T -- "$_c_partial" "$_c_home"
  _c_is_ready
}

_c_install() {
  _c_check_machine
  _c_check_size
  # The file is whole, and bash would also run the trap on a signal.
  trap - EXIT
  if _c_make_private; then
    _c_why=$({ _c_unpack 9>>"$_c_private/lock"; } 2>&1 </dev/null) && _c_is_ready && return 0
  fi
  case $_c_why in
  *"No space left"* | *"quota exceeded"*) _c_why="no space left (it needs @NEEDED_MB@ MB)" ;;
  *"gzip: not found"* | *"gzip: command not found"*) _c_fail "gzip is needed to unpack $_c_self. Install it." ;;
  *gzip:*crc* | *gzip:*"invalid compressed"* | *gzip:*"not in gzip"* | *gzip:*"unexpected end"*)
    _c_fail "$_c_self is damaged. Copy it again, in binary mode."
    ;;
  *GLIBC_* | *"/collector: not found"* | *"required file not found"*)
    _c_fail "this system lacks glibc 2.27 or later, which the program needs."
    ;;
  esac
  _c_tried="$_c_tried
  $_c_base: $_c_why"
  return 1
}

_c_use_place() {
  _c_is_ready || _c_install
}

_c_command=${1-}
case $0 in /*) _c_self=$0 ;; *) _c_self=$PWD/$0 ;; esac
# `bash collector` looks along the PATH.
[ -e "$_c_self" ] || _c_self=$(command -v "$0")
# Hosts of two architectures may share a temporary directory.
_c_machine=
[ ! -r /proc/sys/kernel/arch ] || read -r _c_machine </proc/sys/kernel/arch
[ "$_c_machine" = @ARCH@ ] || _c_check_machine

# The command of `run` gets the environment as it was before this script, and the shell, changed it.
if [ "$_c_command" = run ]; then
  _c_part=0
  for _c_text in $(_c_tool base64 -w 100000 "/proc/$$/environ" 2>/dev/null); do
    export "COLLECTOR_ENVIRONMENT_$_c_part=$_c_text"
    _c_part=$((_c_part + 1))
  done
fi
unset NODE_OPTIONS OTEL_DENO DENO_V8_FLAGS DENO_COVERAGE_DIR DENO_TRACE_PERMISSIONS DENO_AUDIT_PERMISSIONS \
  DENO_PERMISSION_BROKER_PATH DENO_CONNECTED DENO_UNSTABLE_CONTROL_SOCK DENO_COMPAT DENO_CERT DENO_LOG
export DENO_NO_UPDATE_CHECK=1 DENO_NO_PACKAGE_JSON=1 DENO_DISABLE_NODE_SHIM=1
# Deno would read ~/.npmrc, and a home directory may hang. What the program starts gets HOME back.
export COLLECTOR_HOME="${HOME-}" HOME=/nonexistent

_c_find_uid
_c_tried=
_c_each_place _c_use_place ||
  _c_fail "found no place to unpack itself:$_c_tried
Set COLLECTOR_TMPDIR or TMPDIR to a local directory that has @NEEDED_MB@ MB free and may run programs."

# Compiled code is cached whole, and a rank ends before its first garbage collection or optimisation would pay. A
# sampler has to stay small. Each set of flags needs a cache of its own.
case $_c_command in
run | agent) _c_mode=sampler _c_v8=--max-semi-space-size=1 ;;
aggregate | verify | show | diff | report | export) _c_mode=reader _c_v8=--min-semi-space-size=16 ;;
*) _c_mode=rank _c_v8=--min-semi-space-size=8,--no-enable-lazy-source-positions,--invocation-count-for-feedback-allocation=100,--invocation-count-for-maglev=5000 ;;
esac
export COLLECTOR_OPEN_FILES COLLECTOR_EXECUTABLE="$_c_self" COLLECTOR_PRIVATE_DIR="$_c_private"
export DENO_DIR="$_c_home/cache-$_c_mode"
# Deno does not start in a directory that is gone or whose mount has died. In this one, no relative path leads anywhere.
if [ ! -d "$PWD" ] && ! $COLLECTOR_EMULATOR "$_c_home/collector" run @DENO_FLAGS@ "$_c_home/main.js" --version >/dev/null 2>&1; then
  echo "collector: warning: the current directory is gone or out of reach, so only absolute paths work." >&2
  cd /proc/self/ns || _c_fail "change to another directory."
fi
trap - EXIT
exec $COLLECTOR_EMULATOR "$_c_home/collector" run @DENO_FLAGS@ "--v8-flags=--no-lazy,$_c_v8" "$_c_home/main.js" "$@"
