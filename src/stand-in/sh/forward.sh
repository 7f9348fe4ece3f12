# Forwards to the stand-in of the same name, and first recreates it if an install deleted it. Builds
# record this path, which every install restores, and the editor runs the programs beside it.
stand_in=${0%%/node_modules/*}/node_modules/.rescript-infix/default/${0##*/}
if [ ! -f "$stand_in" ]; then
  for node in node bun; do
    command -v "$node" >/dev/null && break
  done
  "$node" "${0%/*}/../stand-in.cjs" restore "${0%%/node_modules/*}" </dev/null || exit
fi
. "$stand_in"
