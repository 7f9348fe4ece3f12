
# The language server asks this of each file that it opens, and names the compiler itself.
if [ "${1-}" = compiler-args ] && [ -n "${RESCRIPT_RUNTIME-}" ]; then exec "$real" "$@"; fi
in_node rescript "$real" "$@"
