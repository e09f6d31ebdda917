# shellcheck shell=bash
# Transfers in which nothing goes wrong but the loss: 20% to and from the relay, 80% past it.

case_24mb_by_multicast() {
  make_input 24MB
  start_listeners --once
  start_source input --to "$GROUP"
  delivered
  exits sink 0 'received input'
  holds "measured loss" "$(status .measured_loss) |
    [.sr - 0.2, .rd - 0.2, .sd - 0.8] | all(fabs <= 0.03)"
}

# All that the sink sends is feedback, and so is what the relay sends to the source.
case_feedback_share() {
  make_input 8MB
  on relay nft "add table inet tally; add counter inet tally back
    add chain inet tally out { type filter hook output priority 0; }
    add rule inet tally out ip daddr $SOURCE counter name back"
  start_listeners
  start_source input --to "$GROUP"
  delivered
  local back
  back=$(on relay nft -j list counters | jq '.nftables[].counter // empty | .bytes + 14 * .packets')
  holds "feedback" "($(traffic sink tx) + $back) / ($(traffic source tx) + $(traffic relay tx) - $back) <= 0.02"
  holds "the sink's, to the source's bytes alone" "$(traffic sink tx) / $(traffic source tx) <= 0.02"
}

case_broadcast() {
  make_input 1MB
  start_sink
  start_relay --to 10.77.0.255
  await_sink
  await_relay
  start_source input --to 10.77.0.255
  delivered
  relay_took_part
}

case_ipv6_unicast() {
  use_ipv6
  make_input 1MB
  start_sink --listen '[fd77::3]:7701'
  start_relay --to '[fd77::3]:7701'
  await_sink
  await_relay
  start_source input --to fd77::2 --to '[fd77::3]:7701'
  delivered
  relay_took_part
}

case_ipv6_multicast() {
  use_ipv6
  make_input 1MB
  start_sink --group ff02::77
  start_relay --group ff02::77 --to ff02::77 --interface eth0
  await_sink
  await_relay
  start_source input --to ff02::77 --interface eth0
  delivered
  relay_took_part
}

case_no_relay() {
  make_input 500kB
  start_sink --group "$GROUP"
  await_sink
  start_source input --to "$GROUP"
  delivered
}

case_no_overhearing() {
  deafen_sink
  make_input 1MB
  start_listeners
  start_source input --to "$GROUP"
  delivered
}

case_empty_file() {
  make_input 0
  start_listeners
  start_source input --to "$GROUP"
  delivered
}

case_pipe_to_pipe() {
  make_input 2MB
  mkfifo inlet outlet
  cat input >inlet &
  cat outlet >output &
  local reader=$!
  STDOUT=outlet start_sink --group "$GROUP" --out -
  start_relay --group "$GROUP" --to "$SINK"
  STDIN=inlet start_source - --to "$GROUP"
  exits source 0 '^delivered '
  exits sink 0
  wait $reader
  cmp input output
}

case_nio() {
  use_nio
  make_input 2MB
  start_listeners
  logs relay ', nio$'
  start_source input --to "$GROUP"
  delivered
  relay_took_part
}

case_non_ascii_name() {
  local name='größe 数据 🦇.bin'
  export LANG=C LC_ALL=C
  use_plain_java
  make_input 100kB
  cp input "$name"
  start_sink --group "$GROUP" --out 'bücher'
  await_sink
  start_source "$name" --to "$GROUP"
  exits source 0 "^delivered $name"
  cmp input "bücher/$name"
  logs sink received
  has_logged sink "received $name"
}

# Overhearing alone would also deliver the file, but would draw no reports to the relay.
relay_took_part() { holds "bytes that reports told the relay of" "$(status .delivered_bytes) > 0"; }

use_ipv6() {
  local hosts=('' source relay sink) n peer
  for n in 1 2 3; do
    on "${hosts[n]}" ip -4 address flush dev eth0
    on "${hosts[n]}" ip address add "fd77::$n/64" dev eth0 nodad
    for peer in 1 2 3; do
      on "${hosts[n]}" ip neighbour add "fd77::$peer" lladdr "00:00:00:00:00:0$peer" dev eth0
      on "${hosts[n]}" ip neighbour replace "fe80::200:ff:fe00:$peer" lladdr "00:00:00:00:00:0$peer" dev eth0
    done
  done
}
