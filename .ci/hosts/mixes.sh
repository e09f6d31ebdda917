# shellcheck shell=bash
# Nodes that are given no rate, alone and in a chain. .ci/release runs these with old nodes among them.

# The second relay is host 4, so that the sink keeps its address.
CHAIN=1-2:20,2-4:20,3-4:20,1-4:80,2-3:80
export LINKS_chain_carries_a_file=$CHAIN LINKS_chain_carries_a_tunnel=$CHAIN

# start_hop NODE HOP
start_hop() {
  start "$1" relay --key ../keys/relay.key --hop "$2" --to "$BROADCAST" --http 7780
  logs "$1" 'http://'
}

use_chain() { export ON_SINK=$ON_3 ON_RELAY2=$ON_4; }
send_with_no_rate() { start source send "$1" --key ../keys/endpoint.key --to "$BROADCAST"; }

case_folder_with_no_rate() {
  make_tree 2MB
  start_sink
  start_hop relay 1
  await_sink
  send_with_no_rate tree
  exits source 0
  tree_delivered
  worked_together relay
}

case_chain_carries_a_file() {
  use_chain
  make_input 2MB
  start_sink
  start_hop relay 1
  start_hop relay2 2
  await_sink
  send_with_no_rate input
  delivered
  worked_together relay relay2
}

case_tunnel_echoes() { echo_through relay; }

case_chain_carries_a_tunnel() {
  use_chain
  echo_through relay relay2
}

# echo_through RELAY...: ten bursts go out and come back, each small enough for any socket's buffer.
echo_through() {
  local hop burst
  start_tunnel_sink
  for ((hop = 1; hop <= $#; hop++)); do start_hop "${!hop}" $hop; done
  await_sink
  DEADLINE=10s start_tunnel_source
  logs source 'has joined the tunnel'
  mkfifo says
  exec 3<>says
  on sink socat UDP4-LISTEN:5600 PIPE &
  eventually is_bound sink 5600
  on source socat -b 8192 - UDP4:127.0.0.1:5000 <&3 >echoed &
  for ((burst = 0; burst < 10; burst++)); do
    head -c 40kB /dev/urandom | tee -a input >says
    eventually cmp -s input echoed
  done
  worked_together "$@"
}

# has_delivered RELAY: a tunnel's count is the sink's, which the relay takes a few seconds to ask for.
has_delivered() { on "$1" curl -s --noproxy '*' http://127.0.0.1:7780/status | jq -e '.delivered_bytes > 0' >/dev/null; }

# worked_together RELAY...: each had reports from the next hop, no node found fault with another's
# packets, and the source did not flood its link.
worked_together() {
  local node
  for node; do eventually has_delivered "$node"; done
  for node in source "$@" sink; do
    never_logged "$node" 'breaks the wire format|contradicts earlier|another protocol|runs release'
  done
  holds "the source's bytes for each of the input" "$(traffic source tx) / $(stat -c %s input) < 4"
}
