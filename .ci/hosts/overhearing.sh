# shellcheck shell=bash
# Nodes that overhear unicast through a monitor interface, on the 802.11n channel.

# The monitor is first absent, then down. The file is addressed to a host that runs nothing.
export MEDIUM_a_monitor_comes_and_goes=wifin LINKS_a_monitor_comes_and_goes=1-2:14,2-3:25,1-3:25
case_a_monitor_comes_and_goes() {
  make_input 300kB
  on sink ip link set mon0 name spare
  start_sink --overhear mon0
  logs sink 'waiting for mon0 to appear; batsnet-radio adds'
  on sink ip link set spare name mon0
  logs sink 'waiting for mon0 to be up: sudo ip link set mon0 up'
  on sink ip link set mon0 up
  logs sink 'overhearing on mon0'

  on source "${batsnet[@]}" send input --key ../other-keys/endpoint.key --to "$RELAY" --timeout 2s 2>/dev/null && fail "a stranger delivered"
  never_logged sink "dropped|$SOURCE"
  start_source input --to "$RELAY"
  delivered

  on sink ip link delete mon0
  eventually has_logged_twice sink 'waiting for mon0 to appear'
  rm out/input
  start_source input --to "$SINK"
  delivered
}

has_logged_twice() { (($(grep -cE -- "$2" "$1.log") >= 2)); }

# The source sends to the address of a fourth host, so the relay too has nothing but what it overhears.
export MEDIUM_a_tunnel_is_overheard=wifin LINKS_a_tunnel_is_overheard=1-4:14,1-2:25,2-4:14,2-3:25
case_a_tunnel_is_overheard() {
  use_chain
  on relay ip link set mon0 up
  on sink ip link set mon0 up
  on sink socat -u UDP4-RECV:5600 CREATE:arrived &
  start sink receive --key ../keys/endpoint.key --out udp://127.0.0.1:5600 --overhear mon0
  start_relay --to 10.77.0.4 --overhear mon0
  logs sink 'overhearing on mon0'
  await_relay
  start_source udp://:5000 --to 10.77.0.4
  eventually a_datagram_crosses
}

a_datagram_crosses() {
  on source socat -u - UDP4-SENDTO:127.0.0.1:5000 <<<hello
  grep -qs hello arrived
}

case_overhearing_names_its_cures() {
  start_sink --overhear eth0
  exits sink 2 'eth0 is no monitor interface.*iw dev wlan0 interface add mon0 type monitor'
  batsnet=(setpriv --bounding-set -net_raw "${batsnet[@]}")
  start_relay --to "$SINK" --overhear mon0
  exits relay 2 'needs a packet socket, and so the capability CAP_NET_RAW; run as root'
}
