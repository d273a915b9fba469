#!/bin/sh
# Runs the kernel checks on CPUs that this machine is not. Exits 77, a skip, if a tool is missing.
# Usage: emulate.sh neon OUTPUT | emulate.sh old-x86 PROGRAM
set -eu

need() {
  for tool in "$@"; do
    command -v "$tool" >/dev/null || { echo "skipped: $tool is not installed"; exit 77; }
  done
}

root=$(dirname "$0")/../..
case $1 in
neon)
  need aarch64-linux-gnu-gcc qemu-aarch64
  aarch64-linux-gnu-gcc -std=c11 -O2 -static -Wall -Wextra -Wshadow -Wconversion -Werror \
    -I"$root" -I"$root/src" "$root"/simd/*.c "$root"/tests/simd/*.c -o "$2"
  qemu-aarch64 "$2" 200 scalar neon
  ;;
old-x86)
  need qemu-x86_64
  # Nothing past SSE3; AVX without AVX2; and AVX2 whose registers the system does not save.
  for cpu in qemu64 max,-avx2,-avx512f max,-xsave; do
    qemu-x86_64 -cpu "$cpu" "$2" 10 scalar sse2
  done
  ;;
*) exit 2 ;;
esac
