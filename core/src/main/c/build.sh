#!/bin/sh
# Compiles the native library for this machine, and for arm64 if its cross compiler is installed.
# A library that cannot be built is left out with a notice, since the Java kernel stands in for it.
#
#   build.sh JDK OUTPUT_FOLDER
set -eu
jdk=$1
out=$2
cd "$(dirname "$0")"

# Linked against no C library, so that it loads beside one of any age. The few functions that
# it needs are those that the JVM has loaded already.
build() {
  cc=$1
  case $($cc -dumpmachine) in
    x86_64-*) library=$out/linux-x86_64.so sources="gfni.c avx2.c karatsuba.c" ;;
    aarch64-*) library=$out/linux-aarch64.so sources="neon.c" ;;
    *) return 1 ;;
  esac
  if [ -f "$library" ] && [ -z "$(find . -type f -newer "$library")" ]; then
    return
  fi
  mkdir -p "$out"
  rm -f "$library"
  # shellcheck disable=SC2086
  $cc -std=c11 -O2 -Wall -Wextra -I"$jdk/include" -I"$jdk/include/linux" \
    -shared -fPIC -fvisibility=hidden -fno-stack-protector -nostdlib -s \
    -o "$library" library.c monitor.c openssl.c routing.c times.c tun.c $sources -lgcc
}

installed() {
  command -v "$1" >/dev/null
}

host=${CC:-cc}
if ! installed "${host%% *}" || ! build "$host"; then
  echo "No native kernel was compiled with '$host'; batsnet will use its slower Java kernel."
fi
if installed aarch64-linux-gnu-gcc && ! build aarch64-linux-gnu-gcc; then
  echo "No native kernel was compiled for arm64."
fi
