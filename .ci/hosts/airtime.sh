# shellcheck shell=bash
# What a node sends must follow what it has to say, and its figures must be true.

case_absent_sink_costs_little() {
  echo ok >input
  start_relay --to "$SINK"
  await_relay
  start_source input --to "$BROADCAST" --timeout 10s
  exits source 1 '^batsnet: '
  holds "bytes sent in ten seconds" "$(traffic source tx) + $(traffic relay tx) < 1000000"
}

# After the start, a line of six bytes may cost six full packets, keep-alives included.
case_trickle_costs_little() {
  lose_nothing
  deafen_sink
  start_listeners
  mkfifo inlet
  {
    for _ in {1..6}; do echo 18.2C && sleep 1; done
    traffic source tx >before
    for _ in {1..10}; do echo 18.4C && sleep 1; done
    traffic source tx >after
  } >inlet &
  STDIN=inlet start_source - --to "$GROUP"
  exits source 0
  holds "bytes for each line" "($(<after) - $(<before)) / 10 <= 8000"
}

# The second address has no route.
case_unroutable_copy_costs_nothing() {
  lose_nothing
  deafen_sink
  make_input 1MB
  start_listeners
  STDOUT=result start_source input --to "$RELAY" --to 10.78.0.3 --rate 1mbit --json
  exits source 0
  holds "share of --rate on the air" "$(traffic source tx) * 8 / $(jq .seconds result) / 1e6 > 0.7"
}

case_one_way_sink_says_so() {
  make_input 100kB
  start_listeners
  filter air 'iifname sink drop'
  start_source input --to "$GROUP" --rate 2mbit --timeout 12s
  exits source 1 '^batsnet: '
  logs sink '^WARN '
}

# A relay that is slower than its source, and so drops batches.
case_delivered_bytes_are_counted() {
  make_input 3MB
  start_sink
  start_relay --to "$SINK" --rate 5mbit --policy fixed
  await_sink
  await_relay
  start_source input --to "$BROADCAST"
  delivered
  holds "error of the relay's count" "$(status .delivered_bytes) / 3e6 - 1 | fabs < 0.1"
}

case_slow_link_has_a_speed() {
  lose_nothing
  make_input 200
  start_sink
  await_sink
  start_source input --to "$SINK" --rate 9600bit
  exits source 0 '^delivered .*, [1-9][0-9.]* k?bit/s'
}
