# shellcheck shell=bash
# Nodes that are given only names and interfaces.

start_found_relay() {
  start "$1" relay --key ../keys/relay.key --interface eth0 --node-name "$1" "${@:2}"
  logs "$1" 'relaying from'
}

send_to_base() {
  STDOUT=result start source send input --key ../keys/endpoint.key --to-node base --interface eth0 --json
  exits source 0
  cmp input out/input
}

# The second relay of the chain is started first, and the sink's link is the narrowest.
export LINKS_a_route_is_found=1-2:10,2-4:10,4-3:10
case_a_route_is_found() {
  use_chain
  on sink ip link set eth0 mtu 1000
  make_input 1MB
  start_sink --node-name base
  start_found_relay relay2
  start_found_relay relay
  await_sink
  send_to_base
  holds "the path" "$(jq -c .path result) == [\"relay\", \"relay2\"]"

  start source send input --key ../keys/endpoint.key --to-node bsae --interface eth0 --timeout 8s
  exits source 1 "named 'bsae' .*found relay relay, relay relay2, sink base"
}

# The hosts have no IPv4, and the sink is on a cable to the relay's second interface.
export LINKS_a_route_crosses_two_radios_by_ipv6=1-2:10,2-3:100
case_a_route_crosses_two_radios_by_ipv6() {
  local host
  for host in source relay; do on "$host" ip -4 address flush dev eth0; done
  on sink ip link set eth0 down
  make_input 1MB
  start_sink --node-name base
  await_sink
  on relay ip link add eth1 type veth peer name eth1 netns "$(pid_of sink)"
  for host in relay sink; do on "$host" ip link set eth1 up; done
  start_found_relay relay --interface eth1
  send_to_base
  holds "the path" "$(jq -c .path result) == [\"relay\"]"
}
