#!/usr/bin/env python3
"""Measure depth and size beside ABC, sizes beside the records, and the curves of docs/depth.md.

Each run is kept in the cache file as soon as it ends, so a measurement can be resumed.
"""
import argparse
import csv
import json
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import figures
import plots
from results import Circuit
from runs import COMPRESS2RS, Record, Runner, circuits_in, program

ROOT = Path(__file__).resolve().parent.parent
RESYN2RS = COMPRESS2RS.replace(" -l", "")
MOST_GATES = 23000  # beyond which ABC's script runs for minutes
BOUNDS = 6  # on the depth, per curve


def sop_balancing(rounds: int) -> str:
    return "&get; " + "&dch; &if -g -K 6; &st; " * rounds + f"&put; {RESYN2RS}"


@dataclass
class Bench:
    runner: Runner
    cache: Path

    def kept(self, key: str, measure: Callable[[], Record]) -> Record:
        known: dict[str, Record] = json.loads(self.cache.read_text()) if self.cache.exists() else {}
        if key not in known:
            known[key] = measure()
            self.cache.write_text(json.dumps(known))
        return known[key]

    def ours(self, path: Path, options: str) -> Record:
        return self.kept(f"{path} {options}", partial(self.runner.optimize, path, options))

    def abc(self, path: Path, rounds: int) -> Record:
        script = sop_balancing(rounds)
        return self.kept(f"{path} abc {rounds}", partial(self.runner.abc_script, path, script))

    def xag(self, path: Path, options: str) -> Record:
        def measure() -> Record:
            said, _ = self.runner.timed(
                self.runner.simresub, "optimize", path, "-o", "out.blif", *options.split(),
                "--library", ROOT / "libraries/xag.genlib", "--objective", "area", "--json", "-",
            )
            return {"gates": round(json.loads(said)["area_after"])}

        return self.kept(f"{path} xag {options}", measure)


def race(bench: Bench, folder: Path, version: str) -> list[figures.Row]:
    return [
        figures.row_of("delay", Circuit.at(path).name, version,
                       bench.ours(path, "--objective delay"), bench.abc(path, 3))
        for path in circuits_in(folder)
        if bench.runner.size(path)["gates"] <= MOST_GATES
    ]


def curve(bench: Bench, path: Path) -> plots.LogLog:
    fastest, smallest = bench.ours(path, "--objective delay"), bench.ours(path, "")
    ratio = smallest["depth"] / fastest["depth"]
    bounds = {round(fastest["depth"] * ratio ** (step / BOUNDS)) for step in range(1, BOUNDS)}
    runs = {
        "simresub": [fastest, smallest, *(bench.ours(path, f"--max-delay {b}") for b in bounds)],
        "ABC": [bench.abc(path, rounds) for rounds in range(4)],
    }
    series: dict[str, plots.Points] = {
        name: sorted((run["depth"], run["gates"]) for run in made) for name, made in runs.items()
    }
    return plots.LogLog(f"depth of {path.stem}".replace("$", r"\$"), "AND gates", series)


def records(bench: Bench, name: str, folder: Path, version: str) -> list[figures.Row]:
    """records.tsv has a column `name`, and the best sizes as `best_aig`, `best_xag` or both."""
    options = "--preset high --time-limit 10"
    kinds = {"best_aig": ("records", bench.ours), "best_xag": ("xor-records", bench.xag)}
    with open(folder / "records.tsv") as file:
        return [
            figures.Row(comparison, name, row["name"], version,
                        run(next(folder.glob(f"{row['name']}.truth*")), options)["gates"],
                        int(row[column]))
            for row in csv.DictReader(file, delimiter="\t")
            for column, (comparison, run) in kinds.items()
            if column in row
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--race", nargs="+", type=Path, default=[], metavar="FOLDER", help="of *.aig")
    add("--curves", nargs="+", type=Path, metavar="CIRCUIT")
    add("--records", nargs=2, action="append", default=[], metavar=("SET", "FOLDER"),
        help="a name, and a folder of *.truth and records.tsv; may be repeated")
    add("--simresub", default="build/simresub", type=program)
    add("--abc", type=program)
    add("--cache", type=Path, default=Path("build/depth.json"))
    add("--docs", type=Path, default=figures.DOCS, help="the folder of the manual")
    given = parser.parse_args()
    version, rows = figures.version_of(given.simresub), []
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Runner(given.simresub, given.abc, Path(scratch)), given.cache)
        for folder in given.race:
            rows += race(bench, folder, version)
        for name, folder in given.records:
            rows += records(bench, name, Path(folder).resolve(), version)
        if given.curves:
            curves = (curve(bench, path.resolve()) for path in given.curves)
            plots.save(given.docs / "plots/depth.svg", *curves)
    figures.store(given.docs, rows)


if __name__ == "__main__":
    main()
