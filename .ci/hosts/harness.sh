# shellcheck shell=bash
# The words that cases are written in. A case runs in a folder of its own, where the source reads
# ./input and the sink fills ./out. A node is named after its host: source, relay or sink.

export SOURCE=10.77.0.1 RELAY=10.77.0.2 SINK=10.77.0.3 GROUP=239.77.0.1 BROADCAST=10.77.0.255

# Where each host's line meets the air.
export SOURCE_PORT=port1 RELAY_PORT=port2 SINK_PORT=port3

# Generous, since only a failing case waits this long.
PATIENCE_SECONDS=180

declare -A pids

enter() {
  root=$PWD
  batsnet=("$root/batsnet")
  cd "$1" || exit
  # In runs this short, the optimising compiler would take more time than it saves.
  export JAVA_OPTS=-XX:TieredStopAtLevel=1
  trap 'jobs -p | xargs -r kill -9 2>/dev/null || true' EXIT
  trap 'echo "failed in ${FUNCNAME[0]:-}: $BASH_COMMAND" >&2' ERR
  set -E
}

# What holds for every case: no stack trace, and no flood of log lines.
leave() {
  local log
  for log in *.log; do
    ! grep -qP '^\tat |Exception' "$log" || fail "$log holds a stack trace"
    (($(wc -l <"$log") <= 20 + SECONDS / 2)) || fail "$log is flooded"
  done
}

fail() {
  echo "$*" >&2
  exit 1
}

# eventually COMMAND...: waits until it succeeds.
eventually() {
  local deadline=$((SECONDS + PATIENCE_SECONDS))
  until "$@"; do
    ((SECONDS < deadline)) || fail "waited in vain for: $*"
    sleep 0.2
  done
}

# holds WHAT EXPRESSION: asserts a comparison of numbers, and puts it on record.
holds() {
  echo "$1: $2"
  [ "$(jq -n "$2")" = true ] || fail "that does not hold"
}

## Nodes

# on HOST COMMAND...
on() {
  local prefix=ON_${1^^}
  ${!prefix} "${@:2}"
}

# start NODE ARGUMENT...: runs batsnet in the background. STDIN and STDOUT may name files.
# The nodes that OLD_NODES names run the release OLD_RELEASE, from the checkout OLD_ROOT. With UPGRADE
# set, they do so only until they are started again.
start() {
  local prefix=ON_${1^^} command=("${batsnet[@]}")
  if is_old "$1" && ! [[ -n ${UPGRADE:-} && -e $1.log ]]; then command=("$OLD_ROOT/batsnet"); fi
  if [ -e "$1.log" ]; then mv --backup=numbered "$1.log" "$1.earlier.log"; fi
  : >"$1.log"
  # A shell's background jobs would otherwise ignore SIGINT, and under nohup SIGHUP too.
  env --default-signal=INT,HUP bash -c "exec ${!prefix} \"\$@\"" - "${command[@]}" "${@:2}" \
    <"${STDIN:-/dev/null}" >>"${STDOUT:-$1.log}" 2>>"$1.log" &
  pids[$1]=$!
}

is_old() { [[ " ${OLD_NODES:-} " == *" $1 "* ]]; }
runs_first_release() { is_old "$1" && [[ $OLD_RELEASE == 0.1.0 ]]; }

# Without the launcher, which sets the locale and the JVM's flags.
use_plain_java() { batsnet=(java -jar "$root/cli/target/batsnet.jar"); }
use_nio() { JAVA_OPTS+=" -Dio.netty.transport.noNative=true"; }

# Of a flag given twice the last counts, with a warning, so these take overrides.
start_sink() { start sink receive --key ../keys/endpoint.key --out out "$@"; }
start_relay() { start relay relay --key ../keys/relay.key --rate 10mbit --http 7780 "$@"; }
start_source() { start source send --key ../keys/endpoint.key --rate 10mbit "$@"; }

await_sink() { logs sink 'listening on'; }
await_relay() { logs relay 'http://'; }

# The usual arrangement: the source multicasts, and the relay sends to the sink's address.
# shellcheck disable=SC2120 # Other files pass flags for the sink.
start_listeners() {
  start_sink --group $GROUP "$@"
  start_relay --group $GROUP --to $SINK
  await_sink
  await_relay
}

# begin_transfer SIZE [SOURCE_FLAG...]: returns once the sink has written part of the file.
begin_transfer() {
  make_input "$1"
  start_listeners
  start_source input --to $GROUP "${@:2}"
  eventually has_partial_file
}

make_input() { head -c "$1" /dev/urandom >input; }
pid_of() { echo "${pids[$1]}"; }
signal() { kill -s "$2" "${pids[$1]}"; }
has_ended() { ! kill -0 "${pids[$1]}" 2>/dev/null; }

# freeze NAME: a signal takes effect later, so this waits until every thread has stopped.
freeze() {
  signal "$1" STOP
  eventually is_frozen "$1"
}
is_frozen() { ! grep -h '^State:' "/proc/${pids[$1]}"/task/*/status | grep -qv stopped; }

crash() {
  signal "$1" KILL
  exits "$1" 137 2>/dev/null
}

## Assertions

# exits NODE STATUS [PATTERN]: the pattern must match the node's last line.
exits() {
  local status=0
  eventually has_ended "$1"
  wait "${pids[$1]}" || status=$?
  unset "pids[$1]"
  ((status == $2)) || fail "the $1 exited with $status, not $2"
  (($# < 3)) || tail -n 1 "$1.log" | grep -qE -- "$3" || fail "the $1 did not end with: $3"
}

# logs NODE PATTERN: now, or before it ends.
logs() {
  eventually has_logged_or_ended "$@"
  has_logged "$@" || fail "the $1 ended without logging: $2"
}

never_logged() { ! has_logged "$@" || fail "the $1 logged: $2"; }
has_logged() { grep -qE -- "$2" "$1.log"; }
has_logged_or_ended() { has_logged "$@" || has_ended "$1"; }
# A sink of release 0.1.0 keeps no record beside the data.
has_partial_file() {
  local name='.*.state'
  if runs_first_release sink; then name='.*.part'; fi
  [ -n "$(find out -name "$name" -type f -size +0 2>/dev/null)" ]
}

holds_only_partial_data() { has_partial_file && [ -z "$(ls out)" ]; }

# folder_holds [NAME]: and nothing else, hidden or not.
folder_holds() { [ -d out ] && [ "$(ls -A out)" = "${1:-}" ]; }

# delivered [NAME]
delivered() {
  exits source 0 '^delivered '
  cmp input "out/${1:-input}"
  eventually folder_holds "${1:-input}"
}

# status FILTER: a part of the relay's status.
status() { on relay "${batsnet[@]}" status --json | jq -c "$1"; }
doctor_without_network() { unshare --net "${batsnet[@]}" doctor >doctor.log 2>&1; }

## The network

# traffic HOST rx|tx: bytes so far, Ethernet headers included.
traffic() { on "$1" cat "/sys/class/net/eth0/statistics/$2_bytes"; }
has_received() { (($(traffic "$1" rx) >= $2)); }

# receives HOST BYTES: waits until that many more have arrived.
receives() { eventually has_received "$1" $(($(traffic "$1" rx) + $2)); }

# link_rate HOST RATE
link_rate() { on "$1" tc qdisc replace dev eth0 root tbf rate "$2" burst 32kb latency 50ms; }

# filter HOST RULE...: nftables rules for what a host sends, or for what crosses the air. In the air,
# iifname and oifname take the name of a host.
filter() {
  local family=inet hook=output
  if [ "$1" = air ]; then family=bridge hook=forward; fi
  on "$1" nft -f - <<NFT
table $family fault {
  chain rules {
    type filter hook $hook priority -1;
    $(printf '%s\n' "${@:2}" | sed -E "s/ifname source/ifname $SOURCE_PORT/g
      s/ifname relay/ifname $RELAY_PORT/g; s/ifname sink/ifname $SINK_PORT/g")
  }
}
NFT
}

unfilter() { on "$1" nft delete table "$([ "$1" = air ] && echo bridge || echo inet)" fault; }

# counted HOST: the packets that the counters in its filter have seen.
counted() { on "$1" nft -j list ruleset | jq '[.. | .counter?.packets? // 0] | add'; }
has_counted() { (($(counted "$1") >= $2)); }

lose_nothing() { on air nft insert rule bridge air loss accept; }

# Leaves the relay as the only way between source and sink.
deafen_sink() {
  on air nft "insert rule bridge air loss iifname $SOURCE_PORT oifname $SINK_PORT drop
    insert rule bridge air loss iifname $SINK_PORT oifname $SOURCE_PORT drop"
}
