
# Runs the compiler, and has those of its messages reviewed that could need it.
run_reviewed() {
  { said=$("$real" "$@" 2>&1 >&3 3>&-; echo ":$?"); } 3>&1
  status=${said##*:}
  said=${said%:*}
  [ -n "$said" ] || exit "$status"
  case $said in
  *'Syntax error!'* | *'rescript-tools migrate'*) ;;
  *) [ -e "$file.infix" ] || { printf %s "$said" >&2; exit "$status"; } ;;
  esac
  consult "$status" "$said" "$@"
  printf %s "$said" | in_node review "$real" "$status" "$@"
  exit
}

file= previous= has_source=
for argument; do
  case $previous:$argument in
  -o:*) ;;
  -e:*infix*) in_node bsc "$real" "$@" ;;
  *.ast | *.iast) file=$argument ;;
  *.res | *.resi) file=$argument has_source=1 ;;
  esac
  previous=$argument
done

[ -n "$file" ] || exec "$real" "$@"
[ -n "$has_source" ] || run_reviewed "$@"
consult '' '' "$@"
[ "$reply" != plain ] || exec "$real" "$@"
[ "$reply" != reviewed ] || run_reviewed "$@"
for argument; do
  case $argument in
  *.res | *.resi) if may_have_operators "$argument"; then in_node bsc "$real" "$@"; fi ;;
  esac
done
run_reviewed "$@"
