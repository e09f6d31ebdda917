# shellcheck shell=bash
# Ordinary things to send, and places to store them, that are not one plain file and one roomy folder.

# The JVM's own first file takes the place of a descriptor that is closed.
case_closed_standard_input() {
  start_listeners
  ON_SOURCE="$ON_SOURCE bash $PWD/without-input"
  echo 'exec "$@" <&-' >without-input
  start_source - --to "$GROUP"
  exits source 2 '^batsnet: .*standard input'
  folder_holds
}

case_growing_log() {
  seq 400000 >input
  cp input before
  start_listeners
  while echo tick >>input; do sleep 0.01; done &
  start_source input --to "$GROUP"
  exits source 0
  cmp -n "$(stat -c %s before)" before out/input
}

case_latin1_name() {
  echo one >$'r\xe9gion.csv'
  start_listeners
  start_source $'r\xe9gion.csv' --to "$GROUP"
  exits source 0
  cmp $'r\xe9gion.csv' out/r*gion.csv
}

case_several_files() {
  local day
  for day in 1 2 3; do echo $day >day$day.csv; done
  start_listeners
  start_source day*.csv --to "$GROUP"
  exits source 0
  for day in day*.csv; do cmp "$day" "out/$day"; done
}

case_mode_and_time() {
  make_input 100
  chmod 700 input
  touch -d 2025-03-04 input
  start_listeners
  start_source input --to "$GROUP" --preserve
  delivered
  [ "$(stat -c '%a %Y' input)" = "$(stat -c '%a %Y' out/input)" ] || fail "the mode or the time is lost"
}

case_no_room_is_found_early() { no_room 16MB 13m 4000000; }

case_no_room_for_a_single_block() { no_room 4MB 3m 2000000; }

# no_room SIZE DISK MOST_SENT
no_room() {
  make_input "$1"
  mkdir out
  ON_SINK="$ON_SINK bash $PWD/on-small-disk"
  echo "mount -t tmpfs -o size=$2 tmpfs out && exec \"\$@\"" >on-small-disk
  start_listeners
  start_source input --to "$GROUP"
  exits source 1 '^batsnet: .*(disk|room)'
  holds "bytes sent" "$(traffic source tx) < $3"
}

# The spare, on a fourth host, hears the source far better than the sink does.
export LINKS_second_sink_gets_a_copy_too=1-2:20,2-3:20,1-4:0
case_second_sink_gets_a_copy_too() {
  make_input 600kB
  ON_SINK=$ON_3 start_listeners
  ON_SPARE=$ON_4 start spare receive --key ../keys/endpoint.key --out spare
  logs spare 'listening on'
  start_source input --to "$BROADCAST"
  exits source 0 confirmed
  cmp input out/input
  cmp input spare/input
}
