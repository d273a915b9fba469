#!/usr/bin/env python3
"""Measure what docs/depth.md shows: depth and size beside ABC, and sizes beside the records.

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
from statistics import geometric_mean

import plots
from runs import COMPRESS2RS, Record, Runner, circuits_in, program
from tables import Race, circuit_table, figure, folded, table, text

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

    def xag(self, path: Path, options: str) -> int:
        def measure() -> Record:
            said, _ = self.runner.timed(
                self.runner.simresub, "optimize", path, "-o", "out.blif", *options.split(),
                "--library", ROOT / "libraries/xag.genlib", "--objective", "area", "--json", "-",
            )
            return {"gates": round(json.loads(said)["area_after"])}

        return int(self.kept(f"{path} xag {options}", measure)["gates"])


def race(bench: Bench, folders: list[Path]) -> str:
    rows, details = [], []
    for folder in folders:
        sizes = {path: bench.runner.size(path) for path in circuits_in(folder)}
        races = [
            Race(path.stem, size, bench.ours(path, "--objective delay"), bench.abc(path, 3))
            for path, size in sizes.items()
            if size["gates"] <= MOST_GATES
        ]
        ratios = [geometric_mean(r.ours[k] / r.abc[k] for r in races) for k in ("depth", "gates")]
        speed = sum(r.abc["seconds"] for r in races) / sum(r.ours["seconds"] for r in races)
        rows.append([text(folder.name), *map(figure, (len(races), *ratios, speed))])
        details.append(folded(text(folder.name), circuit_table(races)))
    head = ["Set", "Circuits", "Depth against ABC's", "Gates against ABC's", "Times as fast"]
    return "\n\n".join([table(head, rows), *details])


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


def records(bench: Bench, folder: Path, seconds: float) -> str:
    options = f"--preset high --time-limit {seconds:g}"
    rows, ratios = [], []
    with open(folder / "records.tsv") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            path = next(folder.resolve().glob(f"{row['name']}.truth*"))
            sizes = (bench.ours(path, options)["gates"], bench.xag(path, options))
            best = (int(row["best_aig"]), int(row["best_xag"]))
            ratios.append([size / record for size, record in zip(sizes, best)])
            cells = [f"{size} / {record}" for size, record in zip(sizes, best)]
            rows.append([text(row["name"]), row["inputs"], row["outputs"], *cells])
    columns = list(zip(*ratios))
    rows.append(["geometric mean", "", "", *(figure(geometric_mean(c)) for c in columns)])
    rows.append(["matched or beaten", "", "", *(str(sum(r <= 1 for r in c)) for c in columns)])
    return table(["Function", "Inputs", "Outputs", "AND gates", "XOR-AND gates"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--race", nargs="+", type=Path, metavar="FOLDER", help="of *.aig")
    parser.add_argument("--curves", nargs="+", type=Path, metavar="CIRCUIT")
    parser.add_argument("--records", type=Path, metavar="FOLDER", help="*.truth and records.tsv")
    parser.add_argument("--seconds", type=float, default=10, help="for each function")
    parser.add_argument("--simresub", default="build/simresub", type=program)
    parser.add_argument("--abc", type=program)
    parser.add_argument("--cache", type=Path, default=Path("build/depth.json"))
    parser.add_argument("--plot", type=Path, default=ROOT / "docs/plots/depth.svg")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Runner(given.simresub, given.abc, Path(scratch)), given.cache)
        if given.race:
            print(race(bench, given.race), end="\n\n")
        if given.curves:
            plots.save(given.plot, *(curve(bench, path.resolve()) for path in given.curves))
        if given.records:
            print(records(bench, given.records, given.seconds))


if __name__ == "__main__":
    main()
