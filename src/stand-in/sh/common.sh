# The lines above set $program, $real (the one that this stands in for), $here, $entry and $pointer.
# A build runs this twice for each file, so the common paths use only the shell's built-ins. The
# tests here merely spare a call the trip to TypeScript, which decides the same.

# With the package uninstalled, the editor should go on working.
[ -f "$entry" ] || exec "$real" "$@"

may_have_operators() {
  grep -q -F -e infix -e @Infix -- "$@" 2>/dev/null
}

# An editor may have no Node on its PATH, so there is a link to one, or to the editor itself.
in_node() {
  node=$here/node
  [ -x "$node" ] || node=node
  ELECTRON_RUN_AS_NODE=1 exec "$node" "$entry" "$@"
}

# The other side of what follows is src/stand-in/posix-pipes.ts.
claim_slot() {
  helper=${RESCRIPT_INFIX_HELPER-}
  [ -n "${RESCRIPT_INFIX_HELPER+set}" ] || read -r helper 2>/dev/null <"$pointer"
  [ -p "$helper/requests" ] && [ -O "$helper" ] && [ ! -h "$helper" ] || return 1
  [ ! -e "$helper/silent" ] || return 1
  number=0
  set -C
  until printf '%s\0' $$ "$program" "$real" "$PWD" "${RESCRIPT_INCREMENTAL_TYPECHECKING-}" "$@" \
    2>/dev/null >"$helper/$number/request"; do
    number=$((number + 1))
    [ -d "$helper/$number" ] || break
  done
  set +C
  slot=$helper/$number
  [ -d "$slot" ]
}

# Opening a pipe with <> never blocks, and lets the read-only opening after it go through too.
tell() {
  echo "$1 $number ${2-}" 2>/dev/null 1<>"$helper/requests"
}

ask() {
  reply=
  { tell "$@" && read -r reply <&4; } 2>/dev/null 3<>"$slot/reply" 4<"$slot/reply" 3>&-
}

run() {
  "$real" "$@" >"$slot/out" 2>"$slot/err"
  ask ran $?
}

watched() {
  "$real" "$@" 2>"$slot/err"
  status=$?
  [ -s "$slot/err" ] || finish "$status" '' ''
  ask said "$status"
}

pass() {
  "$real" "$@"
  finish $? '' ''
}

finish() {
  trap - TERM
  tell free
  printf %s "$2"
  printf %s "$3" >&2
  exit "$1"
}

# Takes the status and messages of a run so far, then the arguments. It returns only where the
# helper does not see the call through.
consult() {
  claim_slot "$@" || return
  shift 2
  # The editor ends a check of unsaved text at the next keystroke.
  trap 'finish 143 "" ""' TERM
  ask call
  case $reply in
  plain) tell free; exec "$real" "$@" ;;
  watched) watched "$@" ;;
  esac
  while [ "$reply" = step ]; do
    # The file only sets the arguments, so it is closed before the helper can write the next one.
    . "$slot/step"
    "$@"
  done
  [ "$reply" != done ] || finish 0 '' ''
  trap - TERM
  tell free
}
