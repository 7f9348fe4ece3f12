# The lines above set $real (the program this one stands in for) and $entry (our JavaScript).

has_operators() {
  grep -q -F -e '@@infix' -- "$@" 2>/dev/null
}

# An editor may have no Node on its PATH, so the build leaves a link to its own beside this file.
in_node() {
  node=${0%/*}/node
  [ -x "$node" ] || node=node
  exec "$node" "$entry" "$@"
}

# With the package uninstalled, the editor should go on working.
[ -f "$entry" ] || exec "$real" "$@"
