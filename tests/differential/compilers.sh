#!/usr/bin/env bash
# Builds the program and the differential tester with GCC and with Clang, and checks that both give
# the same bytes: for the tester's cases, and for each preset on the example and on any given files.
set -euo pipefail
root=$(readlink -f "$(dirname "$0")/../..")

outcomes() {
  local build=$root/build/$1 preset file
  cmake -S "$root" -B "$build" -DCMAKE_C_COMPILER="$1" -DCMAKE_CXX_COMPILER="$2" >/dev/null
  cmake --build "$build" --parallel "${JOBS:-$(nproc)}" --target program differential >/dev/null
  "$build/differential" --cases 1000 | grep digest
  for file in "$root/docs/examples/accelerator.aig" "${@:3}"; do
    for preset in paper fast default high; do
      echo -n "$file $preset "
      "$build/simresub" optimize "$file" -o - --preset $preset --passes 3 --quiet | cksum
    done
  done
}

shopt -s inherit_errexit
with_gcc=$(outcomes gcc g++ "$@")
with_clang=$(outcomes clang clang++ "$@")
diff <(echo "$with_gcc") <(echo "$with_clang")
echo "$with_gcc"
echo "GCC and Clang agree"
