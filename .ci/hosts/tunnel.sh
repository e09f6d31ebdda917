# shellcheck shell=bash
# Real programs through a tunnel. The deadline is long, so that a busy machine makes nothing late.

start_tunnel_sink() { start sink receive --key ../keys/endpoint.key --out udp://127.0.0.1:5600 "$@"; }
start_tunnel_relay() { start relay relay --key ../keys/relay.key --to "$SINK" --http 7780; }

start_tunnel_source() {
  start source send udp://:5000 --key ../keys/endpoint.key --to "$BROADCAST" --mtu 1500 \
    --deadline "${DEADLINE:-2s}"
}

start_tunnel() {
  start_tunnel_sink --http 7780
  start_tunnel_relay
  await_sink
  await_relay
  start_tunnel_source
  logs source 'has joined the tunnel'
}

is_bound() { on "$1" ss -Hltun "sport = $2" | grep -q .; }
echoes() { [ "$(on source socat -T 1 - UDP4:127.0.0.1:5000 <<<"$1" 2>/dev/null)" = "$1" ]; }

# wireguard HOST PEER ADDRESS WG_SETTING...: its control socket's name is shared by all hosts.
wireguard() {
  local device=wg${1:0:2}$$
  on "$1" env LOG_LEVEL=silent wireguard-go -f "$device" >/dev/null 2>&1 &
  eventually test -S "/var/run/wireguard/$device.sock"
  on "$1" wg set "$device" private-key "$1.wg" listen-port 5600 \
    peer "$(wg pubkey <"$2.wg")" allowed-ips 10.9.0.0/24 "${@:4}"
  on "$1" ip address add "$3/24" dev "$device"
  on "$1" ip link set "$device" mtu 1300 up
}

case_tunnel_carries_tcp_over_wireguard() {
  (umask 77 && wg genkey >source.wg && wg genkey >sink.wg)
  make_input 2MB
  start_tunnel
  wireguard sink source 10.9.0.2
  wireguard source sink 10.9.0.1 endpoint 127.0.0.1:5000
  on sink socat -t 60 TCP4-LISTEN:9000 EXEC:cat &
  eventually is_bound sink 9000
  on source socat -t 60 - TCP4:10.9.0.2:9000 <input >echoed
  rm /var/run/wireguard/wg{so,si}$$.sock
  cmp input echoed
}

case_tunnel_outlives_each_node() {
  local node
  start_tunnel
  on sink socat UDP4-RECVFROM:5600,fork EXEC:cat &
  for node in relay sink source; do
    crash $node
    "start_tunnel_$node"
    eventually echoes "after the $node"
  done
  signal source INT
  exits source 0 stopped
  signal sink TERM
  exits sink 0 stopped
}

# Both programs send while both ends are frozen for longer than the deadline.
case_tunnel_drops_what_waited_in_a_socket() {
  local end
  lose_nothing
  start_tunnel
  mkfifo source.says sink.says
  exec 3<>source.says 4<>sink.says
  on sink socat - UDP4-LISTEN:5600 <&4 >sink.heard &
  on source socat - UDP4:127.0.0.1:5000 <&3 >source.heard &
  eventually is_bound sink 5600
  eventually exchanges before
  for end in source sink; do freeze $end; done
  echo stale | tee source.says >sink.says
  sleep 3 # The length of the fault.
  for end in source sink; do signal $end CONT; done
  eventually exchanges after
  if grep stale ./*.heard; then fail "a stale datagram was delivered"; fi
  for end in source sink; do logs $end 'was held up: dropped'; done
}

# exchanges WORD: both programs say it, and it succeeds once both have heard it.
exchanges() {
  echo "$1" | tee source.says >sink.says
  grep -q "$1" source.heard && grep -q "$1" sink.heard
}

# With OLD_NODES, as .ci/release runs it, the node that is too old is named.
case_tunnel_names_what_cannot_carry_it() {
  local cause='takes only files'
  if [[ ${OLD_NODES:-} == relay ]]; then start_tunnel_sink; else start_sink; fi
  [[ -z ${OLD_NODES:-} ]] || cause="the $OLD_NODES at .* runs release 0.1.0"
  start_relay --to "$SINK"
  await_sink
  await_relay
  start_tunnel_source
  logs source "$cause"
}

case_tunnel_sink_names_a_file() {
  make_input 100kB
  start_tunnel_sink
  start_tunnel_relay
  await_sink
  await_relay
  start_source input --to "$RELAY" --timeout 3s
  exits source 1 '^batsnet: no answer.*--out'
  logs sink 'a source is sending a file, but this sink takes tunnels only'
}
