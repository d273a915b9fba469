"""Markdown tables of runs. In a pair of figures simresub's comes first, in bold if it loses."""
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import geometric_mean, median

from runs import Record


@dataclass
class Race:
    """One circuit under both tools."""

    name: str
    before: Record
    ours: Record
    abc: Record


def text(name: str) -> str:
    """Keeps a name from being taken as markup."""
    return re.sub(r"([\\`*|<>\[\]&~$]|\b_|_\b)", r"\\\1", " ".join(name.split()))


def figure(value: float) -> str:
    """Counts in full, and measurements to three digits."""
    if isinstance(value, int) or value <= 0:
        return f"{value:,.0f}"
    return f"{value:,.{max(0, 2 - math.floor(math.log10(value)))}f}"


def marked(cell: str, lost: bool) -> str:
    return f"**{cell}**" if lost else cell


def pair(ours: float, abc: float) -> str:
    """For a figure that should be low."""
    lost = ours > abc and figure(ours) != figure(abc)
    return f"{marked(figure(ours), lost)} / {figure(abc)}"


def table(head: Sequence[str], rows: Iterable[Sequence[str]], names: int = 1) -> str:
    """The columns after the first `names` hold figures."""
    lines = [head, ["---"] * names + ["--:"] * (len(head) - names), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def circuit_table(races: Iterable[Race]) -> str:
    return table(
        ["Circuit", "Gates in", "Depth in", "Gates", "Depth", "Seconds", "Peak MB"],
        (
            [text(race.name), figure(race.before["gates"]), figure(race.before["depth"])]
            + [pair(race.ours[key], race.abc[key]) for key in ("gates", "depth", "seconds")]
            + [pair(round(race.ours["megabytes"]), round(race.abc["megabytes"]))]
            for race in races
        ),
    )


def _totals(races: Sequence[Race], results: Sequence[Record]) -> Record:
    ratios = {
        key: geometric_mean(
            max(result[key], 1) / max(race.before[key], 1) for race, result in zip(races, results)
        )
        for key in ("gates", "depth")
    }
    return ratios | {
        "seconds": sum(result["seconds"] for result in results),
        "megabytes": round(max(result["megabytes"] for result in results)),
    }


def _set_row(name: str, races: Sequence[Race]) -> list[str]:
    ours = _totals(races, [race.ours for race in races])
    abc = _totals(races, [race.abc for race in races])
    removed = [f"{100 * (1 - side['gates']):.2f}%" for side in (ours, abc)]
    speed = abc["seconds"] / ours["seconds"]
    middle = median(race.abc["seconds"] / race.ours["seconds"] for race in races)
    return [
        text(name),
        f"{marked(removed[0], ours['gates'] > abc['gates'])} / {removed[1]}",
        f"{sum(race.ours['gates'] > race.abc['gates'] for race in races)} of {len(races)}",
        pair(ours["depth"], abc["depth"]),
        pair(ours["seconds"], abc["seconds"]),
        marked(figure(speed), speed < 1),
        marked(figure(middle), middle < 1),
        pair(ours["megabytes"], abc["megabytes"]),
    ]


def set_table(sets: dict[str, list[Race]]) -> str:
    head = ["Set", "Gates removed", "Larger on", "Depth ratio", "Seconds", "Times as fast"]
    head += ["Median per circuit", "Peak MB"]
    return table(head, (_set_row(name, races) for name, races in sets.items()))
