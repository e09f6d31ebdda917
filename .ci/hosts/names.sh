# shellcheck shell=bash
# Sinks that are chosen by name. A second sink takes the relay's host, and so its log and its part
# in OLD_NODES.

start_second_sink() {
  local name=(--sink-name "$1")
  if runs_first_release relay; then name=(); fi
  start relay receive --key ../keys/endpoint.key --out "${2:-second}" "${name[@]}"
  logs relay 'listening on'
}

case_only_the_named_sink_stores() {
  lose_nothing
  make_input 2MB
  STDOUT=result start_sink --sink-name base --json
  start_second_sink depot
  await_sink
  start_source input --to "$BROADCAST" --to-node base --node-name rover
  delivered
  is_old sink || holds "the source" "$(jq .source result) == \"rover\""

  start_source input --to "$BROADCAST" --to-node bsae --timeout 3s
  exits source 1 "no answer from a sink named 'bsae'.* base at $SINK.*did you mean 'base'"
  has_logged source "(depot|release 0.1.0) at $RELAY"
  [ -z "$(ls -A second)" ] || fail "the other sink has left something behind"
  never_logged relay 'WARN|ERROR|warning|gave up|has begun'
}

case_namesakes_draw_a_warning() {
  lose_nothing
  make_input 1MB
  start_sink --node-name raspberrypi
  start_second_sink raspberrypi
  await_sink
  start_source input --to "$BROADCAST" --to-node raspberrypi --sinks 2
  exits source 0
  has_logged source "several sinks are named 'raspberrypi'"
}

case_only_the_named_sink_joins_a_tunnel() {
  lose_nothing
  start_second_sink depot udp://127.0.0.1:5600
  start source send udp://:5000 --key ../keys/endpoint.key --to "$BROADCAST" --deadline 2s \
    --to-node base --node-name rover
  logs source "datagrams are dropped: no answer from a sink named 'base'.*(depot|release 0.2.0)"
  start_tunnel_sink --node-name base
  logs source 'the sink \(base\) has joined'
  logs sink 'from rover has started'
  on sink socat UDP4-LISTEN:5600 PIPE &
  eventually is_bound sink 5600
  eventually echoes hello
  never_logged relay 'WARN|ERROR|warning|has started'
}
