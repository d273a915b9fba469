#!/usr/bin/env python3
"""Repeat the paper's experiments on a folder of binary AIGER files.

Prints the tables as Markdown, writes each circuit's figures as CSV and draws the three plots, which
needs matplotlib.
"""
import argparse
import json
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean, mean, median
from typing import Any

import plots
from figures import write_csv
from runs import RESUB, Record, Runner, circuits_in, program
from tables import figure, table, text

RANDOM_COUNTS = (4, 16, 64, 256, 1024, 4096, 16384)
STUCK_AT_COUNTS = (1, 2, 5, 10, 20)
WINDOWS = ("-K 10", "-K 100 --max-divisors 2000")


@dataclass(frozen=True)
class Strategy:
    random: int = 0
    stuck_at: int = 0
    observability: int = 0

    def options(self) -> str:
        return (
            f"--random {self.random} --stuck-at {self.stuck_at} "
            f"--observability {self.observability}"
        )

    def __str__(self) -> str:
        parts = [f"rand {self.random}"] if self.random else []
        if self.stuck_at:
            parts.append(f"{self.stuck_at}x s-a{'-obs' if self.observability else ''}")
        return " + ".join(parts)


BASELINE = Strategy(256)
RICHEST = Strategy(256, 5, 5)
STRATEGIES = (Strategy(0, 1), Strategy(0, 1, 5), Strategy(256, 1), Strategy(256, 1, 5))


@dataclass
class Point:
    """The size of a set of patterns, and the counter-examples that it leaves."""

    patterns: int
    counterexamples: int


@dataclass
class Circuit:
    path: Path
    runner: Runner

    def run(self, command: str, options: str) -> Record:
        words = f"{options} --threads 1 --quiet --json -".split()
        report: Record = json.loads(
            self.runner.timed(self.runner.simresub, command, self.path, *words)[0]
        )
        return report

    def generate(self, strategy: Strategy, more: str = "") -> Record:
        return self.run("patterns", f"-o set.srp {strategy.options()} {more}")

    def resub(self, options: str = "") -> Record:
        """Optimise with the set that was written last."""
        return self.run("optimize", f"-o out.aig --preset paper --patterns set.srp {options}")

    def measure(self, strategy: Strategy) -> Point:
        patterns = self.generate(strategy)["patterns"]
        return Point(patterns, self.resub("--no-refine")["counterexamples"])


def decrease(baseline: float, left: float) -> float:
    return 100 * (1 - left / baseline) if baseline else 0


def print_table(title: str, heads: str, rows: Iterable[Sequence[Any]]) -> None:
    cells = ([text(c) if isinstance(c, str) else figure(c) for c in row] for row in rows)
    print(f"\n### {title}\n\n{table(heads.split(' | '), cells)}", flush=True)


def print_totals(path: Path, heads: str, rows: list[list[Any]]) -> list[Any]:
    """The rows, each of which starts with its circuit, go to the file."""
    write_csv(path, ["circuit", *heads.split(" | ")], rows)
    totals = [sum(column) for column in list(zip(*rows))[1:]]
    print_table(path.stem, heads, [totals])
    return totals


def expressive_power(path: Path, circuits: list[Circuit], strategies: Sequence[Strategy]) -> None:
    """The paper's measure, of each strategy against the first."""
    points = {s: [circuit.measure(s) for circuit in circuits] for s in strategies}
    left = {s: [point.counterexamples for point in points[s]] for s in strategies}
    baseline = left[strategies[0]]
    series = {s: list(map(decrease, baseline, left[s])) for s in strategies}
    bars = {str(s): series[s] for s in strategies[1:]}
    names = [circuit.path.stem for circuit in circuits]
    plots.save(path, plots.Percentages("", f"% fewer than {strategies[0]}", names, bars))
    # As in the paper, the mean leaves out circuits on which some set does not beat the baseline.
    gaining = [i for i in range(len(circuits)) if all(series[s][i] > 0 for s in strategies[1:])]
    rows = [
        [
            str(s),
            round(geometric_mean(max(point.patterns, 1) for point in points[s])),
            sum(left[s]),
            f"{decrease(sum(baseline), sum(left[s])):.1f}%",
            f"{geometric_mean(series[s][i] for i in gaining):.1f}%"
            if gaining and s != strategies[0]
            else "",
            f"{median(series[s]):.1f}%",
            sum(ours > first for ours, first in zip(left[s], baseline)),
        ]
        for s in strategies
    ]
    heads = "Set | Patterns | Counter-examples | Fewer in total"
    print_table(path.stem, f"{heads} | Mean of {len(gaining)} | Median | More on", rows)


def run_time(path: Path, circuits: list[Circuit]) -> None:
    rows, strategies = [], (BASELINE, Strategy(0, 5))
    for circuit in circuits:
        row: list[Any] = [circuit.path.stem]
        for strategy in strategies:
            generated, optimized = circuit.generate(strategy), circuit.resub()
            row += [optimized["counterexamples"], generated["seconds"], optimized["seconds"]]
        rows.append(row)
    columns = "counter-examples", "seconds to generate", "seconds to optimise"
    print_totals(path, " | ".join(f"{s}: {column}" for s in strategies for column in columns), rows)


def quality(path: Path, circuits: list[Circuit]) -> None:
    rows, improvements = [], []
    for circuit in circuits:
        gates = circuit.runner.size(circuit.path)["gates"]
        abc = circuit.runner.abc_script(circuit.path, RESUB)
        abc_gain = gates - abc["gates"]
        row: list[Any] = [circuit.path.stem, gates, abc_gain, abc["seconds"]]
        for window in WINDOWS:
            circuit.generate(Strategy(256, 1, 5))
            circuit.resub(f"{window} --save-patterns set.srp")
            report = circuit.resub(window)
            row += [report["ands_before"] - report["ands_after"], report["seconds"]]
        rows.append(row)
        improvements.append([-decrease(abc_gain, gain) for gain in row[4::2]])
    heads = (f"{run}: gain | {run}: seconds" for run in ("ABC", "K=10", "K=100"))
    print_totals(path, " | ".join(["gates", *heads]), rows)
    for window, column in zip(WINDOWS, zip(*improvements)):
        print(f"\nImprovement on ABC with {window}: mean {mean(column):.1f}%, "
              f"median {median(column):.1f}%, {sum(value < 0 for value in column)} losses")


def reuse_and_compaction(path: Path, circuits: list[Circuit]) -> None:
    rows = []
    for circuit in circuits:
        circuit.generate(BASELINE)
        runs = [circuit.resub("--save-patterns set.srp"), circuit.resub()]
        full = circuit.generate(RICHEST)["patterns"]
        runs.append(circuit.resub())
        circuit.generate(RICHEST, f"--keep {full // 2}")
        runs.append(circuit.resub())
        circuit.generate(Strategy(full // 2))
        runs.append(circuit.resub())
        rows.append([circuit.path.stem, *(run["counterexamples"] for run in runs)])
    heads = f"{BASELINE} | second run | {RICHEST} | its best half | as many random"
    baseline, _, whole, half, _ = print_totals(path, heads, rows)
    share = 100 - decrease(baseline - whole, baseline - half)
    print(f"\nThe best half removes {share:.1f}% of what the full set removes.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the circuits, as *.aig")
    parser.add_argument("--abc", default="berkeley-abc", help="the ABC program")
    parser.add_argument("--simresub", default="build/simresub")
    parser.add_argument("--docs", default="build", type=Path, help="gets plots/ and data/")
    given = parser.parse_args()
    if not find_spec("matplotlib"):
        parser.error("the plots need matplotlib (Debian's python3-matplotlib)")
    (given.docs / "plots").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(program(given.simresub), program(given.abc), Path(scratch))
        circuits = [Circuit(path, runner) for path in circuits_in(given.folder)]
        for name, strategies in (
            ("random", [Strategy(count) for count in RANDOM_COUNTS]),
            ("stuck-at", [Strategy(0, count) for count in STUCK_AT_COUNTS]),
            ("strategies", [BASELINE, *STRATEGIES]),
        ):
            expressive_power(given.docs / f"plots/patterns-{name}.svg", circuits, strategies)
        run_time(given.docs / "data/patterns-run-time.csv", circuits)
        quality(given.docs / "data/patterns-quality.csv", circuits)
        reuse_and_compaction(given.docs / "data/patterns-reuse.csv", circuits)


if __name__ == "__main__":
    main()
