# shellcheck shell=bash
# Hosts on one 802.11n channel, which ns-3 models.

export MEDIUM_wifin_unicast_on_a_walk=wifin LINKS_wifin_unicast_on_a_walk=chain:3:18:8
case_wifin_unicast_on_a_walk() {
  make_input 3MB
  start_sink
  start_relay --to "$SINK" --rate auto
  await_sink
  await_relay
  # shellcheck disable=SC2154 # The harness sets it.
  "$root/tools/walk" 10 18 &
  local walk=$!
  start_source input --to "$RELAY" --rate auto --timeout 120s
  delivered
  kill "$walk" 2>/dev/null || true
  wait "$walk" || true

  on sink ip link set mon0 up
  echo 1-2:20 1-3:20 >"$AIR_CONTROL"
  eventually sink_overhears_a_ping
  echo 1-2:-30 >"$AIR_CONTROL"
  eventually relay_is_out_of_reach
}

ping_relay() { on source ping -c 1 -W 2 -s 1400 "$RELAY" >/dev/null; }
relay_is_out_of_reach() { ! ping_relay; }
sink_overhears_a_ping() { ping_relay && (($(on sink cat /sys/class/net/mon0/statistics/rx_bytes) > 2800)); }
