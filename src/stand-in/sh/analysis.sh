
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

# Another file's operator may be worth offering here. $3 and $4 are the line and the column.
cues="{{cues}}${1-}"
if [ -s "$cues" ] && [ $# -ge 5 ]; then
  [ "$1" = completion ] && columns=1-$4 || columns=1-
  { sed -n "$(($3 + 1)){p;q;}" "$argument" | cut -c "$columns" | grep -q -i -E -f "$cues"; } 2>/dev/null &&
    in_node analysis "$real" "$@"
fi

case ${1-} in
# A syntax error may come from a forgotten annotation.
{{about_syntax}})
  [ "$("$real" {{syntax_errors}} "$argument")" = '[]' ] || in_node analysis "$real" "$@"
  ;;
esac
exec "$real" "$@"
