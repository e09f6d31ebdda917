# shellcheck shell=bash
# Transfers that cannot complete. The source must say why, and the sink must show no file.

case_disk_full() {
  make_input 2MB
  mkdir out
  # The mount is the sink's alone, and ends with it.
  ON_SINK="$ON_SINK bash $PWD/on-small-disk"
  echo 'mount -t tmpfs -o size=500k tmpfs out && exec "$@"' >on-small-disk
  start_listeners
  start_source input --to "$GROUP"
  exits source 1 "^batsnet: .*disk is full"
  logs sink 'no space left'
  # The name is in the first block, which the sink does not wait for.
  logs sink 'gave up a transfer after 0 B: .*disk is full'
  (
    cd "/proc/$(pid_of sink)/cwd" || exit
    [ "$(stat -f -c %T out)" = tmpfs ] || fail "this is not the sink's disk"
    folder_holds
  )
}

case_input_changes() {
  begin_transfer 40MB
  echo changed | dd of=input bs=1 seek=100 conv=notrunc status=none
  exits source 1 '^batsnet: .*input.* changed while being read'
  eventually folder_holds
}

case_piped_sink_restarts() {
  make_input 24MB
  STDOUT=output start_sink --group "$GROUP" --out -
  start_relay --group "$GROUP" --to "$SINK"
  start_source input --to "$GROUP" --timeout 120s
  eventually test -s output
  crash sink
  STDOUT=second start_sink --group "$GROUP" --out -
  exits source 1 '^batsnet: .*restarted or gave up while writing to a pipe'
  cmp -n "$(stat -c %s output)" input output
  [ ! -s second ] || fail "the new sink wrote from the middle of the stream"
}

case_reader_quits() {
  make_input 24MB
  mkfifo outlet
  head -c 1000 outlet >output &
  STDOUT=outlet start_sink --group "$GROUP" --out -
  start_relay --group "$GROUP" --to "$SINK"
  start_source input --to "$GROUP"
  exits source 1 '^batsnet: .*cannot write its output'
  exits sink 1 '^batsnet: cannot write'
  logs sink 'broken pipe'
}

case_sink_gone() {
  begin_transfer 24MB --timeout 8s
  crash sink
  exits source 1 '^batsnet: .*the sink has been silent for 8'
  [ ! -e out/input ] || fail "a partial file has the whole one's name"
}

case_source_gone() {
  make_input 24MB
  start_listeners --timeout 5s
  start_source input --to "$GROUP"
  eventually has_partial_file
  crash source
  logs sink 'gave up input'
  holds_only_partial_data
}

case_wrong_key() {
  make_input 100kB
  start_listeners
  start_source input --to "$GROUP" --key ../other-keys/endpoint.key --timeout 3s
  exits source 1 '^batsnet: no answer.*key'
  logs relay "from $SOURCE:.*different keys"
  logs sink "from $SOURCE:.*different keys"
  folder_holds
}

case_unreachable_peer() {
  make_input 100kB
  start_listeners
  start_source input --to 10.77.0.9 --timeout 8s
  exits source 1 '^batsnet: no answer.*unreachable'
  never_logged relay 'key'
  never_logged sink 'key'
  logs source 'the next hop is silent'
}

case_doctor_with_no_interface_up() {
  doctor_without_network
  has_logged doctor '^ok +kernel' || fail "the doctor gave no findings"
  never_logged doctor 'Exception'
}

case_mtu_too_large() {
  local to
  make_input 100kB
  for to in "$RELAY" "$GROUP" 10.77.0.255; do
    start_source input --to "$to" --mtu 1501
    exits source 2 '^batsnet: --mtu 1501 is more than eth0 carries; use 1500 or less'
  done
}

# A mesh host has its address on other interfaces too. The route decides whose MTU counts.
case_mtu_follows_the_route() {
  local to
  make_input 100kB
  on source ip link add vpn0 mtu 1280 up type veth peer name vpn1
  on source ip link set vpn1 up
  on source tee /proc/sys/net/ipv6/conf/{eth0,vpn0}/disable_ipv6 <<<0 >/dev/null
  for to in vpn0 lo; do on source ip address add "$SOURCE/32" dev $to; done
  on source ip address add fd77::1/64 dev eth0 nodad
  on source ip route add 10.78.0.0/24 dev vpn0
  on source ip route add fd78::/64 dev vpn0 src fd77::1
  for to in 10.78.0.2 fd78::2; do
    start_source input --to $to --mtu 1500
    exits source 2 'more than vpn0 carries; use 1280 or less'
  done
  start_source input --to "$RELAY" --mtu 1501
  exits source 2 'more than eth0 carries; use 1500 or less'
  start_listeners
  # Without native code, a node cannot tell which of them it is, and must refuse too little.
  BATSNET_KERNEL=java start_source input --to "$RELAY" --mtu 1500
  delivered
}

# The relay cannot refuse at its start, since the size is the source's choice.
case_mtu_too_large_at_relay() {
  deafen_sink
  on relay ip link set eth0 mtu 1400
  on air ip link set "$RELAY_PORT" mtu 1400
  plug relay eth1 relay-1 10.78.0.2/24
  plug source eth1 source-1 10.78.0.1/24
  on air ip link add br1 up type bridge
  on air ip link set relay-1 master br1
  on air ip link set source-1 master br1
  make_input 1MB
  start_listeners
  start_source input --to 10.78.0.2 --mtu 1500 --timeout 8s
  logs relay 'lower --mtu at the source'
  exits source 1 '^batsnet: .*--mtu'
  holds "fragments" "$(on relay nstat -asz IpFragCreates | awk '/^Ip/ { print $2 }') == 0"
}
