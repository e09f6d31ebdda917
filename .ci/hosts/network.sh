# shellcheck shell=bash
# Interfaces, addresses and links that change or fail under a transfer, which must still complete.

case_interface_appears_late() {
  local host
  deafen_sink
  for host in source relay sink; do on $host ip link set eth0 down name unplugged; done
  make_input 1MB
  start_sink --group "$GROUP" --interface eth0
  start_relay --group "$GROUP" --to "$SINK" --interface eth0
  start_source input --to "$GROUP" --interface eth0 --timeout 120s
  for host in source relay sink; do logs $host 'eth0'; done
  for host in source relay sink; do on $host ip link set unplugged name eth0 up; done
  delivered
}

case_interfaces_flap() {
  local host
  deafen_sink
  make_input 3MB
  start_listeners
  start_source input --to "$GROUP" --interface eth0
  for host in source relay sink; do
    receives sink 300000
    on $host ip link set eth0 down
    sleep 1.5 # Long enough for the node to look at its interfaces.
    on $host ip link set eth0 up
  done
  delivered
}

# As when a USB radio is pulled and put back: the name returns with another index.
case_interface_is_replaced() { replace_interface; }

case_interface_is_replaced_nio() {
  use_nio
  replace_interface
}

replace_interface() {
  # Stands for the twentieth time: a socket that kept its dead memberships could join no more.
  on relay tee /proc/sys/net/ipv4/igmp_max_memberships <<<1 >/dev/null
  deafen_sink
  make_input 2MB
  start_sink --group "$GROUP"
  start_relay --group "$GROUP" --to "$GROUP" --interface eth0
  start_source input --to "$GROUP" --timeout 120s
  receives sink 500000
  on relay ip link del eth0
  logs relay 'waiting for eth0'
  plug relay eth0 "$RELAY_PORT" 10.77.0.12/24 address 00:00:00:00:00:02
  on air ip link set "$RELAY_PORT" master br0
  delivered
  never_logged relay 'in use'
}

case_addresses_change() {
  deafen_sink
  make_input 4MB
  start_sink --group 239.77.0.2
  start_relay --group "$GROUP" --to 239.77.0.2 --interface eth0
  await_sink
  await_relay
  start_source input --to "$GROUP" --interface eth0
  local host n=10
  for host in source relay sink; do
    receives sink 400000
    on $host ip -4 address flush dev eth0
    on $host ip address add "10.77.0.$((++n))/24" dev eth0
  done
  delivered
}

# The relay knows the sink by name, and the name follows it to a new address.
case_name_moves() {
  deafen_sink
  make_input 2MB
  echo "$SINK depot" >names
  start_sink
  JAVA_OPTS+=" -Djdk.net.hosts.file=names" start_relay --to depot
  start_source input --to "$RELAY" --timeout 120s
  receives sink 500000
  on sink ip -4 address flush dev eth0
  on sink ip address add 10.77.0.13/24 dev eth0
  echo "10.77.0.13 depot" >names
  delivered
}

# The routing table sends multicast to eth1, which leads nowhere.
case_two_interfaces() {
  local host n=0
  for host in source relay sink; do
    plug $host eth1 "$host-1" "10.78.0.$((++n))/24"
    on $host ip route replace 224.0.0.0/4 dev eth1
    filter $host 'oifname eth1 meta l4proto udp counter'
  done
  make_input 1MB
  start_sink --group "$GROUP" --interface eth0
  start_relay --group "$GROUP" --to "$GROUP" --interface eth0
  await_sink
  await_relay
  start_source input --to "$GROUP" --interface eth0
  delivered
  relay_took_part
  for host in source relay sink; do
    holds "the $host's packets on eth1" "$(counted $host) == 0"
    never_logged $host 'on eth1'
  done
}

case_blackouts() {
  make_input 6MB
  start_listeners
  start_source input --to "$GROUP"
  local toward_sink='oifname sink drop' toward_source='oifname source drop' rule
  for rule in "$toward_source" "$toward_sink" drop; do
    receives sink 400000
    filter air "$rule"
    sleep 3 # The length of the fault.
    unfilter air
  done
  delivered
}

# A packet that the host's own firewall drops fails its write with EPERM.
case_send_errors() { refuse_writes; }

case_send_errors_nio() {
  use_nio
  refuse_writes
}

refuse_writes() {
  local host
  deafen_sink
  make_input 3MB
  start_listeners
  start_source input --to "$GROUP"
  for host in source relay sink; do
    receives sink 300000
    filter $host 'meta l4proto udp drop'
    logs $host 'operation not permitted'
    unfilter $host
  done
  delivered
}

case_no_route() {
  deafen_sink
  on source ip route del 10.77.0.0/24
  on relay ip route add unreachable "$SINK"
  make_input 1MB
  start_sink
  start_relay --to "$SINK"
  start_source input --to "$RELAY" --timeout 120s
  logs source 'network is unreachable'
  on source ip route add 10.77.0.0/24 dev eth0
  logs relay 'no route to host'
  on relay ip route del unreachable "$SINK"
  delivered
}

case_slow_link_at_source() {
  make_input 1MB
  outrun_link source sr
}

case_slow_link_at_relay() {
  make_input 3MB
  outrun_link relay rd
}

# Each copy has a socket of its own, and neither may lose packets while the other sends.
case_slow_link_with_copies() {
  make_input 600kB
  link_rate source 1mbit
  start_listeners
  start_source input --to "$RELAY" --to "$SINK"
  delivered
  never_logged source 'dropped'
  queue_held source
}

# The kernel holds what is sent to a neighbour that does not answer. That must stop no other packet.
case_dead_neighbours() {
  on sink ip neighbour del "$SOURCE" dev eth0
  filter air 'iifname sink oifname source drop'
  make_input 2MB
  start_listeners
  start_source input --to 10.77.0.9 --to "$GROUP"
  delivered
  logs source 'for 10.77.0.9'
  never_logged sink 'dropped'
}

# outrun_link HOST LINK: a node that overfilled its queue would take that for loss, and send more.
outrun_link() {
  link_rate "$1" 1mbit
  start_listeners
  start_source input --to "$GROUP"
  delivered
  holds "measured loss" "$(status ".measured_loss.$2") < 0.28"
  queue_held "$1"
  holds "bytes sent for each of the file" "$(traffic "$1" tx) / $(stat -c %s input) < 1.7"
}

queue_held() {
  holds "packets that its queue dropped" "$(on "$1" tc -s -j qdisc show dev eth0 | jq '.[0].drops') < 50"
}

# plug HOST INTERFACE PORT ADDRESS [OPTION...]: a new interface, whose far end is in the air.
plug() {
  on air ip link add "$3" up type veth peer name "$2" "${@:5}" netns "$(on "$1" ip netns identify)"
  on "$1" ethtool -K "$2" tso off gso off tx-udp-segmentation off >/dev/null
  on "$1" ip address add "$4" dev "$2"
  on "$1" ip link set "$2" up
}
