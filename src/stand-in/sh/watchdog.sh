# Pings the helper in folder $1 while its process $2 lives. A shell cannot give a read a time limit,
# so when the helper stops answering, this tells the waiting stand-ins to go on alone.
folder=$1
while sleep 1 && kill -0 "$2" && [ -d "$folder" ]; do
  if [ ! -e "$folder/pinged" ]; then
    true >"$folder/pinged"
    echo ping 1<>"$folder/requests"
    continue
  fi
  true >"$folder/silent"
  for request in "$folder"/*.request; do
    [ ! -e "$request" ] || echo alone 1<>"${request%.*}.reply"
  done
done
