#!/bin/sh
# Takes one kind of profile of the kernel benchmark. Exits 77, a skip, if the profiler cannot run.
# Usage: check_profile.sh cpu|heap|record BENCHMARK
set -eu

kind=$1
case $kind in
record) perf stat -e task-clock true ;;
*) [ -z "$(LD_PRELOAD=libprofiler.so.0 env true 2>&1)" ] ;;
esac >/dev/null 2>&1 || { echo "skipped: no profiler for '$kind' can run here"; exit 77; }

folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
netlist="$folder/<a&b>.aag"
printf 'aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n' >"$netlist"
HEAP_PROFILE_INUSE_INTERVAL=1024 "$(dirname "$0")/../../perf/profile" "$kind" "$folder" \
  "$2" "$netlist" "$netlist" "$netlist"
grep -q '%  bench_netlist$' "$folder/$kind.txt"
grep -q '<title>bench_netlist: ' "$folder/$kind.svg"
grep -qF '&lt;a&amp;b&gt;' "$folder/$kind.svg"
