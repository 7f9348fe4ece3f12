
consult '' '' "$@"
is_signed=
for argument; do
  [ ! -e "$argument{{signature}}" ] || is_signed=yes
  [ "$reply" != watched ] || continue
  case $argument in
  {{sources}}) if may_have_operators "$argument"; then in_node bsc "$real" "$@"; fi ;;
  esac
  # It may be the program itself.
  case $argument in
  {{marked_text}}) in_node bsc "$real" "$@" ;;
  esac
done

# The status comes last, which keeps the line ends before it.
{ said=$("$real" "$@" 2>&1 >&3 3>&-; echo ":$?"); } 3>&1
status=${said##*:}
said=${said%:*}
case $is_signed:$said in
yes:?* | {{reviewed_messages}})
  consult "$status" "$said" "$@"
  printf %s "$said" | in_node review "$real" "$status" "$@"
  exit
  ;;
esac
printf %s "$said" >&2
exit "$status"
