#!/usr/bin/env python3
"""Repeat the paper's experiments on a folder of binary AIGER files.

Prints the tables as Markdown and draws the three plots, which needs matplotlib.
"""
import argparse
import json
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any

Report = dict[str, Any]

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
    program: Path
    scratch: Path

    def run(self, command: str, options: str) -> Report:
        words = [str(self.program), command, str(self.path), *options.split()]
        words += "--threads 1 --quiet --json -".split()
        done = subprocess.run(words, cwd=self.scratch, check=True, stdout=subprocess.PIPE)
        report: Report = json.loads(done.stdout)
        return report

    def generate(self, strategy: Strategy, more: str = "") -> Report:
        return self.run("patterns", f"-o set.srp {strategy.options()} {more}")

    def resub(self, options: str = "") -> Report:
        """Optimise with the set that was written last."""
        return self.run("optimize", f"-o out.aig --preset paper --patterns set.srp {options}")

    def measure(self, strategy: Strategy) -> Point:
        patterns = self.generate(strategy)["patterns"]
        return Point(patterns, self.resub("--no-refine")["counterexamples"])

    def abc_resub(self, abc: str) -> tuple[int, float]:
        (self.scratch / "in.aig").write_bytes(self.path.read_bytes())
        script = "read in.aig; resub -K 10; write_aiger abc.aig"
        start = time.perf_counter()
        subprocess.run([abc, "-q", script], cwd=self.scratch, check=True)
        seconds = time.perf_counter() - start
        return and_count(self.path) - and_count(self.scratch / "abc.aig"), seconds


def and_count(path: Path) -> int:
    with path.open("rb") as file:
        return int(file.readline().split()[5])


def decrease(baseline: float, left: float) -> float:
    return 100 * (1 - left / baseline) if baseline else 0


def print_table(title: str, heads: str, rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {heads} |\n|---{'|--:' * heads.count('|')}|")
    for row in rows:
        cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("|", " | ".join(re.sub(r"[|<\n]", "?", cell) for cell in cells), "|", flush=True)


def with_total(rows: list[list[Any]]) -> list[list[Any]]:
    return [*rows, ["total", *(sum(column) for column in list(zip(*rows))[1:])]]


def plot(path: Path, circuits: list[Circuit], series: dict[Strategy, list[float]]) -> None:
    """Bars by circuit. The first of the series is the baseline."""
    pyplot = import_module("matplotlib.pyplot")
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "simresub", "font.size": 9})
    figure, axes = pyplot.subplots(figsize=(9, 3.4), layout="constrained")
    baseline, *others = series
    for index, strategy in enumerate(others):
        width = 0.8 / len(others)
        places = [place - 0.4 + (index + 0.5) * width for place in range(len(circuits))]
        color = pyplot.cm.viridis(0.9 * (1 - index / (len(others) - 1)))
        axes.bar(places, series[strategy], width, label=str(strategy), color=color)
    names = [circuit.path.stem.replace("$", r"\$") for circuit in circuits]
    axes.set_xticks(range(len(circuits)), names, rotation=40, ha="right")
    axes.set_ylabel(f"% fewer counter-examples than\n{baseline}")
    axes.set_ylim(max(axes.get_ylim()[0], -50), 100)
    axes.axhline(0, color="black", linewidth=0.6)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=len(others), frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def expressive_power(path: Path, circuits: list[Circuit], strategies: Sequence[Strategy]) -> None:
    """The paper's measure, of each strategy against the first."""
    points = {s: [circuit.measure(s) for circuit in circuits] for s in strategies}
    left = {s: [point.counterexamples for point in points[s]] for s in strategies}
    baseline = left[strategies[0]]
    series = {s: list(map(decrease, baseline, left[s])) for s in strategies}
    plot(path, circuits, series)
    # As in the paper, the mean leaves out circuits on which some set does not beat the baseline.
    gaining = [i for i in range(len(circuits)) if all(series[s][i] > 0 for s in strategies[1:])]
    rows = [
        [
            s,
            round(geometric_mean(max(point.patterns, 1) for point in points[s])),
            sum(left[s]),
            f"{decrease(sum(baseline), sum(left[s])):.1f}%",
            f"{geometric_mean(series[s][i] for i in gaining):.1f}%"
            if gaining and s != strategies[0]
            else "",
        ]
        for s in strategies
    ]
    heads = "Set | Patterns | Counter-examples | Fewer in total"
    print_table(path.stem, f"{heads} | Fewer, mean of {len(gaining)} circuits", rows)


def run_time(circuits: list[Circuit]) -> None:
    rows = []
    for circuit in circuits:
        row: list[Any] = [circuit.path.stem]
        for strategy in BASELINE, Strategy(0, 5):
            generated, optimized = circuit.generate(strategy), circuit.resub()
            row += [optimized["counterexamples"], generated["seconds"], optimized["seconds"]]
        rows.append(row)
    heads = "Circuit | rand 256: cex | patgen s | resub s | 5x s-a: cex | patgen s | resub s"
    print_table("run time", heads, with_total(rows))


def quality(circuits: list[Circuit], abc: str) -> None:
    rows, improvements = [], []
    for circuit in circuits:
        abc_gain, seconds = circuit.abc_resub(abc)
        row: list[Any] = [circuit.path.stem, and_count(circuit.path), abc_gain, seconds]
        for window in WINDOWS:
            circuit.generate(Strategy(256, 1, 5))
            circuit.resub(f"{window} --save-patterns set.srp")
            report = circuit.resub(window)
            row += [report["ands_before"] - report["ands_after"], report["seconds"]]
        rows.append(row)
        improvements.append([-decrease(abc_gain, gain) for gain in row[4::2]])
    heads = "Circuit | Gates | ABC: gain | s | K=10: gain | s | K=100: gain | s"
    print_table("quality", heads, with_total(rows))
    for window, column in zip(WINDOWS, zip(*improvements)):
        print(f"\nMean improvement on ABC with {window}: {mean(column):.1f}%")


def reuse_and_compaction(circuits: list[Circuit]) -> None:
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
    rows = with_total(rows)
    heads = f"Circuit | {BASELINE} | second run | {RICHEST} | its best half | as many random"
    print_table("reuse and compaction", heads, rows)
    _, baseline, _, whole, half, _ = rows[-1]
    share = 100 - decrease(baseline - whole, baseline - half)
    print(f"\nThe best half removes {share:.1f}% of the counter-examples that the full set removes.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the circuits, as *.aig")
    parser.add_argument("--abc", default="berkeley-abc", help="the ABC program")
    parser.add_argument("--simresub", default="build/simresub", type=Path)
    parser.add_argument("--plots", default="build/plots", type=Path, help="folder for the plots")
    given = parser.parse_args()
    abc = str(Path(shutil.which(given.abc) or parser.error(f"cannot run {given.abc}")).resolve())
    paths = sorted(given.folder.resolve().glob("*.aig"), key=lambda path: path.name.lower())
    if not paths:
        parser.error(f"{given.folder} has no .aig file")
    if not find_spec("matplotlib"):
        parser.error("the plots need matplotlib (Debian's python3-matplotlib)")
    given.plots.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        circuits = [Circuit(path, given.simresub.resolve(), Path(scratch)) for path in paths]
        for name, strategies in (
            ("random", [Strategy(count) for count in RANDOM_COUNTS]),
            ("stuck-at", [Strategy(0, count) for count in STUCK_AT_COUNTS]),
            ("strategies", [BASELINE, *STRATEGIES]),
        ):
            expressive_power(given.plots / f"patterns-{name}.svg", circuits, strategies)
        run_time(circuits)
        quality(circuits, abc)
        reuse_and_compaction(circuits)


if __name__ == "__main__":
    main()
