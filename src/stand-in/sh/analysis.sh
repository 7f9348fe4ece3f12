
consult '' '' "$@"

case ${1-} in
# These reach into other files, which may have operators even if this one has none.
references | rename) in_node analysis "$real" "$@" ;;
esac

for argument; do
  case $argument in
  *.res | *.resi)
    # The language server keeps unsaved text there, and runs this program in the project's folder.
    unsaved=lib/bs/___incremental/${argument##*/}
    if may_have_operators "$argument" "$unsaved"; then in_node analysis "$real" "$@"; fi
    ;;
  esac
done

case ${1-} in
# A syntax error may come from a forgotten annotation.
codeAction | diagnosticSyntax)
  [ "$("$real" diagnosticSyntax "$argument")" = '[]' ] || in_node analysis "$real" "$@"
  ;;
esac
exec "$real" "$@"
