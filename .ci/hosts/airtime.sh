# shellcheck shell=bash
# What a node sends must follow what it has to say, and its figures must be true.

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

case_slow_link_has_a_speed() {
  lose_nothing
  make_input 200
  start_sink
  await_sink
  start_source input --to "$SINK" --rate 9600bit
  exits source 0 '^delivered .*, [1-9][0-9.]* k?bit/s'
}
