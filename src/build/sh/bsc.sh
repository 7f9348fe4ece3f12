# This runs twice for every file of a build, so its common paths use only the shell's built-ins.
# The talk with the resident helper is described in src/build/helper.ts.

claim_slot() {
  [ -p "${RESCRIPT_INFIX_HELPER-}/requests" ] || return 1
  tries=0
  set -C
  while [ "$tries" -lt "$RESCRIPT_INFIX_SLOTS" ]; do
    number=$((($$ + tries) % RESCRIPT_INFIX_SLOTS))
    slot=$RESCRIPT_INFIX_HELPER/$number
    printf '%s\0' "$PWD" "$@" 2>/dev/null >"$slot/request" && break
    tries=$((tries + 1))
  done
  set +C
  [ "$tries" -lt "$RESCRIPT_INFIX_SLOTS" ]
}

# Opening a pipe with <> never blocks, and lets the read-only opening after it go through too.
tell() {
  echo "$1 $number" 2>/dev/null 1<>"$RESCRIPT_INFIX_HELPER/requests"
}

ask() {
  reply=
  { tell "$1" && read -r reply <&4; } 2>/dev/null 3<>"$slot/reply" 4<"$slot/reply" 3>&-
}

finish_with() {
  if [ -s "$slot/messages" ]; then cat -- "$slot/messages" >&2; fi
  tell free
  exit "$1"
}

# The compiler takes the last -o, so only the file needs to be taken out of the arguments.
parse_twin() {
  left=$#
  for argument; do
    shift
    left=$((left - 1))
    [ "$left" -eq 0 ] || set -- "$@" "$argument"
  done
  "$real" "$@" -o "$slot/twin.ast" "$slot/${file##*/}" 2>"$slot/messages"
}

file= output= previous= makes_ast= has_absolute_names=
for argument; do
  [ "$previous" != -o ] || output=$argument
  [ "$argument" != -bs-ast ] || makes_ast=1
  [ "$argument" != -absname ] || has_absolute_names=1
  previous=$argument file=$argument
done

case $file in
*.ast | *.iast)
  [ -e "$file.infix" ] || exec "$real" "$@"
  "$real" "$@" 2>"$file.infix"
  status=$?
  [ -s "$file.infix" ] || exit "$status"
  if claim_slot "$file"; then
    ask repair
    [ "$reply" != done ] || finish_with "$status"
    tell free
  fi
  in_node messages "$file" "$status"
  ;;
*.res | *.resi)
  case ${RESCRIPT_INFIX_PLAIN-} in
  *"|$PWD/${file%/*}|"*) [ "$file" -nt "$RESCRIPT_INFIX_HELPER/scanned" ] || exec "$real" "$@" ;;
  esac
  if [ "$makes_ast$has_absolute_names" = 11 ] && [ -n "$output" ] && claim_slot "$file" "$output"; then
    ask prepare
    if [ "$reply" = twin ] && parse_twin "$@" 2>/dev/null; then
      ask finish
      [ "$reply" != done ] || finish_with 0
    fi
    tell free
    [ "$reply" != plain ] || exec "$real" "$@"
  fi
  if has_operators "$file"; then in_node bsc "$real" "$@"; fi
  if [ -e "$output.infix" ]; then rm -f -- "$output.infix"; fi
  ;;
esac
exec "$real" "$@"
