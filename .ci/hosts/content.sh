# shellcheck shell=bash
# Folders, resumed transfers and several sinks.

make_tree() {
  make_input "$1"
  mkdir -p tree/empty tree/parts
  split -b 20000 input tree/parts/
  echo 'echo hello' >tree/$'r\xe9glage.sh'
  chmod 700 tree/*.sh
  touch -d 2025-03-04 tree/*.sh tree/empty
}

describe_tree() { (cd "$1" && find . -printf '%p %y %m %T@\n' | sort); }

tree_delivered() {
  diff -r tree out/tree
  diff <(describe_tree tree) <(describe_tree out/tree)
  eventually folder_holds tree
}

case_folder() {
  make_tree 500kB
  ln -s /etc tree/link
  STDOUT=lines start_listeners --json
  start_source tree missing --to "$GROUP"
  exits source 1 '^batsnet: left out 1 '
  logs source '^delivered part of tree and 1 more'
  logs source 'cannot send missing: no such file'
  logs source 'skipped tree/link: it is a symbolic link'
  touch -r tree time
  rm tree/link
  touch -r time tree
  tree_delivered
  holds "the sink's line" "$(grep '^{' lines) | .paths == [\"out/tree\"] and .files == 26"
}

# A pipe takes no folder, and nor does a sink of release 0.1.0.
case_folder_refused() {
  make_tree 50kB
  STDOUT=output start_listeners --out -
  start_source tree --to "$GROUP"
  local why='writes to a pipe'
  if runs_first_release sink; then why="release 0.1.0 .* is too old"; fi
  exits source 1 "^batsnet: .*$why"
  [ ! -s output ] || fail "the sink wrote something"
}

case_folder_resumes_after_both_ends_die() {
  make_tree 2MB
  split -b 20000 <(head -c 4MB /dev/urandom) tree/parts/more
  deafen_sink
  start_listeners
  start_source tree --to "$GROUP"
  eventually has_partial_file
  crash source
  crash sink
  start_sink --group "$GROUP"
  STDOUT=result start_source tree --to "$GROUP" --json
  exits source 0
  tree_delivered
  holds "result" "$(<result) | .resumed_bytes > 0 and .files == 301"
}

case_file_resumes_after_both_ends_die() {
  deafen_sink
  begin_transfer 6MB
  crash source
  crash sink
  start_sink --group "$GROUP"
  STDOUT=result start_source input --to "$GROUP" --json
  exits source 0
  cmp input out/input
  eventually folder_holds input
  holds "result" "$(<result) | .resumed_bytes > 0"
}

case_changed_file_is_not_resumed() {
  deafen_sink
  begin_transfer 6MB
  crash source
  touch -r input time
  echo changed | dd of=input bs=1 seek=100000 conv=notrunc status=none
  touch -r time input
  start_source input --to "$GROUP"
  delivered
  logs source 'is not the start of this content'
}

# The second sink takes the relay's host, and starts once the first block is gone.
case_late_second_sink() {
  lose_nothing
  make_input 6MB
  start_sink --group "$GROUP" --sink-name early
  STDOUT=result start_source input --to "$GROUP" --json
  eventually has_partial_file
  receives sink 1000000
  start relay receive --key ../keys/endpoint.key --out late --group "$GROUP" --sink-name late
  exits source 0
  cmp input out/input
  cmp input late/input
  eventually folder_holds input
  holds "result" "$(<result) | .sinks == 2 and [.sink_results[].name] == [\"early at $SINK\", \"late at $RELAY\"]"
}
