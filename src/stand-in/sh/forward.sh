# A build records its compiler's path, and the editor runs the programs that it finds there. This
# path comes back with every install of the package, and makes the stand-ins again if they are gone.
stand_in=${0%%/node_modules/*}/node_modules/.rescript-infix/default/${0##*/}
if [ ! -f "$stand_in" ]; then
  for node in node bun; do
    command -v "$node" >/dev/null && break
  done
  "$node" "${0%/*}/../stand-in.cjs" restore "${0%%/node_modules/*}" </dev/null || exit
fi
. "$stand_in"
