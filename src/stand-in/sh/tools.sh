
case ${1-} in
reanalyze*) exec "$real" "$@" ;;
esac
in_node tools "$real" "$@"
