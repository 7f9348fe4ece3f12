
# The language server asks this of each file that it opens, and names the runtime itself.
if [ "${1-}" = {{arguments_command}} ] && [ -n "${{{runtime}}-}" ]; then exec "$real" "$@"; fi
in_node rescript "$real" "$@"
