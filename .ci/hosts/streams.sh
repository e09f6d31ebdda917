# shellcheck shell=bash
# Named streams between real programs. The deadlines are long, so that a busy machine makes nothing late.

start_rover() {
  start source send --key ../keys/endpoint.key --node-name rover --deadline 10s "$@"
}

frames_in() { ffmpeg -nostdin -v error -xerror -err_detect explode -i "$1" -f framemd5 - | grep -v '^#' | cut -d, -f6; }

# make_film SECONDS
make_film() {
  ffmpeg -nostdin -v error -f lavfi -i testsrc2=size=640x360:rate=30 -t "$1" -c:v libx264 -preset ultrafast \
    -g 30 -b:v 2M -maxrate 2M -bufsize 400k film.ts
  frames_in film.ts >sent
}

play_film() { on source ffmpeg -nostdin -v error -re -i film.ts -c copy -f mpegts 'udp://127.0.0.1:5000?pkt_size=1316'; }

# shows_film FRAMES: copy.ts has that many, and each is as it was sent.
shows_film() { frames_in copy.ts 2>/dev/null | cmp -s - sent && (($(wc -l <sent) == $1)); }

# on_tun HOST ADDRESS
on_tun() { on "$1" ip address add "$2/24" dev bats0; }

# The server has a /run of its own, since it insists on a folder there.
serve_ssh() {
  ssh-keygen -q -t ed25519 -N '' -f host-key
  ssh-keygen -q -t ed25519 -N '' -f user-key
  # shellcheck disable=SC2016 # The inner shell expands it.
  on "$1" unshare --mount sh -c 'mount -t tmpfs none /run && mkdir -m 755 /run/sshd && exec "$@"' - \
    /usr/sbin/sshd -D -e -f /dev/null -h "$PWD/host-key" -o ListenAddress="$2" -o PidFile=none \
    -o AuthorizedKeysFile="$PWD/user-key.pub" -o StrictModes=no 2>sshd.log &
  eventually is_bound "$1" 22
}

peak_mb() { awk '/^VmHWM/ { print $2 / 1024 }' "/proc/$(pid_of "$1")/status"; }

# The nodes find their route, and the base speaks first over IP.
export LINKS_vehicle_carries_video_ssh_and_a_file=1-2:20,2-3:20
case_vehicle_carries_video_ssh_and_a_file() {
  local node player camera
  start_sink --node-name base --out video=udp://127.0.0.1:5600 --out ip=tun://bats0 --http 7780
  start_found_relay relay --http 7780
  await_sink
  start_rover video=udp://:5000 ip=tun://bats0 mavlink=udp://:14551 --to-node base --interface eth0
  make_film 4
  make_input 200kB
  logs source 'listening on 127.0.0.1:5000, for video'
  logs source 'video: the sink \(base\) has joined'
  logs source 'ip: the sink \(base\) has joined'
  on_tun sink 10.9.0.1
  on_tun source 10.9.0.2
  serve_ssh source 10.9.0.2

  on sink socat -u UDP4-RECV:5600,rcvbuf=1000000 CREATE:copy.ts &
  player=$!
  eventually is_bound sink 5600
  play_film &
  camera=$!
  on sink ssh -F /dev/null -i user-key -o BatchMode=yes -o StrictHostKeyChecking=no \
    -o UserKnownHostsFile=known-hosts -o LogLevel=error 10.9.0.2 cat <input >echoed
  cmp input echoed
  on source ping -c 1 -W 20 10.9.0.1 >/dev/null
  wait $camera
  eventually shows_film 120
  kill $player

  holds "the relay's flows" "$(on relay curl -s --noproxy '*' http://127.0.0.1:7780/status | jq -c '[.flows[].kind] | unique') == [\"tunnel\"]"
  # shellcheck disable=SC2154 # The harness sets it.
  on source "${batsnet[@]}" send input --key ../keys/endpoint.key --to-node base --interface eth0
  cmp input out/input
  logs source 'the sink base does not take .*mavlink'
  logs sink 'rover sends .*mavlink.*, which no --out takes'
  on sink curl -s --noproxy '*' http://127.0.0.1:7780/metrics | promtool check metrics
  holds "datagrams repaired" "$(on sink curl -s --noproxy '*' http://127.0.0.1:7780/status | jq .repaired) > 50"
  for node in source relay sink; do holds "the $node's MB" "$(peak_mb $node) <= 128"; done
}

# asks ADDRESS[,SOCAT_OPTION...]: prints the answer that a program on the relay's host gets.
asks() { on relay socat -T 1 -t 1 - "UDP4-DATAGRAM:$1" <<<'which port?'; }
is_answered() { [ -n "$(asks "$1")" ]; }

# The relay's host plays the programs on the source's subnet. The far ones answer with the port that they see.
case_streams_meet_their_programs() {
  local port outs=(--out camera=udp://127.0.0.1:5600 --out any=udp://127.0.0.1:5600)
  local ask_second=10.77.0.11:5001,bind=:6001,range=10.77.0.11/32
  lose_nothing
  on source ip address add 10.77.0.11/24 dev eth0
  on relay ip route add 239.0.0.0/8 dev eth0
  start sink receive --key ../keys/endpoint.key "${outs[@]}"
  start_rover "camera=udp://$GROUP:5000,interface=eth0" any=udp://0.0.0.0:5001 --to "$SINK"
  # shellcheck disable=SC2016 # The variable is socat's.
  on sink socat UDP4-RECVFROM:5600,fork SYSTEM:'read -r _; echo $SOCAT_PEERPORT' &
  eventually is_answered "$GROUP:5000"
  eventually is_answered $ask_second
  eventually is_answered "$BROADCAST:5001,bind=:6002,broadcast"
  never_logged source 'two programs'
  eventually eval "port=\$(asks $ask_second) && [ -n \"\$port\" ]"
  logs source 'two programs, at .*:6001 and .*:6002, share'

  crash sink
  start sink receive --key ../keys/endpoint.key "${outs[@]}"
  eventually eval "[ \"\$(asks $ask_second)\" = $port ]"

  on source setpriv --bounding-set -net_admin "${batsnet[@]}" send ip=tun://bats0 --to "$SINK" \
    --key ../keys/endpoint.key 2>unprivileged.log && fail "the device was made without the right"
  has_logged unprivileged 'cannot open the TUN device bats0: .*ip tuntap add bats0'
}
