#!/usr/bin/env python3
"""Take RTL designs through Yosys, with its own ABC and with simresub in ABC's place.

Prints 4-input tables, their levels and the area of the logic cells as "simresub / ABC". Both get
the same netlist from `synth -flatten -noabc`, and flip-flops do not count.
"""
import argparse
import json
import os
import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean

from runs import program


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="+", metavar="TOP=PATH", help="a file, or a folder of *.v")
    parser.add_argument("--liberty", required=True, type=Path)
    parser.add_argument("--simresub", default="build/simresub", type=program)
    parser.add_argument("--abc", type=program, help="another ABC than Yosys's own")
    parser.add_argument("--options", default="", help="simresub's, as --options='--preset high'")
    given = parser.parse_args()
    print("| design | tables | levels | logic area |\n|---|--:|--:|--:|")
    ratios = []
    for design in given.designs:
        top, _, name = design.partition("=")
        path = Path(name).resolve()
        if not re.fullmatch(r"\w+", top) or not name:
            parser.error(f"expected TOP=PATH, not {design}")
        with tempfile.TemporaryDirectory() as scratch:
            # Links keep the users' paths out of Yosys's commands.
            folder = Path(scratch)
            (folder / "cells.lib").symlink_to(given.liberty.resolve())
            (folder / "simresub-yosys").symlink_to(given.simresub)
            if given.abc:
                (folder / "abc").symlink_to(given.abc)
            files = sorted(path.glob("*.v")) if path.is_dir() else [path]
            yosys(f"synth -flatten -noabc -top {top}; write_rtlil design.il", folder, files=files)
            ours = costs(folder, "-exe ./simresub-yosys", given.options)
            theirs = costs(folder, "-exe ./abc" if given.abc else "", "")
        print(f"| {top} |", *(f"{a:.0f} / {b:.0f} |" for a, b in zip(ours, theirs)), flush=True)
        ratios.append([a / b for a, b in zip(ours, theirs)])
    print("| geometric mean |", *(f"{geometric_mean(column):.3f} |" for column in zip(*ratios)))


if __name__ == "__main__":
    main()
