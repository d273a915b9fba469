#!/bin/sh
# Takes the two-clock FIFO through the shipped Yosys script, and has Yosys prove that the Verilog
# that comes out behaves like the netlist that went in. Exits 77, a skip, without Yosys.
# Usage: yosys.sh BUILD-FOLDER
set -eu
command -v yosys >/dev/null || { echo "skipped: yosys is not installed"; exit 77; }

PATH=$(readlink -f "$1"):$PATH
examples=$(readlink -f "$(dirname "$0")/../../docs/examples")
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
cd "$folder"
cp "$examples/async_fifo.v" "$examples/simresub.ys" .

yosys -q -p 'read_verilog async_fifo.v; synth -flatten -noabc; write_verilog -noattr plain.v'
SIMRESUB_OPTIONS='--json report.json' \
  yosys -q -p 'read_verilog async_fifo.v; script simresub.ys; write_verilog -noattr small.v'
python3 -c 'import json; r = json.load(open("report.json")); assert r["ands_after"] < r["ands_before"]'

ports() { grep -E '^module|^  (input|output) ' "$1" | sort; }
[ "$(ports plain.v)" = "$(ports small.v)" ]

# The registers pair up by name. clk2fflogic makes clocks and resets ordinary signals, so that the
# proof holds however the two clocks interleave.
prove() {
  yosys -q -p "read_verilog plain.v; rename async_fifo gold; read_verilog $1; rename async_fifo gate
    proc; rename -hide w:_*_; opt_clean; equiv_make gold gate both; hierarchy -top both
    clk2fflogic; equiv_simple; equiv_induct -seq 2; equiv_status -assert"
}
prove small.v
sed '0,/posedge read_clock/s//posedge write_clock/' small.v >wrong_clock.v
sed '0,/ & /s// | /' small.v >wrong_gate.v
for wrong in wrong_clock.v wrong_gate.v; do
  prove $wrong 2>&1 | grep -q 'unproven'
done
