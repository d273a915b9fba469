#!/usr/bin/env python3
"""Measure the presets for AND gates beside ABC, and the studies of docs/speed.md.

Given folders of circuits, it first makes the runs that the results folder lacks. It then writes all
that has been measured, now or before, into the manual, and names the rest.
"""
import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from itertools import chain
from pathlib import Path

import figures
from results import Circuit, Missing, Results
from runs import Record, Runner, circuits_in, program
from sections import RACES, SECTIONS, Study
from tables import text

PARTS = [*RACES, *SECTIONS]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("results", type=Path, help="the folder that keeps the measurements")
    add("sets", nargs="*", type=Path, help="folders of binary AIGER files; the first ever leads")
    add("--sections", nargs="+", choices=PARTS, default=PARTS, help="measure only these")
    add("--focus", type=Path, help="the circuit for studies of speed; by default the largest file")
    add("--abc", type=program, help="the ABC program")
    add("--abc-build", help="its version and how it was compiled, for the page")
    add("--build", type=Path, default="build", help="simresub's build folder")
    add("--refresh", action="store_true", help="repeat runs that another build of simresub made")
    add("--docs", type=Path, default=figures.DOCS, help="the folder of the manual")
    return parser.parse_intermixed_args()


def describe_machine() -> str:
    said = subprocess.check_output(["lscpu"], text=True, env=os.environ | {"LC_ALL": "C"})
    cpu = {k.strip(): v.strip() for k, _, v in (line.partition(":") for line in said.splitlines())}
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    parts = [f"{cpu.get('Model name', 'unknown CPU')} ({platform.machine()})"]
    parts += [f"{len(os.sched_getaffinity(0))} logical cores"]
    parts += [f"{name} {cpu[name]}" for name in ("L2 cache", "L3 cache") if name in cpu]
    parts += [f"{memory:.0f} GiB of memory"]
    parts += [f"under {cpu['Hypervisor vendor']}"] if "Hypervisor vendor" in cpu else []
    return ", ".join(parts)


def update_setup(given: argparse.Namespace) -> Record:
    """What earlier calls were told, with what this one adds."""
    file = given.results / "setup.json"
    setup: Record = json.loads(file.read_text()) if file.exists() else {"sets": {}}
    for folder in given.sets:
        setup["sets"][folder.resolve().name] = [str(path) for path in circuits_in(folder)]
    if not setup["sets"]:
        raise SystemExit(f"nothing has been measured in {given.results}: name folders of circuits")
    if given.focus:
        setup["focus"] = str(given.focus.resolve())
    if "focus" not in setup:
        setup["focus"] = max(sum(setup["sets"].values(), []), key=os.path.getsize)
    if given.abc_build:
        setup["abc"] = given.abc_build
    if given.abc and "abc" not in setup:
        raise SystemExit("--abc needs --abc-build, as ABC's speed depends much on its build")
    if given.sets:
        version = [str(program(str(given.build / "simresub"))), "--version"]
        setup["simresub"] = subprocess.check_output(version, text=True).strip()
        setup["machine"] = describe_machine()
    given.results.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps(setup, indent=1))
    return setup


def new_study(results: Results, setup: Record, names: list[str], docs: Path | None) -> Study:
    sets = {
        name: [Circuit.at(Path(path)) for path in paths]
        for name, paths in setup["sets"].items()
        if name in names
    }
    return Study(results, sets, Circuit.at(Path(setup["focus"])), docs)


def measure(given: argparse.Namespace, setup: Record) -> list[str]:
    """Returns the sections that failed, which do not hold up the others."""
    failed = []
    simresub = program(str(given.build / "simresub"))
    with tempfile.TemporaryDirectory() as scratch:
        results = Results(given.results, Runner(simresub, given.abc, Path(scratch)))
        if given.refresh:
            results.ignore_other_builds(simresub)
        study = new_study(results, setup, [folder.resolve().name for folder in given.sets], None)
        study.per_set(results.size)
        for name in given.sections:
            start = time.perf_counter()
            try:
                if name in RACES:
                    study.races(name)
                else:
                    SECTIONS[name](study)
            except SystemExit as error:
                print(error, file=sys.stderr)
                failed.append(name)
            print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)
    return failed


def setup_section(setup: Record) -> str:
    sets = ", ".join(f"{text(name)} ({len(paths)})" for name, paths in setup["sets"].items())
    lines = [
        f"Machine: {text(setup['machine'])}.",
        f"Programs: {text(setup['simresub'])}; ABC {text(setup.get('abc', 'not described'))}.",
        f"Sets, with their numbers of circuits: {sets}.",
        f"The focus circuit is {text(Path(setup['focus']).stem)}.",
    ]
    return "\n".join(f"- {line}" for line in lines)


def race_rows(study: Study, version: str) -> list[figures.Row]:
    rows = []
    for preset in RACES:
        with suppress(Missing):
            races = chain(*study.races(preset).values())
            rows += [figures.row_of(preset, r.name, version, r.ours, r.abc) for r in races]
    return rows


def render(results: Results, setup: Record, docs: Path) -> None:
    page = docs / "speed.md"
    figures.fill(page, "setup", setup_section(setup))
    for name, section in SECTIONS.items():
        study = new_study(results, setup, list(setup["sets"]), docs)
        try:
            figures.fill(page, name, section(study))
            if study.left_out:
                print(f"{name}: missing for {', '.join(dict.fromkeys(study.left_out))}")
        except Missing:
            print(f"{name}: missing, so the page keeps what it had")
    study = new_study(results, setup, list(setup["sets"]), docs)
    figures.store(docs, race_rows(study, setup["simresub"].split()[-1]))
    if len(results.builds_used) > 1:
        print(f"the figures are of {len(results.builds_used)} builds of simresub; see --refresh")


def main() -> None:
    given = parse_arguments()
    setup = update_setup(given)
    failed = measure(given, setup) if given.sets else []
    try:
        render(Results(given.results), setup, given.docs)
    except ModuleNotFoundError as error:
        raise SystemExit(f"the measurements are kept, but the plots need {error.name}") from error
    if failed:
        raise SystemExit(f"failed: {' '.join(failed)}")


if __name__ == "__main__":
    main()
