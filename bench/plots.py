"""Small SVG plots, the same bytes for the same figures."""
# mypy: disable-error-code="import"
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tables import figure

Points = Sequence[tuple[float, float]]
INCHES = 7.4, 2.8


@dataclass
class Bars:
    x_label: str
    y_label: str
    values: dict[str, float]

    def draw(self, axes: Any) -> None:
        bars = axes.bar(list(self.values), list(self.values.values()), width=0.6)
        axes.bar_label(bars, [figure(value) for value in self.values.values()])
        axes.margins(y=0.12)


@dataclass
class Percentages:
    """Groups of bars, for series that have an order."""

    x_label: str
    y_label: str
    groups: Sequence[str]
    series: dict[str, list[float]]

    def draw(self, axes: Any) -> None:
        from matplotlib import colormaps

        width, places = 0.8 / len(self.series), range(len(self.groups))
        for index, (label, values) in enumerate(self.series.items()):
            color = colormaps["viridis"](0.9 * (1 - index / len(self.series)))
            starts = [place - 0.4 + index * width for place in places]
            axes.bar(starts, values, width, align="edge", label=label, color=color)
        names = [group.replace("$", r"\$") for group in self.groups]
        axes.set_xticks(places, names, rotation=35, ha="right")
        axes.set_ylim(max(axes.get_ylim()[0], -100), 100)
        axes.axhline(0, color="black", linewidth=0.8)
        axes.legend(
            loc="lower left", bbox_to_anchor=(0, 1), ncol=6, frameon=False, borderpad=0,
            handlelength=1, columnspacing=1,
        )


@dataclass
class LogLog:
    x_label: str
    y_label: str
    series: dict[str, Points]
    joined: bool = True
    level: float | None = None  # where to draw a horizontal line

    def draw(self, axes: Any) -> None:
        from matplotlib import ticker

        for (label, points), marker in zip(self.series.items(), "os^D"):
            style = marker + ("-" if self.joined else "")
            axes.loglog(*zip(*points), style, label=label.replace("$", r"\$"), markersize=4)
        if self.level:
            axes.axhline(self.level, color="black", linewidth=0.8)
        for axis in (axes.xaxis, axes.yaxis):
            low, high = axis.get_view_interval()
            axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 50 * low else (1,)))
            axis.set_major_formatter(lambda value, _: _short(value))
            axis.set_minor_formatter(ticker.NullFormatter())
        axes.grid(color="0.9")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=3, frameon=False, borderpad=0)


def _short(value: float) -> str:
    for unit, suffix in ((1e6, "M"), (1e3, "k")):
        if value >= unit:
            return f"{value / unit:g}{suffix}"
    return f"{value:g}"


def save(path: Path, *panels: Bars | Percentages | LogLog) -> None:
    # Imported here, as measuring can do without it.
    import matplotlib
    from matplotlib.figure import Figure

    style = {"svg.fonttype": "none", "svg.hashsalt": "", "font.size": 9}
    style |= {"axes.spines.top": False, "axes.spines.right": False}
    with matplotlib.rc_context(style):
        page = Figure(figsize=INCHES, layout="constrained")
        for panel, axes in zip(panels, page.subplots(1, len(panels), squeeze=False)[0]):
            panel.draw(axes)
            axes.set(xlabel=panel.x_label, ylabel=panel.y_label)
        path.parent.mkdir(exist_ok=True)
        page.savefig(path, metadata={"Date": None, "Creator": None})
