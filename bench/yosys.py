#!/usr/bin/env python3
"""Take RTL designs through Yosys, with its own ABC and with simresub in ABC's place.

Prints 4-input tables, their levels and the area of the logic cells as "simresub / ABC". Both get
the same netlist from `synth -flatten -noabc`, and flip-flops do not count. Without --liberty, it
prints the tables and the delay by Yosys's timer, in picoseconds, of each FPGA family's own flow.
For a design that names its clock, the delay on iCE40 is the period after nextpnr.
"""
import argparse
import json
import os
import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean, median

from routing import routed_picoseconds
from runs import program

FAMILIES = {
    "iCE40": "synth_ice40", "ECP5": "synth_ecp5", "Xilinx": "synth_xilinx -flatten -noiopad",
}


def yosys(script: str, folder: Path, options: str = "", files: Sequence[Path] = ()) -> str:
    done = subprocess.run(
        [program("yosys"), "-p", script, *files], cwd=folder, capture_output=True, text=True,
        errors="replace", env={**os.environ, "SIMRESUB_OPTIONS": options},
    )
    if done.returncode:
        raise SystemExit(f"Yosys failed on: {script}\n{done.stdout[-2000:]}{done.stderr}")
    return done.stdout


def figure(pattern: str, said: str) -> float:
    return float(re.findall(pattern, said)[-1])


def costs(folder: Path, exe: str, options: str) -> list[float]:
    """Tables, levels and logic area of the folder's design.il."""
    tables = yosys(
        f"read_rtlil design.il; abc {exe} -lut 4; opt_clean; ltp -noff t:$lut %x1; "
        "write_json tables.json", folder, options,
    )
    (module,) = json.loads((folder / "tables.json").read_text())["modules"].values()
    count = sum(cell["type"] == "$lut" for cell in module["cells"].values())
    cells = yosys(
        f"read_rtlil design.il; abc {exe} -liberty cells.lib; opt_clean; stat -liberty cells.lib",
        folder, options,
    )
    return [count, figure(r"\(length=(\d+)\)", tables), figure(r"Chip area.*: ([\d.]+)", cells)]


def fpga_costs(folder: Path, exe: str, options: str, top: str, clock: str) -> list[float]:
    """Tables and delay of the folder's design.il, for each family."""
    figures = []
    for family, synth in FAMILIES.items():
        choice = f"scratchpad -set abc9.exe {exe};" if exe else ""
        said = yosys(
            f"read_rtlil design.il; {choice} {synth} -abc9 -top {top} -run :check; "
            f"json -o fpga.json {top}; sta", folder, options,
        )
        module = json.loads((folder / "fpga.json").read_text())["modules"][top]
        cells = module["cells"].values()
        count = sum(bool(re.fullmatch(r"SB_LUT4|LUT\d|INV", cell["type"])) for cell in cells)
        if clock and family == "iCE40":
            figures += [count, routed_picoseconds(module, clock, folder)]
        else:
            figures += [count, figure(r"Latest arrival time in .* is (\d+)", said)]
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="+", metavar="TOP[:CLOCK]=PATH",
                        help="a file, or a folder of *.v")
    parser.add_argument("--liberty", type=Path)
    parser.add_argument("--simresub", default="build/simresub", type=program)
    parser.add_argument("--abc", type=program, help="another ABC than Yosys's own")
    parser.add_argument("--options", default="", help="simresub's, as --options='--preset high'")
    given = parser.parse_args()
    titles = ["tables", "levels", "logic area"]
    if not given.liberty:
        titles = [f"{family} {what}" for family in FAMILIES for what in ("tables", "delay")]
    print("| design |", *(f"{title} |" for title in titles))
    print("|---|" + "--:|" * len(titles))
    ratios = []
    for design in given.designs:
        head, _, name = design.partition("=")
        top, _, clock = head.partition(":")
        path = Path(name).resolve()
        if not re.fullmatch(r"\w+", top) or not name:
            parser.error(f"expected TOP[:CLOCK]=PATH, not {design}")
        with tempfile.TemporaryDirectory() as scratch:
            # Links keep the users' paths out of Yosys's commands.
            folder = Path(scratch)
            (folder / "simresub-yosys").symlink_to(given.simresub)
            if given.abc:
                (folder / "abc").symlink_to(given.abc)
            files = sorted(path.glob("*.v")) if path.is_dir() else [path]
            first = "synth -flatten -noabc" if given.liberty else "hierarchy"
            yosys(f"{first} -top {top}; write_rtlil design.il", folder, files=files)
            abc = "./abc" if given.abc else ""
            if given.liberty:
                (folder / "cells.lib").symlink_to(given.liberty.resolve())
                ours = costs(folder, "-exe ./simresub-yosys", given.options)
                theirs = costs(folder, abc and f"-exe {abc}", "")
            else:
                ours = fpga_costs(folder, "./simresub-yosys", given.options, top, clock)
                theirs = fpga_costs(folder, abc, "", top, clock)
        print(f"| {top} |", *(f"{a:.0f} / {b:.0f} |" for a, b in zip(ours, theirs)), flush=True)
        ratios.append([a / b for a, b in zip(ours, theirs)])
    columns = list(zip(*ratios))
    print("| geometric mean |", *(f"{geometric_mean(column):.3f} |" for column in columns))
    print("| median |", *(f"{median(column):.3f} |" for column in columns))
    print("| worst |", *(f"{max(column):.3f} |" for column in columns))
    print("| losses |", *(f"{sum(x > 1 for x in column)} |" for column in columns))


if __name__ == "__main__":
    main()
