#!/usr/bin/env python3
"""Map circuits to tables and to cells beside ABC, for the figures of docs/performance.md.

It first makes the runs that the results folder lacks, which it shares with report.py.
"""
import argparse
import json
import re
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import figures
from results import Circuit, Results
from runs import COMPRESS2RS, Record, Runner, circuits_in, program

# Beyond this ABC's scripts run for minutes, which would flatter simresub.
MOST_GATES = 23_000
PREPARE = "&get -n; &fraig -x; &put; dc2; strash"
SIZING = "topo; buffer -c; topo; upsize -c; dnsize -c"
CELLS = "--library cells.lib"
READ_CELLS = "read_lib -w cells.lib"


@dataclass(frozen=True)
class Comparison:
    options: str
    script: str
    afterwards: str = "topo"  # what ABC does to both netlists of cells before it times them


COMPARISONS = {
    "tables": Comparison("--lut 6", f"{PREPARE}; dch -f; if -K 6; mfs2; lutpack -S 1"),
    "fewest-tables": Comparison(
        "--lut 6 --objective area",
        COMPRESS2RS + "; strash; dch -f; if -K 6 -a; mfs2 -a; lutpack -S 1" * 3,
    ),
    "cells": Comparison(CELLS, f"{PREPARE}; &get -n; &dch; &nf; &put", SIZING),
    "smallest-cells": Comparison(f"{CELLS} --objective area", f"{COMPRESS2RS}; dch -f; amap -m"),
}


def cost(runner: Runner, comparison: Comparison) -> Record:
    """Of out.blif."""
    if CELLS not in comparison.options:
        said, _ = runner.timed(runner.simresub, "stats", "out.blif", "-q", "--json", "-")
        stats = json.loads(said)
        return {"area": stats["tables"], "delay": int(stats["delay"])}
    script = f"{READ_CELLS}; read out.blif; {comparison.afterwards}; stime -c"
    said, _ = runner.timed(runner.abc, "-q", script)
    found = re.search(r"Area *= *([\d.]+).*Delay *= *([\d.]+)", said)
    if not found:
        raise SystemExit(f"ABC could not time the netlist:\n{said}")
    return {"area": float(found[1]), "delay": float(found[2])}


def run(circuit: Circuit, comparison: Comparison, by_abc: bool, runner: Runner) -> Record:
    for name in ("in.aig", "out.blif"):
        (runner.scratch / name).unlink(missing_ok=True)
    (runner.scratch / "in.aig").symlink_to(circuit.path)
    setup = f"{READ_CELLS}; " if CELLS in comparison.options else ""
    options = comparison.options.split()
    command = (
        [runner.abc, "-q", f"{setup}read in.aig; {comparison.script}; write_blif out.blif"]
        if by_abc
        else [runner.simresub, "optimize", "in.aig", "-o", "out.blif", *options]
    )
    return runner.timed(*command)[1] | cost(runner, comparison)


def race(results: Results, circuit: Circuit, comparison: Comparison) -> tuple[Record, Record]:
    mapper = partial(run, circuit, comparison)
    return (
        results.get("simresub", circuit.name, comparison.options, partial(mapper, False)),
        results.get("abc mapping", circuit.name, comparison.script, partial(mapper, True)),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the folder that keeps the measurements")
    parser.add_argument("sets", nargs="+", type=Path, help="folders of binary AIGER files")
    parser.add_argument("--liberty", required=True, type=Path)
    parser.add_argument("--abc", required=True, type=program, help="the ABC program")
    parser.add_argument("--simresub", default="build/simresub", type=program)
    parser.add_argument("--docs", type=Path, default=figures.DOCS, help="the folder of the manual")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        # A link keeps the user's path out of ABC's commands.
        Path(scratch, "cells.lib").symlink_to(given.liberty.resolve())
        results = Results(given.results, Runner(given.simresub, given.abc, Path(scratch)))
        results.ignore_other_builds(given.simresub)
        found = [Circuit.at(path) for folder in given.sets for path in circuits_in(folder)]
        version = figures.version_of(given.simresub)
        rows = [
            figures.row_of(name, circuit.name, version, *race(results, circuit, comparison))
            for name, comparison in COMPARISONS.items()
            for circuit in found
            if results.size(circuit)["gates"] <= MOST_GATES
        ]
    figures.store(given.docs, rows)


if __name__ == "__main__":
    main()
