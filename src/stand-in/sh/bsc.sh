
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
[ -e "$file" ] || exec "$real" "$@"

if [ -z "$has_source" ]; then
  "$real" "$@" 2>"$file.log"
  status=$?
  [ -s "$file.log" ] || exit "$status"
  said=$(cat -- "$file.log"; echo ":$status")
  review "$@"
fi

consult '' '' "$@"
for argument; do
  case $argument in
  *.res | *.resi) if may_have_operators "$argument"; then in_node bsc "$real" "$@"; fi ;;
  esac
done
{ said=$("$real" "$@" 2>&1 >&3 3>&-; echo ":$?"); } 3>&1
review "$@"
