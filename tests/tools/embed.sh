#!/bin/sh
# Builds simresub inside another project and as distributions do: with link-time optimisation, and
# against a static and then a shared CaDiCaL.
# Usage: embed.sh BUILD-FOLDER
set -eu

root=$(readlink -f "$(dirname "$0")/../..")
cadical=$(sed -n 's/^CADICAL_LIBRARY:[A-Z]*=//p' "$1/CMakeCache.txt")
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
cd "$folder"

# It has an operator new, a header and target names that could clash with ours.
echo '#define OPTIONS_ARE_OURS' >options.h
cat >user.cpp <<'END'
#include <cstdlib>
#include <options.h>
#include <simresub.h>
OPTIONS_ARE_OURS
void *operator new(size_t size) { return malloc(size); }
void operator delete(void *memory) noexcept { free(memory); }
int main(int, char **words) {
  simresub_report *report;
  simresub_status status = simresub_verify_files(words[1], words[2], nullptr, &report, nullptr);
  return status ? status : simresub_report_number(report, "sat_calls") > 0 ? 0 : 9;
}
END
cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.18)
project(user CXX)
enable_testing()
include(FetchContent)
FetchContent_Declare(simresub SOURCE_DIR [[$root]])
FetchContent_MakeAvailable(simresub)
foreach(name api engine program shared static support)
  add_custom_target(\${name})
endforeach()
foreach(library simresub simresub_static)
  add_executable(with_\${library} user.cpp)
  target_link_libraries(with_\${library} simresub::\${library} own_headers)
endforeach()
add_library(own_headers INTERFACE)
target_include_directories(own_headers INTERFACE .)
END
PYTHONPATH=$root/tests/cli python3 -B -c '
from support import multiplier
for name, swapped in ("a.aag", False), ("b.aag", True):
    open(name, "w").write(multiplier(6, swapped).text())'

# Optimising the code would only make the test slower, and so would make, which compiles all again.
flags='-O0 -flto=auto -ffat-lto-objects -pipe'
if command -v ninja >/dev/null; then
  export CMAKE_GENERATOR=Ninja CMAKE_BUILD_PARALLEL_LEVEL=1
fi
build() {
  cmake -B build -DCMAKE_C_FLAGS="$flags" -DCMAKE_CXX_FLAGS="$flags" -DCADICAL_LIBRARY="$1" >/dev/null
  shift
  cmake --build build --target "$@" >log 2>&1 || { cat log; exit 1; }
  nm --extern-only --defined-only build/_deps/simresub-build/libsimresub.a >symbols
  grep -q ' T simresub_optimize$' symbols
  if grep ' [A-Za-z] ' symbols | grep -v ' simresub_'; then
    echo "the static library exports the names above"
    exit 1
  fi
}

build "$cadical" all
grep -x 'CMAKE_BUILD_TYPE:STRING=' build/CMakeCache.txt
(cd build && ctest -N) | grep -x 'Total Tests: 0'
cmake --install build --prefix "$folder/prefix" >/dev/null
[ -z "$(find . -name 'CPack*' -o -name compile_commands.json -o -name prefix)" ]
case $cadical in *.a) ;; *) echo "skipped the rest: there is no static CaDiCaL"; exit 77 ;; esac
for program in build/with_simresub build/with_simresub_static; do
  CADICAL_API_TRACE=trace "$program" a.aag b.aag >said
  [ ! -s said ]
  [ ! -e trace ]
done

c++ -shared -o libcadical.so -Wl,--whole-archive "$cadical" -Wl,--no-whole-archive
build "$folder/libcadical.so" with_simresub_static
ldd build/with_simresub_static | grep libcadical.so
build/with_simresub_static a.aag b.aag
CADICAL_API_TRACE=trace build/with_simresub_static a.aag b.aag || refusal=$?
[ "${refusal:-}" = 3 ]

# hwloc 2.0 lacks the flags that came later.
mkdir old
cat >old/hwloc.h <<'END'
#include_next <hwloc.h>
#undef HWLOC_API_VERSION
#define HWLOC_API_VERSION 0x00020000
#pragma GCC poison HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING HWLOC_TOPOLOGY_FLAG_NO_DISTANCES
END
cc -fsyntax-only -D_GNU_SOURCE -Iold -I"$root/src" "$root/src/base/topology.c"
