#!/bin/sh
# Takes a design through Yosys's flow for each FPGA family, with simresub behind abc9, and simulates
# the netlist against the RTL. Exits 77, a skip, without Yosys or Icarus Verilog.
# Usage: fpga.sh BUILD-FOLDER
set -eu
for tool in yosys iverilog; do
  command -v $tool >/dev/null || { echo "skipped: $tool is not installed"; exit 77; }
done

PATH=$(readlink -f "$1"):$PATH
data=$(readlink -f "$(dirname "$0")/../data")
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
cd "$folder"
cp "$data/fpga.v" "$data/fpga_bench.v" .
models=$(dirname "$(readlink -f "$(command -v yosys)")")/../share/yosys
export SIMRESUB_OPTIONS='--verify --json report.json'

simulate() {
  iverilog -g2012 -DNO_ICE40_DEFAULT_ASSIGNMENTS -I "$models/$1" -s bench -o bench fpga_bench.v \
    fpga.v "$2" "$models/$1/cells_sim.v" 2>icarus.log || cat icarus.log >&2
  vvp -n bench | head -n 1
}

# Usage: check FAMILY OPTIONS CELL...
check() {
  family=$1 options=$2
  shift 2
  rm -f report.json
  yosys -q -p "read_verilog fpga.v; scratchpad -set abc9.exe simresub-yosys
    synth_$family -abc9 -top top $options -run :check; rename top mapped; splitnets
    write_verilog -noattr mapped.v"
  grep -q '"verdict": "equivalent"' report.json
  for cell; do
    grep -q "^ *$cell" mapped.v || { echo "$family $options: no $cell"; exit 1; }
  done
  result=$(simulate "$family" mapped.v)
  [ "$result" = alike ] || { echo "$family $options: the netlist and the RTL are $result"; exit 1; }
}
registers() { grep -o '^ *SB_DFF[A-Z]*' mapped.v | sort | uniq -c; }

# Yosys's models of these two families' block RAMs have no behaviour.
check ecp5 -nobram CCU2C 'TRELLIS_DPR16X4'
check xilinx '-flatten -noiopad -noclkbuf -nobram' CARRY4 'RAM[0-9]*[MX]'
check ice40 '' SB_CARRY SB_RAM40_4K
without=$(registers)
check ice40 -dff SB_CARRY SB_RAM40_4K
[ "$without" = "$(registers)" ]

sed "s/\.LUT_INIT(16'h\(.\)\(...\))/.LUT_INIT(16'h\2\1)/" mapped.v >wrong.v
[ "$(simulate ice40 wrong.v)" = different ]
