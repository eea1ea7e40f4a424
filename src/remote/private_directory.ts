/** Shell functions that find a directory which only this user can change, for the executable's header and for staging. */
export const PRIVATE_DIRECTORY_FUNCTIONS: string = `# bash takes these from an exported SHELLOPTS.
set +aefuC
# shellcheck disable=SC3040
[ -z "\${BASH_VERSION-}" ] || set +o pipefail

# Runs a standard tool, also where PATH is empty or odd.
_c_tool() {
  PATH="$PATH:/usr/bin:/bin" LC_ALL=C "$@"
}

# Sets _c_uid, without starting a process where /proc is there.
_c_find_uid() {
  _c_uid=
  if [ -r /proc/self/status ]; then
    while read -r _c_key _c_value _c_uid _c_value; do
      [ "$_c_key" = Uid: ] && break
    done </proc/self/status
  fi
  [ -n "$_c_uid" ] || _c_uid=$(_c_tool id -u)
}

# Takes owner, mode and size of a temporary directory, then of ours in it and of what that holds. Sets _c_bytes to the
# size of the files, and fails if another user could change any of it.
_c_trust() {
  _c_bytes=0
  [ $# -ge 6 ] || return 1
  # In a user namespace, root's directories show as 65534's.
  case $1 in 0 | 65534 | "$_c_uid") ;; *) return 1 ;; esac
  [ $((0x$2 & 022)) = 0 ] || [ $((0x$2 & 01000)) != 0 ] || return 1
  shift 3
  while [ $# -ge 3 ]; do
    # The program's own files, of which there are dozens, need no arithmetic on their mode.
    case $1:$2 in "$_c_uid:8180")
      _c_bytes=$((_c_bytes + $3))
      shift 3
      continue
      ;;
    esac
    [ "$1" = "$_c_uid" ] && [ $((0x$2 & 022)) = 0 ] || return 1
    [ $((0x$2 & 040000)) != 0 ] || _c_bytes=$((_c_bytes + $3))
    shift 3
  done
}

# Checks _c_private.
_c_inspect() {
  [ -d "$_c_private" ] && [ ! -h "$_c_private" ] || return 1
  # shellcheck disable=SC2046 # numbers only
  _c_trust $(_c_tool stat -Lc '%u %f %s' -- "\${_c_private%/*}/" "$_c_private" 2>/dev/null)
}

# Makes _c_private, or sets _c_why.
_c_make_private() {
  [ -e "$_c_private" ] || _c_tool mkdir -m 700 -- "$_c_private" 2>/dev/null
  _c_why="cannot make a directory there"
  [ -e "$_c_private" ] || return 1
  _c_why="another user owns or can write $_c_private, or can replace it"
  _c_inspect
}

# Calls the function $1 with _c_private set for each temporary directory in turn, until one call succeeds.
_c_each_place() {
  _c_seen=
  for _c_base in "\${COLLECTOR_TMPDIR-}" "\${TMPDIR-}" /tmp /var/tmp /dev/shm "\${XDG_RUNTIME_DIR-}"; do
    case $_c_base in '') continue ;; /*) ;; *) _c_base=$PWD/$_c_base ;; esac
    case $_c_seen in *"<$_c_base>"*) continue ;; esac
    _c_seen="$_c_seen<$_c_base>"
    _c_private=\${_c_base%/}/collector-$_c_uid
    "$1" && return 0
  done
  return 1
}
`;
