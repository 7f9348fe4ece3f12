
# This copy is for the language server on ReScript 11. It outlasts this package, as it is in `lib`.
[ -f "$here/{{entry}}" ] || exec "$real" "$@"
if [ "$program $*" = 'bsc -v' ] && [ -f "$analysis" ]; then
  echo '{{version_for_server}}'
  exit
fi
if [ "$program" = analysis ]; then
  export {{version_variable}}="$version"
  [ -e "{{sign}}" ] || [ ! -d "{{editor_folder}}" ] || in_node analysis "$real" "$@"
fi
