
# Takes the compiler's messages in $said, followed by a colon and its exit status.
review() {
  status=${said##*:}
  said=${said%:*}
  case $said in
  *'Syntax error!'* | *'rescript-tools migrate'*) ;;
  *) [ -e "$file.infix" ] || { printf %s "$said" >&2; exit "$status"; } ;;
  esac
  consult "$status" "$said" "$@"
  printf %s "$said" | in_node review "$real" "$status" "$@"
  exit
}

# See src/stand-in/plain-files.ts.
is_noted_as_plain() {
  [ "$sources" = 1 ] && [ -n "${RESCRIPT_INFIX_HELPER-}" ] &&
    [ "$file" -ef "$RESCRIPT_INFIX_HELPER/${file##*/}" ] &&
    [ "$file" -ot "$RESCRIPT_INFIX_HELPER/scanned" ]
}

file= previous= sources=0
for argument; do
  case $previous:$argument in
  -o:*) ;;
  -e:*infix*) in_node bsc "$real" "$@" ;;
  *.ast | *.iast) file=$argument ;;
  *.res | *.resi) file=$argument sources=$((sources + 1)) ;;
  esac
  previous=$argument
done
[ -e "$file" ] || exec "$real" "$@"

if [ "$sources" = 0 ]; then
  "$real" "$@" 2>"$file.log"
  status=$?
  [ -s "$file.log" ] || exit "$status"
  said=$(cat -- "$file.log"; echo ":$status")
  review "$@"
fi

if ! is_noted_as_plain; then
  consult '' '' "$@"
  for argument; do
    case $argument in
    *.res | *.resi) if may_have_operators "$argument"; then in_node bsc "$real" "$@"; fi ;;
    esac
  done
fi
{ said=$("$real" "$@" 2>&1 >&3 3>&-; echo ":$?"); } 3>&1
review "$@"
