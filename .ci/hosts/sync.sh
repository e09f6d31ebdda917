# shellcheck shell=bash
# Folders that are kept in sync.

# A sink of an earlier release is named. Any relay carries a sync.
case_sync() {
  make_tree 200kB
  start_listeners
  start_source tree --sync --to "$GROUP"
  if is_old sink; then
    exits source 1 '^batsnet: the sink \(.*\) is too old for --sync'
    folder_holds
    return
  fi
  exits source 0 '^delivered tree: 11 files'
  seq 100000 >tree/parts/log
  STDOUT=result start_source tree --sync --to "$GROUP" --json
  exits source 0
  holds "result" "$(<result) | .files == 1 and .unchanged == 11"
  diff -r tree out/tree
  folder_holds tree
}

# Text is compressed for a sink that can expand it, and for no other.
case_text_is_compressed() {
  seq 300000 >input
  start_listeners
  STDIN=<(cat input) start_source - --name input --to "$GROUP"
  delivered
  is_old sink || holds "bytes sent" "$(traffic source tx) < $(stat -c %s input) * 0.6"
}

# Three stations move what they shoot to a base, while one process after another is killed. ROUNDS (8)
# says how many are, and SEED (1) which and when. The source, on host 1, is one of the stations.
export LINKS_stations_lose_nothing_through_kills=1-2:10,4-2:10,5-2:10,2-3:10
case_stations_lose_nothing_through_kills() {
  local stations=(source east west) nodes round node
  nodes=("${stations[@]}" relay sink)
  export ON_EAST=$ON_4 ON_WEST=$ON_5 ON_SINK=$ON_3
  RANDOM=${SEED:-1}
  mkdir -p "${stations[@]/%//photos}" "${stations[@]/#/originals/}"
  for node in "${nodes[@]}"; do start_in_field "$node"; done
  for ((round = 1; round <= ${ROUNDS:-8}; round++)); do
    for node in "${stations[@]}"; do shoot "$node" "IMG_$round.JPG"; done
    sleep "$((RANDOM % 2)).$((RANDOM % 10))"
    node=${nodes[RANDOM % ${#nodes[@]}]}
    crash "$node"
    nothing_is_lost
    start_in_field "$node"
  done
  for node in "${stations[@]}"; do
    eventually is_empty "$node/photos"
    diff -r "originals/$node" "out/$node/photos"
    signal "$node" TERM
    exits "$node" 0
  done
  [ "$(echo out/*/*)" = "out/east/photos out/source/photos out/west/photos" ] || fail "the base has: $(echo out/*/*)"
  # The base logs each part of each station's sync.
  rm sink*.log*
}

start_in_field() {
  case $1 in
    sink) start_sink --node-name base --by-source ;;
    relay) start relay relay --key ../keys/relay.key --interface eth0 ;;
    *) start "$1" send "$1/photos" --sync --watch --remove-source-files --node-name "$1" --to-node base \
      --interface eth0 --timeout 5s --key ../keys/endpoint.key ;;
  esac
}

# shoot STATION NAME: one picture in ten is too large to share a part with others.
shoot() {
  head -c $((RANDOM % 10 ? RANDOM * 4 : RANDOM * 40)) /dev/urandom >"originals/$1/$2"
  cp "originals/$1/$2" "$1/photos/"
}

# Whatever a station no longer has, the base has. What has been checked is not read again.
declare -A is_safe
nothing_is_lost() {
  local original station name
  for original in originals/*/*; do
    IFS=/ read -r _ station name <<<"$original"
    if [[ -z ${is_safe[$original]:-} && ! -e $station/photos/$name ]]; then
      cmp "$original" "out/$station/photos/$name" || fail "$station has deleted $name too soon"
      is_safe[$original]=1
    fi
  done
}

is_empty() { [ -z "$(ls -A "$1")" ]; }
