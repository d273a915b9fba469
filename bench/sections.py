"""The generated parts of docs/speed.md.

Each section is a function that asks for the runs it needs and returns Markdown, so that one piece
of code says both what to measure and how to show it.
"""
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import TypeVar

import plots
from results import Circuit, Missing, Results
from runs import COMPRESS2RS, RESUB, Record
from tables import Race, figure, marked, pair, table, text

T = TypeVar("T")

PAPER, FAST = "--preset paper", "--preset fast"
WHOLE_RUNS = {"paper": PAPER, "fast": FAST, "default": ""}
# Per preset: simresub's options and ABC's script.
RACES = {
    "paper": (f"{PAPER} --threads 1", RESUB),
    "fast": (FAST, RESUB),
    "default": ("", COMPRESS2RS),
    "high": ("--preset high --time-limit 10", "&get; &deepsyn -T 10; &put"),
}
# Ten seconds are no search on more gates; the same bound keeps the profiles short.
SMALL_GATES = 60_000
SIGNATURE_BITS = 1024, 2048, 4096, 8192
MULTIPLIER_WIDTHS = 125, 250, 500, 1000
COPIES = 1, 3, 10
KERNEL_BITS = "1024"
PREDICTED_CORES = 16


@dataclass
class Study:
    results: Results
    sets: dict[str, list[Circuit]]
    focus: Circuit  # the one circuit of the studies of speed
    docs: Path | None  # None while measuring, when nothing is drawn
    left_out: list[str] = field(default_factory=list)

    def per_set(self, value: Callable[[Circuit], T], small: bool = False) -> dict[str, list[T]]:
        """For the sets that have been measured in full."""
        values = {}
        for name, circuits in self.sets.items():
            try:
                values[name] = [value(c) for c in circuits if not small or self._is_small(c)]
            except Missing:
                self.left_out.append(name)
        if not any(values.values()) and self.left_out:
            raise Missing
        return {name: found for name, found in values.items() if found}

    def _is_small(self, circuit: Circuit) -> bool:
        return bool(self.results.size(circuit)["gates"] <= SMALL_GATES)

    def races(self, preset: str) -> dict[str, list[Race]]:
        options, script = RACES[preset]
        runs = self.results
        return self.per_set(
            lambda c: Race(c.name, runs.size(c), runs.ours(c, options), runs.abc(c, script)),
            small=preset == "high",
        )

    def leading(self) -> list[Circuit]:
        """The set that comes first, on which whole runs are compared."""
        return next(iter(self.sets.values()))

    def seconds(self, options: str) -> float:
        return sum(float(self.results.ours(c, options)["seconds"]) for c in self.leading())

    def single_thread(self, options: str) -> Record:
        return self.results.profile(self.focus, f"{options} --threads 1")

    def default_reports(self) -> dict[str, list[Record]]:
        return self.per_set(lambda c: dict(self.results.profile(c, "")["report"]), small=True)

    def plot(self, name: str, title: str, *panels: plots.Bars | plots.LogLog) -> str:
        if self.docs:
            plots.save(self.docs / "plots" / f"{name}.svg", *panels)
        return f"![{title}](plots/{name}.svg)"


def _joined(sets: dict[str, list[T]]) -> list[T]:
    return [item for items in sets.values() for item in items]


def _percent(part: float, whole: float) -> str:
    return f"{100 * part / whole:.1f}%" if part else "-"


def speed(study: Study) -> str:
    rivals = {"paper": RESUB, "fast": RESUB, "default": "compress2rs"}
    series: dict[str, plots.Points] = {}
    for preset, rival in rivals.items():
        part = replace(study, left_out=[])
        with suppress(Missing):
            series[f"{preset} against {rival}"] = [
                (r.before["gates"], r.abc["seconds"] / r.ours["seconds"])
                for r in _joined(part.races(preset))
            ]
        study.left_out += [f"{preset} on {name}" for name in part.left_out]
    if not series:
        raise Missing
    panel = plots.LogLog("gates", "times as fast as ABC", series, joined=False, level=1)
    return study.plot("speed", "Speed by circuit", panel)


def _total(reports: Iterable[Record], group: str, name: str, key: str) -> float:
    return float(sum(report[group][name][key] for report in reports))


def _phase_seconds(reports: list[Record]) -> dict[str, float]:
    phases = {name: _total(reports, "phases", name, "seconds") for name in reports[0]["phases"]}
    read, write = (sum(r[key] for r in reports) for key in ("read_seconds", "write_seconds"))
    return {"read": read} | phases | {"write": write}


def techniques(study: Study) -> str:
    sets = study.default_reports()
    everything = _joined(sets)
    if not everything:
        return "No circuit is small enough."

    def cell(reports: list[Record], phase: str) -> str:
        removed = _total(reports, "phases", phase, "removed")
        share = _percent(removed, sum(report["ands_before"] for report in reports))
        return f"{share} in {figure(_total(reports, 'phases', phase, 'seconds'))} s"

    return table(
        ["Phase", *map(text, sets)],
        (
            [f"`{phase}`", *(cell(reports, phase) for reports in sets.values())]
            for phase in everything[0]["phases"]
            if _total(everything, "phases", phase, "removed")
        ),
    )


def phases(study: Study) -> str:
    focus = text(study.focus.stem)
    columns = {
        f"`paper`, {focus}": [study.single_thread(PAPER)["report"]],
        f"`fast`, {focus}": [study.single_thread(FAST)["report"]],
    }
    if small := _joined(study.default_reports()):
        columns["`default`, small circuits"] = small
    seconds = [_phase_seconds(reports) for reports in columns.values()]
    rows = [
        [f"`{name}`", *(_percent(column[name], sum(column.values())) for column in seconds)]
        for name in seconds[0]
        if any(column[name] for column in seconds)
    ]

    def rung_cell(reports: list[Record], rung: str) -> str:
        spent, calls = (_total(reports, "rungs", rung, key) for key in ("seconds", "calls"))
        return f"{_percent(spent, sum(_phase_seconds(reports).values()))} ({calls:,.0f} calls)"

    rows += [
        [f"within those: `{rung}`", *(rung_cell(reports, rung) for reports in columns.values())]
        for rung in study.single_thread(FAST)["report"]["rungs"]
    ]
    return table(["Phase or rung", *columns], rows)


def threads(study: Study) -> str:
    def row(preset: str, options: str) -> list[str]:
        one = [study.results.profile(c, f"{options} --threads 1") for c in study.leading()]
        seconds = sum(run["seconds"] for run in one)
        serial = 1 - sum(run["parallel_seconds"] for run in one) / seconds
        amdahl = [1 / (serial + (1 - serial) / cores) for cores in (2, PREDICTED_CORES)]
        alone, shared = (study.seconds(f"{options} --threads {count}") for count in (1, 2))
        return [f"`{preset}`", figure(alone), _percent(serial, 1)] + [
            figure(gain) for gain in (alone / shared, *amdahl)
        ]

    head = [f"Preset, on {text(next(iter(study.sets)))}", "Seconds on 1 thread", "Serial share"]
    head += ["Speed-up on 2, measured"]
    head += [f"On {cores}, *predicted*" for cores in (2, PREDICTED_CORES)]
    return table(head, [row(preset, options) for preset, options in WHOLE_RUNS.items()])


def _kernel_times(study: Study) -> dict[str, dict[str, float]]:
    """Nanoseconds per item, by kernel and tier."""
    times: dict[str, dict[str, float]] = {}
    for row in study.results.rows("bench_kernels"):
        if row["bits"] == KERNEL_BITS:
            each = float(row["nanoseconds"]) / int(row["items"])
            times.setdefault(row["kernel"], {})[row["tier"]] = each
    return times


def kernels(study: Study) -> str:
    times = _kernel_times(study)
    gains = {kernel: t["scalar"] / min(t.values()) for kernel, t in times.items()}
    rows = [[f"`{k}`", *map(figure, t.values()), figure(gains[k])] for k, t in times.items()]
    names = list(times["simulate"])
    mean = ["Geometric mean", *[""] * len(names), figure(geometric_mean(gains.values()))]
    return table(["Kernel", *names, "Best against scalar"], [*rows, mean])


def tiers(study: Study) -> str:
    names = list(_kernel_times(study)["simulate"])
    seconds = {
        preset: {tier: study.seconds(f"{options} --simd {tier}") for tier in names}
        for preset, options in WHOLE_RUNS.items()
    }
    rows = [
        [f"`{preset}`", *(f"{figure(t)} s ({times['scalar'] / t:.2f})" for t in times.values())]
        for preset, times in seconds.items()
    ]
    head = [f"Preset, on {text(next(iter(study.sets)))} (times as fast as scalar)", *names]
    bars = plots.Bars("--simd", "seconds of fast", seconds["fast"])
    return f"{table(head, rows)}\n\n{study.plot('tiers', 'Time by SIMD tier', bars)}"


def widths(study: Study) -> str:
    before = study.results.size(study.focus)["gates"]
    runs = {
        str(bits): study.results.ours(study.focus, f"{FAST} --signature-bits {bits}")
        for bits in SIGNATURE_BITS
    }
    return study.plot(
        "widths",
        "Time and gain by signature width",
        plots.Bars("--signature-bits", "seconds", {b: r["seconds"] for b, r in runs.items()}),
        plots.Bars(
            "--signature-bits", "gates removed", {b: before - r["gates"] for b, r in runs.items()}
        ),
    )


def growth(study: Study) -> str:
    run = partial(study.results.generated, FAST)
    families = {
        "one multiplier": [run("multiplier", width) for width in MULTIPLIER_WIDTHS],
        f"copies of {study.focus.stem}": [run("copies", count, study.focus) for count in COPIES],
    }
    panels = [
        plots.LogLog(
            "gates",
            label,
            {n: [(r["before"]["gates"], r[key]) for r in runs] for n, runs in families.items()},
        )
        for key, label in (("seconds", "seconds"), ("megabytes", "peak MB"))
    ]

    def row(name: str, first: Record, last: Record) -> list[str]:
        gates = [record["before"]["gates"] for record in (first, last)]
        spans = [gates, *([first[key], last[key]] for key in ("seconds", "megabytes"))]
        return [text(name), *(f"{figure(b)} ({b / a:.1f} times)" for a, b in spans)]

    ends = table(
        ["Largest, against the smallest", "Gates", "Seconds", "Peak MB"],
        (row(name, runs[0], runs[-1]) for name, runs in families.items()),
    )
    return f"{study.plot('growth', 'Growth with size', *panels)}\n\n{ends}"


def simulation(study: Study) -> str:
    rows = study.results.rows("bench_kernels", study.focus)
    times = {row["tier"]: float(row["nanoseconds"]) for row in rows}
    return table(
        [text(study.focus.stem), *("`memset`" if tier == "libc" else tier for tier in times)],
        [
            ["Milliseconds", *(figure(time / 1e6) for time in times.values())],
            ["Against `memset`", *(figure(time / times["libc"]) for time in times.values())],
        ],
    )


def resimulation(study: Study) -> str:
    rows = []
    for circuits in study.sets.values():
        largest = max(circuits, key=lambda c: int(study.results.size(c)["gates"]))
        found = {k: int(v) for k, v in study.results.rows("bench_resimulate", largest)[0].items()}
        count, full = found["insertions"], found["one_simulation_nanoseconds"] / 1e3
        cells = ["-", figure(full), "-"]
        if count:
            each = found["all_insertions_nanoseconds"] / count / 1e3
            cells = [figure(each), figure(full), marked(figure(full / each), full < each)]
        rows.append([text(largest.name), figure(count), *cells])
    head = ["Circuit", "Insertions", "µs each", "µs per full simulation", "Times as fast"]
    return table(head, rows)


def verify(study: Study) -> str:
    def row(name: str, proofs: list[tuple[Record, Record]]) -> list[str]:
        sides = list(zip(*proofs))
        ours, abc = (sum(proof["seconds"] for proof in side) for side in sides)
        return [
            text(name),
            pair(*(sum(not proof["proved"] for proof in side) for side in sides)),
            f"{sum(a['seconds'] > b['seconds'] for a, b in proofs)} of {len(proofs)}",
            pair(ours, abc),
            marked(figure(abc / ours), abc < ours),
            pair(*(round(max(proof["megabytes"] for proof in side)) for side in sides)),
        ]

    return table(
        ["Set", "Undecided", "Slower on", "Seconds", "Times as fast", "Peak MB"],
        (row(name, proofs) for name, proofs in study.per_set(study.results.proofs).items()),
    )


SECTIONS: dict[str, Callable[[Study], str]] = {
    section.__name__: section
    for section in (speed, verify, techniques, phases, threads, growth)
    + (tiers, widths, kernels, simulation, resimulation)
}
