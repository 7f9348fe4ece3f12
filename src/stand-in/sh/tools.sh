
case ${1-} in
{{guarded_tools}}) in_node tools "$real" "$@" ;;
esac
exec "$real" "$@"
