# shellcheck shell=bash
# Nodes that start late, die, freeze, or are told to stop.

# Downstream first is the order of most other cases.
case_source_starts_first() {
  deafen_sink
  make_input 1MB
  start_source input --to "$GROUP" --timeout 120s
  receives relay 50000
  start_relay --group "$GROUP" --to "$SINK"
  receives sink 50000
  start_sink
  delivered
}

case_relay_starts_last() {
  deafen_sink
  make_input 1MB
  start_source input --to "$RELAY" --timeout 120s
  start_sink
  await_sink
  receives relay 50000
  start_relay --to "$SINK"
  delivered
}

case_relay_restarts() {
  deafen_sink
  begin_transfer 6MB --timeout 120s
  crash relay
  start_relay --group "$GROUP" --to "$SINK"
  delivered
  holds "packets through the new relay" "$(status .packets_sent) > 0"
}

case_relay_never_returns() {
  make_input 1500kB
  start_listeners
  start_source input --to "$GROUP"
  receives sink 500000
  crash relay
  delivered
}

case_sink_restarts() {
  begin_transfer 6MB --timeout 120s
  crash sink
  has_partial_file
  start_sink --group "$GROUP"
  delivered
  logs source 'the sink was restarted'
  logs sink 'resuming input after'
}

# Each node is capped at 5 Mbit/s, or 490 packets a second, on a link with no limit of its own.
case_thaw_without_a_burst() {
  on source tc qdisc del dev eth0 root
  on relay tc qdisc del dev eth0 root
  local too_fast='udp length > 1000 limit rate over 550/second burst 150 packets counter'
  filter air "iifname source oifname relay $too_fast" "iifname relay oifname sink $too_fast"
  make_input 3MB
  start_sink --group "$GROUP"
  start_relay --group "$GROUP" --to "$SINK" --rate 5mbit
  await_sink
  await_relay
  start_source input --to "$GROUP" --rate 5mbit
  for node in source relay sink; do
    receives sink 200000
    freeze $node
    sleep 2 # The length of the fault, not a wait for anything.
    signal $node CONT
  done
  delivered
  holds "packets in bursts" "$(counted air) == 0"
}

case_sigterm() { stop_each_node TERM; }
case_sigint() { stop_each_node INT; }

# systemd starts a service again only if its status is not 0.
case_sighup() {
  start_listeners
  signal relay HUP
  exits relay 129 'stopped'
  signal sink HUP
  exits sink 129
}

stop_each_node() {
  begin_transfer 24MB
  signal source "$1"
  exits source 1 '^batsnet: interrupted'
  logs sink 'gave up input'
  holds_only_partial_data
  start_source input --to "$GROUP"
  logs sink 'resuming input'
  signal relay "$1"
  exits relay 0 'stopped'
  signal sink "$1"
  exits sink 0 'gave up input.*this sink is stopping'
  holds_only_partial_data
}

case_socket_overflow() { overflow_relay; }

case_socket_overflow_nio() {
  use_nio
  overflow_relay
}

# A frozen relay's socket fills up. What it loses so is not the link's doing.
overflow_relay() {
  local host
  for host in source relay; do link_rate $host 30mbit; done
  make_input 40MB
  start_listeners
  start_source input --to "$GROUP" --rate 20mbit
  receives relay 2000000
  freeze relay
  eventually has_overflowed relay 1500
  signal relay CONT
  logs relay 'sysctl -w net.core.rmem_max'
  receives sink 1000000
  holds "status" "$(status '{dropped, measured_loss}') |
    .dropped.socket_overflow >= 1500 and .measured_loss.sr < 0.26"
}

has_overflowed() {
  (($(on "$1" nstat -asz UdpRcvbufErrors | awk '/^Udp/ { print $2 }') >= $2))
}

case_testbed_stays_on_loopback() {
  filter source 'oifname != lo meta l4proto { udp, tcp } counter'
  start source testbed --size 2MB --rate 5mbit --http 7780
  until has_ended source; do
    on source ss -Hantuw >>sockets
    sleep 0.1
  done
  exits source 0
  holds "UDP sockets seen" "$(awk '/^udp/ { print $5 }' sockets | sort -u | wc -l) >= 3"
  if awk '{ print $5 }' sockets | grep -vE '^(127\.0\.0\.1|\[::1\]|\[::ffff:127\.0\.0\.1\]):'; then
    fail "those sockets are not on loopback"
  fi
  holds "packets off loopback" "$(counted source) == 0"
}
