#!/bin/sh
# Installs with `cmake --install` and from the Debian package, and uses both outside the checkout.
# Usage: install.sh BUILD-FOLDER
set -eu

build=$(readlink -f "$1")
tools=$(readlink -f "$(dirname "$0")")
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
cd "$folder"

does_its_job() {
  examples=$1/share/doc/simresub/examples
  "$1/bin/simresub" optimize "$examples/accelerator.aig" -o small.blif --preset fast --verify
  grep -qF 'cut\-size' "$1/share/man/man1/simresub.1"
  test -f "$1/share/bash-completion/completions/simresub"
  test -x "$1/bin/simresub-yosys"
  grep -q 'Armin Biere' "$1/share/doc/simresub/copyright"
  "$tools/links.py" "$1"/share/doc/simresub/*.md "$tools"/../../README.md "$tools"/../../docs/*.md

  PKG_CONFIG_PATH=$(dirname "$(find "$1" -name simresub.pc)")
  export PKG_CONFIG_PATH
  libraries=$(pkg-config --variable=libdir simresub)
  nm --dynamic --defined-only "$libraries/libsimresub.so" >symbols
  nm --extern-only --defined-only "$libraries/libsimresub.a" >>symbols
  [ "$(grep -c ' T simresub_optimize$' symbols)" = 2 ]
  if grep ' [A-Za-z] ' symbols | grep -v ' simresub_'; then
    echo "the libraries export the names above"
    exit 1
  fi
  # shellcheck disable=SC2046 # The flags are separate words.
  cc -std=c99 -pedantic -Wall -Wextra -Werror "$examples/majority.c" -o majority \
    $(pkg-config --cflags --libs simresub)
  LD_LIBRARY_PATH=$libraries ./majority | grep -x '6 gates -> 4'
}

cmake --install "$build" --prefix "$folder/prefix" >/dev/null
does_its_job "$folder/prefix"

mkdir user
cat >user/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.18)
project(user C)
find_package(simresub REQUIRED)
foreach(library simresub simresub_static)
  add_executable(with_\${library} $examples/majority.c)
  target_link_libraries(with_\${library} simresub::\${library})
endforeach()
END
cmake -S user -B user/build -DCMAKE_PREFIX_PATH="$folder/prefix" >/dev/null
cmake --build user/build >/dev/null
user/build/with_simresub | grep -x '6 gates -> 4'
user/build/with_simresub_static | grep -x '6 gates -> 4'
c++ -fsyntax-only -x c++ -Wall -Wextra -Werror prefix/include/simresub.h

command -v dpkg-shlibdeps >/dev/null || { echo "skipped the package: no dpkg-dev"; exit 77; }
cpack --config "$build/CPackConfig.cmake" -B package >/dev/null
dpkg-deb --field package/simresub_*.deb Depends | grep libhwloc
dpkg-deb --extract package/simresub_*.deb root
does_its_job "$folder/root/usr"
