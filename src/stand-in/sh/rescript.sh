
# The language server runs this command for each file that it opens, so it must not start Node.
if [ "${1-}" = {{arguments_command}} ] && [ -n "${{{runtime}}-}" ]; then exec "$real" "$@"; fi
in_node rescript "$real" "$@"
