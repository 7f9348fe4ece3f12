
consult '' '' "$@"

case ${1-} in
{{across_files}}) in_node analysis "$real" "$@" ;;
esac

for argument; do
  case $argument in
  {{sources}})
    if may_have_operators "$argument" || may_have_operators "{{unsaved}}/${argument##*/}"; then
      in_node analysis "$real" "$@"
    fi
    ;;
  esac
done

case ${1-} in
# A syntax error may come from a forgotten annotation.
{{about_syntax}})
  [ "$("$real" {{syntax_errors}} "$argument")" = '[]' ] || in_node analysis "$real" "$@"
  ;;
esac
exec "$real" "$@"
