# shellcheck shell=bash
# What an operator sees of the network.

# link FILE FROM TO FIELD
link() { jq --arg from "$2" --arg to "$3" "(.network // .).links[] | select(.from == \$from and .to == \$to).$4" "$1"; }

# read_view NODE FILTER: saves the node's status in ./view, and tells whether the filter holds.
read_view() { on "$1" curl -sf 127.0.0.1:7780/status >view && jq -e "$2" view >/dev/null; }

# One relay finds routes and the other is addressed by hand. The sink's name would be markup on a page.
export LINKS_an_idle_network_is_mapped=1-2:0,2-4:30,4-3:0,2-3:60
case_an_idle_network_is_mapped() {
  use_chain
  start_sink --node-name '<b>"base'
  start_found_relay relay
  start relay2 relay --key ../keys/relay.key --node-name relay2 --hop 2 --to "$SINK"
  logs relay2 'relaying from'
  await_sink
  STDOUT=view start source map --key ../keys/relay.key --node-name rover --interface eth0 --json
  exits source 0
  holds "the nodes" "$(jq -c '[.nodes[].name] | sort' view) == [\"<b>\\\"base\", \"relay\", \"relay2\", \"rover\"]"
  holds "the clear link" "$(link view relay2 '<b>"base' loss) < 0.1"
  holds "the weak link" "$(link view relay '<b>"base' loss) > 0.25"
  holds "a rate" "$(link view rover relay rate_bps) > 0"
}

case_each_end_serves_the_view() {
  deafen_sink
  make_input 50MB
  start_sink --node-name base --http 7780
  start_relay --node-name mast --to "$SINK" --rate 1mbit
  await_sink
  await_relay
  start_source input --node-name rover --to "$RELAY" --http 7780
  logs source 'base gets .*limited by the rate of 1 Mbit/s set at mast'
  local node
  for node in source sink; do
    eventually read_view $node '.network.flows[0] | .path == ["rover", "mast", "base"] and .goodput_bps > 0'
    holds "the $node's figure" "$(link view mast base loss) - 0.2 | fabs < 0.15"
    # shellcheck disable=SC2154 # The harness sets it.
    on $node "${batsnet[@]}" status | grep 'rover -> mast -> base'
    on $node curl -sf 127.0.0.1:7780/metrics | grep '^batsnet_flow_delivered_bytes_total{.*sink="base"'
  done
}
