#!/bin/sh
# collector build @BUILD@ @ARCH@
trap 'echo "collector: $0 is truncated. Copy it again." >&2; exit 3' EXIT
# This script unpacks the Deno runtime and the program that follow it, once per machine and build, and runs them.
# Its names begin with _c_ so that none overwrites a variable of the user's.

@PRIVATE_DIRECTORY@

# Takes a launcher's rank, size and local rank, and the number of its first rank. It fails if the rank is no number.
_c_take_rank() {
  case $1 in '' | *[!0-9]* | 0?* | ??????????*) return 1 ;; esac
  [ "$1" -ge "$4" ] && _c_rank=$(($1 - $4)) _c_size=$2 _c_local=$3
}

@IDENTIFY@

# A collector that cannot start must not cost the benchmark, unless the user has asked for it to be checked.
_c_run_anyway() {
  [ -n "$_c_wrapped" ] && [ -z "$_c_is_required" ] || return 0
  echo "collector: warning: the command runs unwatched, and nothing is recorded." >&2
  trap - USR1
  eval "$_c_restore exec $_c_wrapped $_c_redirect"
}

# Leaves the cause where rank 0 looks for it.
_c_leave_excuse() {
  _c_tool mkdir -p -- "$_c_dir/ranks/.unstarted" && printf '%s\n%s\n' "$_c_name" "$1" >"$_c_dir/ranks/.unstarted/$_c_rank"
}

# Under most launchers one failing rank ends the job, so only rank 0 may fail.
_c_fail() {
  trap - EXIT
  printf 'collector: %s\n' "$1" >&2
  case $_c_command in
  run) _c_run_anyway ;;
  '' | -* | collect)
    _c_identify
    if [ "${_c_rank:-0}" != 0 ]; then
      trap 'exit 0' EXIT
      _c_leave_excuse "$1" 2>/dev/null
      exit 0
    fi
    ;;
  esac
  exit 3
}

# Notes what _c_fail needs of the arguments. _c_wrapped becomes shell text for the command of `run`.
_c_read_arguments() {
  _c_wrapped='' _c_is_required='' _c_redirect='' _c_dir=. _c_count=0 _c_previous='' _c_is_command='' _c_stays=''
  for _c_word; do
    [ "$_c_previous" != run ] || [ -z "${_c_word##-*}" ] || [ $_c_count != 1 ] || _c_is_command=1
    _c_count=$((_c_count + 1))
    if [ -n "$_c_is_command" ]; then
      eval "_c_word_$_c_count=\$_c_word"
      _c_wrapped="$_c_wrapped \"\$_c_word_$_c_count\""
      continue
    fi
    [ "$_c_previous" != --dir ] || _c_dir=$_c_word
    case $_c_word in
    --) _c_is_command=1 ;;
    --dir=*) _c_dir=${_c_word#*=} ;;
    --json) _c_redirect='>&2' ;;
    --interval*) _c_stays=+ ;;
    --require* | --expect-* | --min-host-* | --rules* | --dataset-bytes* | --benchmark-results* | --dry-run | --help | -h) _c_is_required=1 ;;
    esac
    _c_previous=$_c_word
  done
}

# Takes ulimit's flag, prlimit's name, ulimit's unit, what is enough, and the soft and hard limits. Sets _c_limit.
_c_raise() {
  _c_limit=$5
  case $5 in unlimited) return ;; esac
  [ "$5" -lt "$4" ] && [ "$5" != "$6" ] || return 0
  case $6 in unlimited) _c_value=$6 ;; *) _c_value=$(($6 / $3)) ;; esac
  # shellcheck disable=SC3045 # every Linux shell has it
  ulimit "-S$1" "$_c_value" 2>/dev/null || return 1
  _c_limit=$6 _c_ulimits="$_c_ulimits $2=$5" _c_restore="$_c_restore ulimit -S$1 $(($5 / $3));"
}

# Raises the soft limits that the runtime cannot start under. It starts no process, as one of them may forbid that.
# _c_tight says what to do about a hard limit that may still be too low.
_c_lift_limits() {
  _c_ulimits='' _c_restore='' _c_tight='' _c_jitless='' _c_open_files=''
  [ -r /proc/self/limits ] || return 0
  while read -r _c_word _c_key _c_soft _c_hard _c_value _c_rest; do
    case $_c_key in
    data)
      _c_raise d data 1024 8589934592 "$_c_hard" "$_c_value"
      [ "$_c_limit" = unlimited ] || [ "$_c_limit" -ge 1073741824 ] ||
        _c_jitless=-jitless _c_tight="ulimit -d is $((_c_limit / 1048576)) MiB, and the program needs about 256 MiB"
      ;;
    processes)
      # dash calls it -p.
      _c_raise u nproc 1 16384 "$_c_soft" "$_c_hard" || _c_raise p nproc 1 16384 "$_c_soft" "$_c_hard"
      [ "$_c_limit" = unlimited ] || [ "$_c_limit" -ge 1024 ] ||
        _c_tight="ulimit -u is $_c_limit, and the program needs about 30 threads besides your others"

      ;;
    open) _c_open_files=$_c_hard ;;
    address)
      _c_raise v as 1024 137438953472 "$_c_hard" "$_c_value"
      [ "$_c_limit" = unlimited ] || [ "$_c_limit" -ge 36507222016 ] ||
        _c_tight="ulimit -v is $((_c_limit / 1048576)) MiB, and the runtime reserves 33 GiB of addresses, though it uses few"
      break
      ;;
    esac
  done </proc/self/limits
}

_c_fail_by_limit() {
  _c_fail "cannot start under a hard limit: $_c_tight. Raise it in the job or the login; in Slurm see --propagate and VSizeFactor."
}

# Keeps the user's settings for Deno and Node from reaching the runtime.
_c_isolate() {
  unset NODE_OPTIONS NODE_CHANNEL_FD NODE_UNIQUE_ID OTEL_DENO DENO_V8_FLAGS DENO_COVERAGE_DIR DENO_TRACE_PERMISSIONS \
    DENO_AUDIT_PERMISSIONS DENO_PERMISSION_BROKER_PATH DENO_CONNECTED DENO_UNSTABLE_CONTROL_SOCK DENO_COMPAT DENO_CERT \
    DENO_LOG DENO_EXTRA_STDIO_FDS
  export DENO_NO_UPDATE_CHECK=1 DENO_NO_PACKAGE_JSON=1 DENO_DISABLE_NODE_SHIM=1
  # Compiled code needs 512 MiB of addresses that count as data.
  [ -z "$_c_jitless" ] || export DENO_V8_FLAGS=--jitless
  # Deno would read ~/.npmrc, and a home directory may hang. What the program starts gets HOME back.
  export COLLECTOR_HOME="${HOME-}" HOME=/nonexistent
}

# Temporary files get cleaned up one by one, so every part is checked each time. Each process that a shell starts
# costs a rank several percent of its time, so one gives this file's size and all the rest.
_c_is_ready() {
  _c_home=$_c_private/@BUILD@
  [ -x "$_c_home/collector" ] && [ ! -h "$_c_private" ] || return 1
  # shellcheck disable=SC2046,SC2123 # numbers only
  set -- $(
    PATH=/usr/bin:/bin:$PATH LC_ALL=C exec stat -Lc '%u %f %s' -- "$_c_self" "${_c_private%/*}/" "$_c_private" \
      "$_c_home" "$_c_home/collector" "$_c_home"/*.js 2>/dev/null
  )
  [ $# -gt 3 ] && [ "$3" -ge @TOTAL_BYTES@ ] || return 1
  shift 3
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

# Removes the other builds that no process here runs.
_c_remove_old_builds() {
  _c_running=$(_c_tool readlink /proc/[0-9]*/exe)
  for _c_old in "$_c_private"/???????????????? "$_c_private"/collector-????????????????; do
    _c_build=${_c_old##*[/-]}
    case $_c_build in @BUILD@ | *[!0-9a-f]*) continue ;; esac
    case $_c_running in *"/$_c_build/collector"*) continue ;; esac
    _c_tool rm -rf -- "$_c_old"
  done
}

# Prints why it failed. The result appears by one rename, so that it is whole or absent. On a file system that hosts
# share, a lock may hold on one host only, so only this host's own leftovers are taken for dead.
_c_unpack() {
  umask 077
  _c_isolate
  _c_boot=
  read -r _c_boot </proc/sys/kernel/random/boot_id
  _c_partial=$_c_private/partial.$_c_name.$_c_boot
  # Whoever holds the lock may be unpacking another build, which is about to run and so is not old.
  _c_tool flock -n 9 2>/dev/null
  _c_was_locked=$(($? == 1))
  if _c_tool flock -w 60 9 2>/dev/null; then _c_tool rm -rf -- "$_c_partial".*; fi
  _c_is_ready && return 0
  _c_tool find "$_c_private" -maxdepth 1 -name 'partial.*' -mmin +10 -exec rm -rf {} + 2>/dev/null
  case $(_c_tool stat -fc %T -- "$_c_private") in
  ext* | xfs | btrfs | tmpfs | ramfs | overlay* | zfs | f2fs) _c_is_shared='' ;;
  *) _c_is_shared=1 ;;
  esac
  [ -n "$_c_is_shared" ] || [ $_c_was_locked = 1 ] || _c_remove_old_builds 2>/dev/null
  # shellcheck disable=SC2046 # free blocks, all blocks and their size; some file systems give no size
  set -- $(_c_tool stat -fc '%a %b %S' -- "$_c_private")
  [ "$2" = 0 ] || [ $(($1 * $3)) -gt @NEEDED_BYTES@ ] || { echo "No space left" && return 1; }
  _c_partial=$(_c_tool mktemp -d "$_c_partial.XXXXXX") || return 1
  trap '_c_tool rm -rf -- "$_c_partial"' EXIT
  trap 'exit 1' HUP INT TERM
  : >"$_c_partial/collector" && _c_tool chmod 700 "$_c_partial/collector" || return 1
  [ -x "$_c_partial/collector" ] || { echo "programs may not run there (noexec)" && return 1; }
  _c_extract_runtime @RUNTIME_PIECES@ && _c_extract @PROGRAM_AT@ @PROGRAM_BYTES@ "$_c_partial/program.json" || return 1
  # Empty files say what each later start would otherwise have to find out.
  [ -z "$_c_is_shared" ] || : >"$_c_partial/is-shared"
  _c_launcher=$COLLECTOR_EMULATOR
  if /usr/bin/env --block-signal=USR1 /bin/sh -c : 2>/dev/null; then
    _c_launcher="/usr/bin/env --block-signal=USR1 $_c_launcher"
    [ -n "$_c_is_shared" ] || : >"$_c_partial/can-block"
  fi
  # Deno writes out the program's files, so that unpacking needs no tar and proves that the runtime runs.
  (cd "$_c_partial" && DENO_DIR=cache $_c_launcher ./collector eval --no-config --no-lock --ext=js '
    const files = JSON.parse(Deno.readTextFileSync("program.json"));
    for (const name in files) Deno.writeTextFileSync(name, files[name], { mode: 0o600 });') ||
    { echo "the runtime did not start" && return 1; }
  _c_tool rm -rf -- "$_c_partial/program.json" "$_c_partial/cache"
  # This fails if another host was first, or if a damaged copy is in the way.
  _c_tool mv -T -- "$_c_partial" "$_c_home" 2>/dev/null
  _c_is_ready && return 0
  _c_tool rm -rf -- "$_c_home"
  _c_tool mv -T -- "$_c_partial" "$_c_home"
  _c_is_ready
}

_c_install() {
  _c_check_machine
  _c_check_size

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
  *"did not start"* | *fork*) [ -z "$_c_tight" ] || _c_fail_by_limit ;;
  esac
  _c_tried="$_c_tried
  $_c_base: $_c_why"
  return 1
}

_c_use_place() {
  _c_is_ready || _c_install
}

# A host is collected only twice, so its other ranks in a large launch have nothing to say but that they were there.
# Starting the runtime for that would be most of the launch's time. The host's first rank therefore opens a directory
# in which each leaves its number, and writes their files (src/rank/siblings.ts). A rank that finds none open does its own work.
_c_meet_siblings() {
  unset COLLECTOR_SIBLINGS
  case $_c_command in '' | -* | collect) ;; *) return ;; esac
  case " $*" in *" --rank"* | *" --size"* | *" --root"* | *" --hostname"*) return ;; esac
  _c_identify
  for _c_word in "$_c_local" "$_c_rank" "$_c_size"; do
    case $_c_word in '' | *[!0-9]* | ??????????*) return ;; esac
  done
  [ "$_c_size" -gt 8 ] && [ "$_c_local" != 1 ] || return
  # Siblings have one parent, and were started alike.
  _c_launch="@BUILD@ $_c_name $_c_size ${PMIX_NAMESPACE-} ${SLURM_STEP_ID-} $PWD $# $*"
  if [ "$_c_local" = 0 ]; then
    _c_sheet=$_c_private/siblings.$PPID.$$
    { _c_tool mkdir -m 700 -- "$_c_sheet" && printf '%s\n' "$_c_launch" >"$_c_sheet/launch"; } 2>/dev/null &&
      export COLLECTOR_SIBLINGS="$_c_rank $_c_size $_c_sheet"
    return
  fi
  [ "$_c_rank" != 0 ] || return
  for _c_sheet in "$_c_private/siblings.$PPID."*; do
    {
      IFS= read -r _c_value <"$_c_sheet/launch" && [ "$_c_value" = "$_c_launch" ] && kill -0 "${_c_sheet##*.}" &&
        true >"$_c_sheet/$_c_rank" && exit 0
    } 2>/dev/null
  done
}

# A rank that was killed could not remove its directory. Only this host can tell that the rank is gone.
_c_sweep_siblings() {
  for _c_sheet in "$_c_private"/siblings.*; do
    [ -d "$_c_sheet" ] && ! kill -0 "${_c_sheet##*.}" || continue
    read -r _c_word _c_value _c_rest <"$_c_sheet/launch" && [ "$_c_value" != "$_c_name" ] || _c_tool rm -rf -- "$_c_sheet"
  done 2>/dev/null
}

_c_start() {
  _c_isolate
  export COLLECTOR_OPEN_FILES="$_c_open_files" COLLECTOR_ULIMITS="$_c_ulimits" COLLECTOR_EXECUTABLE="$_c_self"
  export COLLECTOR_PRIVATE_DIR="$_c_private" DENO_DIR="$_c_cache"
  # env would spend longer on loading a locale than on its work.
  case $_c_launcher${LC_ALL+set} in "/usr/bin/env --block-signal=USR1 ") export LC_ALL=C && _c_launcher="$_c_launcher -u LC_ALL" ;; esac
  exec $_c_launcher "$_c_home/collector" run @DENO_FLAGS@ "--v8-flags=--no-lazy,$_c_v8" "$_c_home/main.js" "$@"
}

_c_main() {
  # The script is whole, and bash would also run the trap on a signal.
  trap - EXIT
  # Schedulers send it as a warning, which is meant for the benchmark.
  trap '' USR1
  _c_command=${1-}
  _c_read_arguments "$@"
  _c_name=
  [ ! -r /proc/sys/kernel/hostname ] || read -r _c_name </proc/sys/kernel/hostname
  _c_lift_limits
  # A shell that cannot start a process just ends.
  [ -z "$_c_tight" ] || trap _c_fail_by_limit EXIT
  case $0 in /*) _c_self=$0 ;; *) _c_self=$PWD/$0 ;; esac
  # `bash collector` looks along the PATH.
  [ -e "$_c_self" ] || _c_self=$(command -v "$0")
  # Hosts of two architectures may share a temporary directory.
  _c_machine=
  [ ! -r /proc/sys/kernel/arch ] || read -r _c_machine </proc/sys/kernel/arch
  [ "$_c_machine" = @ARCH@ ] || _c_check_machine

  _c_find_uid
  _c_tried=
  _c_each_place _c_use_place ||
    _c_fail "found no place to unpack itself:$_c_tried
  Set COLLECTOR_TMPDIR or TMPDIR to a local directory that has @NEEDED_MB@ MB free and may run programs."

  # Compiled code is cached whole, and a rank ends before its first garbage collection or optimisation would pay. A
  # sampler has to stay small. A comparer keeps the earlier hosts and drops the later ones, which the same code makes, so
  # V8 must not expect those to last. Each set of flags needs a cache of its own.
  case $_c_command$_c_stays in
  run* | agent+) _c_mode=sampler _c_v8=--max-semi-space-size=1 ;;
  aggregate | verify | show | facts | report | export) _c_mode=reader _c_v8=--min-semi-space-size=16 ;;
  diff | compare) _c_mode=comparer _c_v8=--min-semi-space-size=16,--heap-growing-percent=20,--no-allocation-site-pretenuring ;;
  *) _c_mode=rank _c_v8=--min-semi-space-size=8,--no-enable-lazy-source-positions,--invocation-count-for-feedback-allocation=1000,--invocation-count-for-maglev=5000 ;;
  esac
  _c_cache=$_c_home/cache-$_c_mode$_c_jitless
  # The cache is a database, which needs locks that hold.
  [ ! -e "$_c_home/is-shared" ] || _c_cache=$_c_cache-$_c_name
  # Deno would answer SIGUSR1 by opening a debugger's port, so it is blocked until the program has taken it over.
  _c_launcher=$COLLECTOR_EMULATOR
  [ ! -e "$_c_home/can-block" ] || [ ! -x /usr/bin/env ] || [ -z "${_c_home##*=*}" ] || _c_launcher="/usr/bin/env --block-signal=USR1 $_c_launcher"
  # Deno does not start in a directory that is gone or whose mount has died. In this one, no relative path leads anywhere.
  if [ ! -d "$PWD" ] && ! (_c_start --version) >/dev/null 2>&1; then
    echo "collector: warning: the current directory is gone or out of reach, so only absolute paths work." >&2
    cd /proc/self/ns || _c_fail "change to another directory."
  fi
  # Only a try can tell whether a low limit is enough.
  # shellcheck disable=SC3045 # every Linux shell has it
  [ -z "$_c_tight" ] || _c_why=$(exec 2>&1 </dev/null; ulimit -c 0; (_c_start agent) || exit 1) || _c_fail_by_limit
  # The command of `run` gets the environment as it was before this script, and the shell, changed it.
  if [ "$_c_command" = run ]; then
    _c_part=0
    for _c_text in $(_c_tool base64 -w 100000 "/proc/$$/environ" 2>/dev/null); do
      export "COLLECTOR_ENVIRONMENT_$_c_part=$_c_text"
      _c_part=$((_c_part + 1))
    done
  fi
  trap - EXIT
  _c_meet_siblings "$@"
  _c_sweep_siblings
  _c_start "$@"
}

_c_main "$@"; exit 3
