# install/scripts.ts sets $program, $real (the program that this replaces), $here, $pointer and
# other settings above, and fills in the names in double braces. A build runs this twice for each
# file, so the common paths use only the shell's built-ins.

# Without a helper, this test avoids starting Node for most files. If grep fails, it answers yes.
may_have_operators() {
  [ -e "$1" ] || return 1
  grep -q -E {{grep_options}} -- "$1" 2>/dev/null
  [ $? != 1 ]
}

# Runs our code in Node. An editor's PATH may lack it, so $here/node links to Node or the editor.
in_node() {
  node=$here/node
  [ -x "$node" ] || node=node
  ELECTRON_RUN_AS_NODE=1 exec "$node" "$here/{{entry}}" "$@"
}

# The rest talks to the helper. Its side is src/stand-in/transport/posix-pipes.ts.
claim_slot() {
  helper=${RESCRIPT_INFIX_HELPER-}
  [ -n "${RESCRIPT_INFIX_HELPER+set}" ] || read -r helper <"$pointer"
  [ -O "$helper" ] && [ ! -h "$helper" ] && [ ! -e "$helper/silent" ] || return 1
  number=0
  while [ -e "$helper/starting" ]; do
    [ $((number += 1)) -lt 400 ] && sleep 0.005 && continue
    true >"$helper/silent"
    return 1
  done
  number=0
  set -C
  while [ -p "$helper/$number.reply" ]; do
    printf '%s\0' $$ "$program" "$real" "$PWD" "${{{checks_unsaved}}-}" "$@" \
      >"$helper/$number.request" && break
    number=$((number + 1))
  done
  set +C
  slot=$helper/$number
  # Opening the pipe with <> never blocks, and keeps the read-only open from blocking too. The
  # braces matter: in one list of redirections, bash would keep a writable copy, so a read would
  # never see end of file.
  [ -p "$slot.reply" ] && { exec 4<"$slot.reply"; } 3<>"$slot.reply"
} 2>/dev/null

tell() {
  [ -p "$helper/requests" ] && echo "$1 $number ${2-}" 1<>"$helper/requests"
} 2>/dev/null

ask() {
  reply=
  tell "$@" && read -r reply <&4
}

release() {
  trap - TERM
  tell free
  exec 4<&-
}

# The helper's orders name the next three functions.
run() {
  { "$real" "$@" >"$slot.out" 2>"$slot.err"; } 2>/dev/null
  ask ran $?
}

pass() {
  "$real" "$@"
  finish $? '' ''
}

finish() {
  release
  printf %s "$2"
  printf %s "$3" >&2
  exit "$1"
}

# Hands the request to the helper, and returns only if that does not answer it. It takes the status and
# the messages to review, or two empty strings, and then the request's arguments.
consult() {
  claim_slot "$@" || return
  shift 2
  # The editor kills a check of unsaved text at the next keystroke, so free the slot then too.
  trap 'finish 143 "" ""' TERM
  ask call
  [ "$reply" != reviewed ] || reviewed "$@"
  while [ "$reply" = step ] && [ -s "$slot.step" ]; do
    # The order's file only sets "$@", so that it is closed before the helper can write the next order.
    . "$slot.step"
    "$@"
  done
  release
  [ "$reply" != plain ] || exec "$real" "$@"
}
