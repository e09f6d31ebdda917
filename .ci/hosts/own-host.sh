# shellcheck shell=bash
# A station that runs a sink beside its source. The node "station" is that sink, and fills ./own.

# start_station OUT [FLAG...]
start_station() {
  ON_STATION=$ON_SOURCE start station receive --key ../keys/endpoint.key --out "$@"
  logs station 'listening on'
}

# reaches_no_sink FLAG...
reaches_no_sink() {
  start_source input --timeout 1s "$@"
  exits source 1 '^batsnet: no answer from a sink'
  [ -z "$(ls -A own)" ] || fail "the station has stored its own transfer"
}

case_own_sink_does_not_confirm() {
  lose_nothing
  on source tee /proc/sys/net/ipv6/conf/eth0/disable_ipv6 <<<0 >/dev/null
  on source ip address add fe80::1/64 dev eth0 nodad
  make_input 100kB
  start_station own
  reaches_no_sink --to "$BROADCAST" --to 224.0.0.1 --to 'ff02::1%eth0' --interface eth0
  start_sink --sink-name base
  await_sink
  start_source input --to "$BROADCAST"
  exits source 0 "^delivered .* confirmed by base at $SINK"
  start_source input --to "$BROADCAST" --to "$SOURCE" --sinks 2
  exits source 0
  cmp input own/input
}

case_own_sink_behind_a_relay() {
  lose_nothing
  make_input 100kB
  start_station own
  start_relay --to "$BROADCAST"
  await_relay
  reaches_no_sink --to "$RELAY"
  logs station 'ignoring what this host broadcasts'
  crash relay
  start_relay --to "$SOURCE"
  start_source input --to "$RELAY"
  exits source 0 "confirmed by .* via $RELAY"
  cmp input own/input
}

case_own_sink_joins_no_tunnel() {
  lose_nothing
  start_station udp://127.0.0.1:5600
  start_tunnel_source
  logs source 'no answer from a sink|has joined'
  never_logged source 'has joined'
  never_logged station 'has started'
}
