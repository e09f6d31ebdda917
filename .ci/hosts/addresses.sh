# shellcheck shell=bash
# Firewalls, and the many ways in which users address a node.

case_firewall_hides_broadcast_replies() {
  make_input 200kB
  firewall source 7700
  start_listeners
  start_source input --to 10.77.0.255 --timeout 3s
  exits source 1 'firewall.*--port'
}

# Each host opens the one port that the docs name for it. Both hops broadcast.
case_firewalls_with_open_ports() {
  deafen_sink
  make_input 500kB
  firewall source 7701
  firewall relay 7700 7701
  firewall sink 7700
  start_sink
  start_relay --to 10.77.0.255 --port 7701
  await_relay
  start_source input --to 10.77.0.255 --to "$RELAY" --port 7701
  delivered
}

case_second_addresses() { ask_second_addresses; }

case_second_addresses_nio() {
  use_nio
  ask_second_addresses
}

# A stateful firewall admits a reply only from the address that was asked.
ask_second_addresses() {
  deafen_sink
  make_input 500kB
  firewall source
  firewall relay 7700
  on relay ip address add 10.77.0.12/24 dev eth0
  start_sink
  start_relay --to 10.77.0.13
  await_sink
  await_relay
  on sink ip address add 10.77.0.13/24 dev eth0
  start_source input --to 10.77.0.12 --timeout 20s
  delivered
  start relay receive --insecure --out other
  exits relay 2 'already in use'
}

# The default route leads to eth1, and nowhere.
case_limited_broadcast() {
  plug source eth1 source-1 10.78.0.1/24
  on source ip route replace default dev eth1
  make_input 200kB
  start_listeners
  start_source input --to 255.255.255.255 --interface eth0 --timeout 20s
  delivered
}

case_all_hosts_groups() { send_to_all_hosts; }

case_all_hosts_groups_nio() {
  use_nio
  send_to_all_hosts
}

send_to_all_hosts() {
  local host n=0
  deafen_sink
  for host in source relay sink; do
    on $host tee /proc/sys/net/ipv6/conf/eth0/disable_ipv6 <<<0 >/dev/null
    on $host ip address add "fe80::$((++n))/64" dev eth0 nodad
  done
  make_input 200kB
  start_sink
  start_relay --to 224.0.0.1 --interface eth0
  start_source input --to 'ff02::1%eth0' --timeout 20s
  delivered
}

case_link_local_sink_appears_late() {
  deafen_sink
  make_input 200kB
  start_sink --group "$GROUP"
  start_relay --to 'fe80::3%eth0' --listen "$GROUP"
  logs relay 'http://'
  local host n=1
  for host in relay sink; do
    on $host tee /proc/sys/net/ipv6/conf/eth0/disable_ipv6 <<<0 >/dev/null
    on $host ip address add "fe80::$((++n))/64" dev eth0 nodad
  done
  start_source input --to "$GROUP" --timeout 20s
  delivered
}

# firewall HOST [PORT...]: admits these UDP ports, and replies to what the host has sent.
firewall() {
  on "$1" nft -f - <<NFT
table inet firewall {
  chain input {
    type filter hook input priority 0; policy drop;
    iifname lo accept
    ct state established,related accept
    $(for port in "${@:2}"; do echo "udp dport $port accept"; done)
  }
}
NFT
}
