#!/usr/bin/env python3
"""Work out the figures of docs/performance.md and the README from docs/data/circuits.csv.

It needs nothing but Python. The scripts that measure put each circuit's results into that file, and
then do the same.
"""
import csv
import math
import re
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, fields
from itertools import chain
from pathlib import Path
from statistics import geometric_mean, median

from runs import Record
from tables import figure, marked, pair, table, text

DOCS = Path(__file__).resolve().parent.parent / "docs"
DATA = "data/circuits.csv"

# What simresub runs and what it is held against, in the table's order.
COMPARISONS = {
    "fast": ("`fast`", "`resub -K 10`"),
    "default": ("`default`", "`compress2rs`"),
    "high": ("`high`, 10 s", "`&deepsyn`, 10 s"),
    "paper": ("`paper`, one thread", "`resub -K 10`"),
    "delay": ("`--objective delay`", "SOP balancing"),
    "tables": ("`--lut 6`", "Yosys's script"),
    "fewest-tables": ("`--lut 6`, area", "area script"),
    "cells": ("`--library`", "Yosys's script"),
    "smallest-cells": ("`--library`, area", "area script"),
    "records": ("`high`, 10 s", "AND records"),
    "xor-records": ("the same with XOR", "XOR-AND records"),
}
# Those that the README repeats, each over all its circuits.
HEADLINES = {
    "fast": "AND gates, `fast`",
    "default": "AND gates",
    "tables": "6-input tables",
    "cells": "Cells",
}


@dataclass
class Row:
    """One circuit under simresub and its peer. What was not compared is None."""

    comparison: str
    set: str
    circuit: str
    version: str
    size: float
    peer_size: float
    delay: float | None = None
    peer_delay: float | None = None
    seconds: float | None = None
    peer_seconds: float | None = None
    megabytes: float | None = None
    peer_megabytes: float | None = None


def version_of(simresub: Path) -> str:
    return subprocess.check_output([simresub, "--version"], text=True).split()[-1]


def row_of(comparison: str, name: str, version: str, ours: Record, peer: Record) -> Row:
    """From two runs on the circuit that `name` gives as set/circuit."""
    size, delay = ("area", "delay") if "area" in ours else ("gates", "depth")
    rest = (run.get(key) for key in (delay, "seconds", "megabytes") for run in (ours, peer))
    group, _, circuit = name.partition("/")
    return Row(comparison, group, circuit, version, ours[size], peer[size], *rest)


def load(docs: Path) -> list[Row]:
    with open(docs / DATA, newline="", encoding="utf-8") as file:
        return [
            Row(comparison, group, circuit, version, float(size), float(peer_size),
                *(float(value) if value else None for value in rest))
            for comparison, group, circuit, version, size, peer_size, *rest
            in list(csv.reader(file))[1:]
        ]


def _cell(value: str | float | None) -> str:
    if isinstance(value, str):  # A spreadsheet would run a name that looks like a formula.
        return re.sub(r"^[-=+@\t\r]", r"'\g<0>", value)
    return "" if value is None else figure(value if value % 1 else int(value)).replace(",", "")


def write_csv(path: Path, head: Iterable[str], rows: Iterable[Iterable[str | float]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([head, *(map(_cell, row) for row in rows)])


def _groups(rows: Iterable[Row]) -> dict[tuple[str, str], list[Row]]:
    groups: dict[tuple[str, str], list[Row]] = {}
    for row in sorted(rows, key=lambda row: list(COMPARISONS).index(row.comparison)):
        groups.setdefault((row.comparison, row.set), []).append(row)
    return groups


def store(docs: Path, rows: Iterable[Row]) -> None:
    """Each set's rows take the place of those that the same comparison had for it."""
    groups = _groups(load(docs) if (docs / DATA).exists() else []) | _groups(rows)
    ordered = chain(*_groups(chain(*groups.values())).values())
    write_csv(docs / DATA, (f.name for f in fields(Row)), (asdict(r).values() for r in ordered))
    render(docs)


def _pairs(rows: Sequence[Row], column: str) -> list[tuple[float, float]]:
    """Empty unless every circuit has them."""
    pairs = [(getattr(row, column), getattr(row, f"peer_{column}")) for row in rows]
    return [] if any(None in both for both in pairs) else pairs


def _ratios(rows: Sequence[Row], column: str) -> list[float]:
    return [(ours or 1) / (peer or 1) for ours, peer in _pairs(rows, column)]


def _ratio_cells(ratios: Sequence[float]) -> list[str]:
    if not ratios:
        return ["", ""]
    middles = round(geometric_mean(ratios), 2), round(median(ratios), 2)
    return [
        ", ".join(marked(f"{value:.2f}", value > 1) for value in middles),
        f"{sum(ratio > 1 for ratio in ratios)}/{len(ratios)}",
    ]


def _cells(rows: Sequence[Row]) -> list[str]:
    speed = ""
    if seconds := _pairs(rows, "seconds"):
        ours, peer = map(sum, zip(*seconds))
        gains = peer / ours, median(b / a for a, b in seconds)
        speed = ", ".join(marked(f"{gain:.{int(gain < 9.95)}f}", gain < 1) for gain in gains)
    return [*_ratio_cells(_ratios(rows, "size")), *_ratio_cells(_ratios(rows, "delay")), speed]


def _memory(rows: Sequence[Row]) -> str:
    megabytes = _pairs(rows, "megabytes")
    return pair(*(round(max(side)) for side in zip(*megabytes))) if megabytes else ""


def _versions(rows: Iterable[Row]) -> list[str]:
    return sorted({row.version for row in rows}, key=lambda v: [int(n) for n in v.split(".")])


HEAD = ["Size: mean, median", "Larger on", "Delay: mean, median", "Longer on"]
HEAD += ["Times as fast: in all, median"]


def whole_table(rows: list[Row]) -> str:
    newest, lines, last = _versions(rows)[-1], [], ""
    for (comparison, name), group in _groups(rows).items():
        older = f" ({group[0].version})" if group[0].version != newest else ""
        titles = ("", "") if comparison == last else COMPARISONS[comparison]
        lines.append([*titles, text(name) + older, *_cells(group), _memory(group)])
        last = comparison
    note = ", but for the sets that name another" if len(_versions(rows)) > 1 else ""
    body = table(["simresub", "Against", "Set", *HEAD, "Peak MB"], lines, names=3)
    return f"{body}\n\nThe figures are of release {newest}{note}."


def fill(page: Path, name: str, body: str) -> None:
    start, end = f"<!-- begin {name} -->\n", f"<!-- end {name} -->"
    content, found = re.subn(
        f"(?s){start}.*?{end}", lambda _: f"{start}\n{body}\n\n{end}", page.read_text("utf-8")
    )
    if not found:
        raise SystemExit(f"{page} has no markers for {name}")
    page.write_text(content, "utf-8")


def plot(groups: dict[str, list[float]]) -> str:
    """SVG with a row for each group, in which each ratio is a dot."""
    left, width, step = 300, 420, 40
    every = [1, *chain(*groups.values())]
    ticks = range(math.floor(10 * min(every)), math.floor(10 * max(every)) + 2)
    bottom = step * len(groups) + 10

    def x_of(ratio: float) -> str:
        return f"{left + width * (10 * ratio - ticks[0]) / (len(ticks) - 1):.1f}"

    def line(ratio: float, top: float, end: float, color: str) -> str:
        return f'<path d="M{x_of(ratio)} {top}V{end}" stroke="{color}" stroke-width="1.5"/>'

    def label(x: object, y: float, anchor: str, words: str) -> str:
        return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{words}</text>'

    parts = ['<rect width="100%" height="100%" fill="white"/>']
    for tick in ticks:
        parts += [line(tick / 10, 5, bottom, "black" if tick == 10 else "#eee")]
        parts += [label(x_of(tick / 10), bottom + 15, "middle", f"{tick / 10:.1f}")]
    for row, (name, ratios) in enumerate(groups.items()):
        y, mean = step * row + 27, geometric_mean(ratios)
        parts += [label(left - 10, y + 4, "end", f"{name}: {mean:.2f}")]
        parts += [
            f'<circle cx="{x_of(ratio)}" cy="{y + i % 7 * 3 - 9}" r="2.5" fill="#1f77b499"/>'
            for i, ratio in enumerate(ratios)
        ]
        parts += [line(mean, y - 15, y + 15, "#e6550d")]
    caption = "size over ABC's: a dot for each circuit, and a mark at the mean"
    parts += [label(left + width // 2, bottom + 35, "middle", caption)]
    size = f'width="{left + width + 20}" height="{bottom + 45}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} style="font: 12px sans-serif">'
    return "\n".join([head, *parts, "</svg>\n"])


def render(docs: Path) -> None:
    rows = load(docs)
    fill(docs / "performance.md", "figures", whole_table(rows))
    lines, dots = [], {}
    for comparison, title in HEADLINES.items():
        if group := [row for row in rows if row.comparison == comparison]:
            peer = COMPARISONS[comparison][1]
            lines.append([title, peer, *_cells(group)])
            dots[f"{title} against {peer}".replace("`", "")] = _ratios(group, "size")
    fill(docs.parent / "README.md", "figures", table(["Result", "ABC runs", *HEAD], lines, names=2))
    (docs / "plots/gains.svg").write_text(plot(dots))


if __name__ == "__main__":
    render(DOCS)
