#!/usr/bin/env python3
"""Buffer and size RTL designs beside ABC, judged by OpenSTA, for docs/performance.md.

In ABC's place, simresub gets the logic between the flip-flops from Yosys, and is held against ABC's
script for the shortest period. Afterwards, it gets the netlist that ABC's other script has
finished, with that netlist's own period as --max-delay. The results folder keeps the designs
and ABC's runs, so that only simresub's are made again.
"""
import argparse
import gzip
import json
import re
import subprocess
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import geometric_mean, median

from runs import program
from tables import marked, table
from yosys import figure, yosys

# The two strategies of OpenROAD-flow-scripts. The one for area gives the shorter period here.
SIZING = "buffer -c; topo; stime -c; upsize -c; dnsize -c"
AREA_SCRIPT = f"strash; dch; map -B 0.9; topo; {SIZING}"
SPEED_ROUND = "&get -n; &st; &syn2; &if -g -K 6; &synch2; &nf; &put; "
SPEED_SCRIPT = f"&get -n; &st; &dch; &nf; &put; {5 * SPEED_ROUND}{SIZING}"
LONG_PERIOD = 100


@dataclass
class Result:
    area: float  # flip-flops included
    period: float
    slow_pins: int
    seconds: float  # of the processor


@dataclass
class Flow:
    """One design, in a folder of its own."""

    folder: Path
    top: str
    clock: str
    driver: str
    load: float

    def judge(self, netlist: str) -> Result:
        (self.folder / "judge.tcl").write_text(f"""
            read_liberty cells.lib; read_verilog {netlist}; link_design {self.top}
            create_clock -name clock -period {LONG_PERIOD} {self.clock}
            set data [lmap port [all_inputs] {{
              if {{[get_full_name $port] eq "{self.clock}"}} continue; set port }}]
            set_input_delay 0 -clock clock $data; set_driving_cell -lib_cell {self.driver} $data
            set_output_delay 0 -clock clock [all_outputs]; set_load {self.load} [all_outputs]
            foreach pin [all_registers -async_pins] {{ set_false_path -to $pin }}
            report_worst_slack -digits 4; report_check_types -max_transition -all_violators
        """)
        said = subprocess.run(
            [program("sta"), "-no_splash", "-exit", "judge.tcl"], cwd=self.folder, check=True,
            capture_output=True, text=True,
        ).stdout
        period = LONG_PERIOD - figure(r"worst slack (\S+)", said)
        areas = json.loads((self.folder / "areas.json").read_text())
        types = re.findall(r"(?m)^\s*(\w+) ", (self.folder / netlist).read_text())
        seconds = sum(map(float, (self.folder / "seconds").read_text().split()))
        area = sum(areas.get(name, 0) for name in types)
        return Result(area, period, said.count("VIOLATED"), seconds)

    def through_yosys(self, mapper: str, script: str, netlist: str) -> Result:
        (self.folder / "script.abc").write_text(script + "\n")
        meter = self.folder / "meter"
        meter.write_text(f'#!/bin/sh\nexec env time -f "%U %S" -o seconds ./{mapper} "$@"\n')
        meter.chmod(0o755)
        yosys(
            "read_rtlil design.il; abc -exe ./meter -liberty cells.lib -constr cells.constr "
            "-script script.abc; setundef -zero; splitnets; opt_clean -purge; "
            f"write_verilog -noattr -noexpr -nohex -nodec {netlist}", self.folder,
        )
        return self.judge(netlist)

    def by_abc(self, script: str, name: str) -> Result:
        kept = self.folder / f"{name}.json"
        if not kept.exists():
            kept.write_text(json.dumps(asdict(self.through_yosys("abc", script, f"{name}.v"))))
        return Result(**json.loads(kept.read_text()))

    def within(self, netlist: str, period: float) -> tuple[Result, float]:
        """Also the period that simresub reports."""
        said = subprocess.run(
            [program("time"), "-f", "%U %S", "-o", "seconds", "./simresub", "optimize", netlist,
             "-o", "within.v", "--library", "cells.lib", "--driving-cell", self.driver,
             "--output-load", str(self.load), "--max-delay", f"{period:.4f}", "--json", "-"],
            cwd=self.folder, check=True, capture_output=True, text=True,
        ).stdout
        return self.judge("within.v"), json.loads(said)["delay_after"]


def prepare_library(folder: Path, given: argparse.Namespace) -> None:
    data = given.liberty.read_bytes()
    text = (gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data).decode()
    head, *cells = re.split(r"(?m)^(?=\s*cell\s*\()", text[: text.rindex("}")])
    named = {found[1]: cell for cell in cells if (found := re.search(r'\(\s*"?(\w+)', cell))}
    kept = {name: cell for name, cell in named.items() if not re.search(given.without, name)}
    (folder / "cells.lib").write_text(head + "".join(kept.values()) + "}\n")
    areas = {name: figure(r"\barea\s*:\s*([\d.]+)", cell) for name, cell in kept.items()}
    (folder / "areas.json").write_text(json.dumps(areas))
    (folder / "cells.constr").write_text(
        f"set_driving_cell {given.driving_cell}\nset_load {given.femtofarads}\n"
    )
    is_femto = re.search(r'capacitive_load_unit\s*\([^)]*ff', head)
    given.load = given.femtofarads / (1 if is_femto else 1000)


def prepare_design(flow: Flow, sources: Path, given: argparse.Namespace) -> None:
    """Links keep the users' paths out of the tools' commands."""
    flow.folder.mkdir(exist_ok=True)
    links = {name: Path("..", name) for name in ("cells.lib", "cells.constr", "areas.json")}
    links |= {"abc": given.abc, "simresub": given.simresub, "simresub-yosys": given.simresub}
    for name, target in links.items():
        (flow.folder / name).unlink(missing_ok=True)
        (flow.folder / name).symlink_to(target)
    if not (flow.folder / "design.il").exists():
        yosys(f"synth -flatten -noabc -top {flow.top}; opt -purge; dfflibmap -liberty cells.lib; "
              "opt_merge; opt_clean; write_rtlil design.il", flow.folder,
              files=sorted(sources.resolve().glob("*.v")))


def summary(title: str, pairs: Sequence[tuple[Result, Result]]) -> list[str]:
    row = [title]
    for ratios in ([a.area / b.area for a, b in pairs], [a.period / b.period for a, b in pairs]):
        middles = geometric_mean(ratios), median(ratios)
        row += [", ".join(marked(f"{x:.2f}", x >= 1.005) for x in middles),
                f"{sum(x > 1 for x in ratios)}/{len(pairs)}", f"{max(ratios):.3f}"]
    slow, times = ([sum(getattr(pair[side], key) for pair in pairs) for side in (0, 1)]
                   for key in ("slow_pins", "seconds"))
    return [*row, f"{slow[0]} / {slow[1]}", f"{times[0]:.1f} / {times[1]:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="start it afresh for another library or ABC")
    parser.add_argument("designs", nargs="+", metavar="TOP:CLOCK=FOLDER", help="a folder of *.v")
    parser.add_argument("--liberty", type=Path, required=True)
    parser.add_argument("--without", default="^$", help="a regular expression for cells to bar")
    parser.add_argument("--driving-cell", required=True)
    parser.add_argument("--femtofarads", type=float, default=5, help="on each output")
    parser.add_argument("--simresub", default="build/simresub", type=program)
    parser.add_argument("--abc", required=True, type=program)
    given = parser.parse_args()
    in_place, afterwards, errors = [], [], []
    given.results.mkdir(parents=True, exist_ok=True)
    prepare_library(given.results, given)
    for design in given.designs:
        parts = re.fullmatch(r"(\w+):(\w+)=(.+)", design)
        if not parts or not re.fullmatch(r"\w+", given.driving_cell):
            parser.error(f"expected TOP:CLOCK=FOLDER and a plain cell name: {design}")
        flow = Flow(given.results / parts[1], parts[1], parts[2], given.driving_cell, given.load)
        prepare_design(flow, Path(parts[3]), given)
        fastest, finished = flow.by_abc(AREA_SCRIPT, "abc"), flow.by_abc(SPEED_SCRIPT, "finished")
        in_place.append((flow.through_yosys("simresub-yosys", SPEED_SCRIPT, "ours.v"), fastest))
        ours, reported = flow.within("finished.v", finished.period)
        afterwards.append((ours, finished))
        errors.append(100 * (reported / ours.period - 1))
        print(flow.top, *(f"{a.area:.0f} / {b.area:.0f} at {a.period:.3f} / {b.period:.3f};"
                          for a, b in (in_place[-1], afterwards[-1])), flush=True)
    print(table(
        ["simresub", "Area: mean, median", "Larger on", "At worst", "Period: mean, median",
         "Longer on", "At worst", "Pins over the slew limit", "Processor seconds"],
        [summary("in ABC's place", in_place), summary("after ABC, in its period", afterwards)],
    ))
    print(f"The reported period is {min(errors):+.1f}% to {max(errors):+.1f}% off OpenSTA's.")


if __name__ == "__main__":
    main()
