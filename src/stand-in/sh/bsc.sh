
# Prints the compiler's messages, or first hands them to our code if they may concern operators.
# $said holds the messages, a colon and the exit status.
review() {
  status=${said##*:}
  said=${said%:*}
  # On ReScript 11, our code may also have to hide the symbols in the typed tree.
  [ -z "$lacks_analysis" ] || [ -e "{{sign_in_build}}" ] || is_our_ast=${is_our_ast:+always}
  case $is_our_ast:$said in
  always:* | yes:?* | {{reviewed_messages}}) ;;
  *) printf %s "$said" >&2; exit "$status" ;;
  esac
  consult "$status" "$said" "$@"
  printf %s "$said" | in_node review "$real" "$status" "$@"
  exit
}

# The helper found the file to be plain. Run the compiler, and review only what it prints.
reviewed() {
  { "$real" "$@" 2>"$slot.err"; } 2>/dev/null
  status=$?
  if [ -s "$slot.err" ] && said=$(cat -- "$slot.err" && echo ":$status"); then
    release
    review "$@"
  fi
  # A failure with no message may mean a full disk, so return, and the compiler is run again.
  [ "$status" != 0 ] || finish 0 '' ''
}

in_node_if_annotated() {
  for argument; do
    case $argument in
    {{sources}}) if may_have_operators "$argument"; then in_node bsc "$real" "$@"; fi ;;
    esac
    # With `-e`, an argument is itself the program.
    case $argument in
    {{annotated_text}}) in_node bsc "$real" "$@" ;;
    esac
  done
}

reads_source= is_our_ast= writes_ast=
for argument; do
  case $argument in
  -bs-ast) writes_ast=yes ;;
  {{sources}} | {{annotated_text}}) reads_source=yes ;;
  *) [ ! -e "$argument{{ast_copy}}" ] || is_our_ast=yes ;;
  esac
done
# Half of a build's requests compile an AST. After `enable`, only an AST that we wrote needs a review.
[ -n "$reads_source$is_our_ast" ] || [ -z "$is_enabled" ] || exec "$real" "$@"

if [ -n "$reads_source" ]; then
  consult '' '' "$@"
  in_node_if_annotated "$@"
fi
{ said=$("$real" "$@" 2>&1 >&3 3>&-; echo ":$?"); } 3>&1
# The file may have been saved with operators just before the compiler read it.
[ -z "$writes_ast" ] || in_node_if_annotated "$@"
review "$@"
