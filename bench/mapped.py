#!/usr/bin/env python3
"""Map circuits to tables and to cells beside ABC, and regenerate the figures of docs/mapping.md.

It first makes the runs that the results folder lacks, which it shares with report.py.
"""
import argparse
import json
import re
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import plots
from report import DOCS, fill
from results import Circuit, Results
from runs import COMPRESS2RS, Record, Runner, circuits_in, program
from tables import figure, folded, marked, pair, table, text

# Beyond this ABC's scripts run for minutes, which would flatter simresub.
MOST_GATES = 23_000
PREPARE = "&get -n; &fraig -x; &put; dc2; strash"
SIZING = "topo; buffer -c; topo; upsize -c; dnsize -c"
CELLS = "--library cells.lib"
READ_CELLS = "read_lib -w cells.lib"


@dataclass(frozen=True)
class Contest:
    title: str
    options: str
    script: str
    afterwards: str = "topo"  # what ABC does to both netlists of cells before it times them


CONTESTS = {
    "tables": Contest(
        "6-input tables", "--lut 6", f"{PREPARE}; dch -f; if -K 6; mfs2; lutpack -S 1"
    ),
    "fewest-tables": Contest(
        "6-input tables, area",
        "--lut 6 --objective area",
        COMPRESS2RS + "; strash; dch -f; if -K 6 -a; mfs2 -a; lutpack -S 1" * 3,
    ),
    "cells": Contest("Cells", CELLS, f"{PREPARE}; &get -n; &dch; &nf; &put", SIZING),
    "smallest-cells": Contest(
        "Cells, area", f"{CELLS} --objective area", f"{COMPRESS2RS}; dch -f; amap -m"
    ),
}
Pairs = list[tuple[Record, Record]]


def cost(runner: Runner, contest: Contest) -> Record:
    """Of out.blif."""
    if CELLS not in contest.options:
        said, _ = runner.timed(runner.simresub, "stats", "out.blif", "-q", "--json", "-")
        stats = json.loads(said)
        return {"area": stats["tables"], "delay": int(stats["delay"])}
    script = f"{READ_CELLS}; read out.blif; {contest.afterwards}; stime -c"
    said, _ = runner.timed(runner.abc, "-q", script)
    found = re.search(r"Area *= *([\d.]+).*Delay *= *([\d.]+)", said)
    if not found:
        raise SystemExit(f"ABC could not time the netlist:\n{said}")
    return {"area": float(found[1]), "delay": float(found[2])}


def run(circuit: Circuit, contest: Contest, by_abc: bool, runner: Runner) -> Record:
    for name in ("in.aig", "out.blif"):
        (runner.scratch / name).unlink(missing_ok=True)
    (runner.scratch / "in.aig").symlink_to(circuit.path)
    setup = f"{READ_CELLS}; " if CELLS in contest.options else ""
    command = (
        [runner.abc, "-q", f"{setup}read in.aig; {contest.script}; write_blif out.blif"]
        if by_abc
        else [runner.simresub, "optimize", "in.aig", "-o", "out.blif", *contest.options.split()]
    )
    return runner.timed(*command)[1] | cost(runner, contest)


def race(results: Results, circuit: Circuit, contest: Contest) -> tuple[Record, Record]:
    mapper = partial(run, circuit, contest)
    return (
        results.get("simresub", circuit.name, contest.options, partial(mapper, False)),
        results.get("abc mapping", circuit.name, contest.script, partial(mapper, True)),
    )


def ratio(pairs: Pairs, key: str) -> float:
    return geometric_mean((ours[key] or 1) / (abc[key] or 1) for ours, abc in pairs)


def summary_row(title: str, name: str, pairs: Pairs) -> list[str]:
    ours, abc = (sum(side["seconds"] for side in sides) for sides in zip(*pairs))
    area, delay = ratio(pairs, "area"), ratio(pairs, "delay")
    return [
        f"{title}: {text(name)}",
        marked(figure(area), area > 1),
        f"{sum(a['area'] > b['area'] for a, b in pairs)} of {len(pairs)}",
        marked(figure(delay), delay > 1),
        pair(ours, abc),
        figure(abc / ours),
    ]


def circuit_rows(circuits: list[Circuit], pairs: Pairs) -> list[list[str]]:
    return [
        [text(circuit.name), *(pair(ours[key], abc[key]) for key in ("area", "delay", "seconds"))]
        for circuit, (ours, abc) in zip(circuits, pairs)
    ]


def render(results: Results, sets: dict[str, list[Circuit]], docs: Path) -> None:
    everything = [circuit for circuits in sets.values() for circuit in circuits]
    summary, details = [], []
    gates = [(results.ours(c, ""), results.abc(c, COMPRESS2RS)) for c in everything]
    gains = {"AND gates": 100 * (1 - ratio(gates, "gates"))}
    for contest in CONTESTS.values():
        for name, circuits in sets.items():
            pairs = [race(results, circuit, contest) for circuit in circuits]
            summary.append(summary_row(contest.title, name, pairs))
        pairs = [race(results, circuit, contest) for circuit in everything]
        rows = circuit_rows(everything, pairs)
        details.append(folded(contest.title, table(["Circuit", "Area", "Delay", "Seconds"], rows)))
        gains[contest.title] = 100 * (1 - ratio(pairs, "area"))
    head = ["Result and set", "Area ratio", "Larger on", "Delay ratio", "Seconds", "Times as fast"]
    page = docs / "mapping.md"
    body = "\n\n".join([table(head, summary), *details])
    page.write_text(fill(page.read_text(encoding="utf-8"), "mapped", body), encoding="utf-8")
    label = f"geometric mean over {len(everything)} circuits"
    plots.save(docs / "plots" / "gains.svg", plots.Bars(label, "% smaller than ABC's", gains))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the folder that keeps the measurements")
    parser.add_argument("sets", nargs="+", type=Path, help="folders of binary AIGER files")
    parser.add_argument("--liberty", required=True, type=Path)
    parser.add_argument("--abc", required=True, type=program, help="the ABC program")
    parser.add_argument("--simresub", default="build/simresub", type=program)
    parser.add_argument("--docs", type=Path, default=DOCS, help="the folder of mapping.md")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        # A link keeps the user's path out of ABC's commands.
        Path(scratch, "cells.lib").symlink_to(given.liberty.resolve())
        results = Results(given.results, Runner(given.simresub, given.abc, Path(scratch)))
        results.ignore_other_builds(given.simresub)
        found = {path.resolve().name: map(Circuit.at, circuits_in(path)) for path in given.sets}
        sets = {
            name: [circuit for circuit in circuits if results.size(circuit)["gates"] <= MOST_GATES]
            for name, circuits in found.items()
        }
        render(results, sets, given.docs)


if __name__ == "__main__":
    main()
