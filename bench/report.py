#!/usr/bin/env python3
"""Regenerate the tables and plots of docs/performance.md.

Given folders of circuits, it first makes the runs that the results folder lacks. It then shows all
that has been measured, now or before, and names the rest.
"""
import argparse
import json
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from results import Circuit, Missing, Results
from runs import Record, Runner, circuits_in, program
from sections import SECTIONS, Study
from tables import text

DOCS = Path(__file__).resolve().parent.parent / "docs"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("results", type=Path, help="the folder that keeps the measurements")
    add("sets", nargs="*", type=Path, help="folders of binary AIGER files; the first ever leads")
    add("--sections", nargs="+", choices=SECTIONS, default=SECTIONS, help="measure only these")
    add("--focus", type=Path, help="the circuit for studies of speed; by default the largest file")
    add("--abc", type=program, help="the ABC program")
    add("--abc-build", help="its version and how it was compiled, for the page")
    add("--build", type=Path, default="build", help="simresub's build folder")
    add("--refresh", action="store_true", help="repeat runs that another build of simresub made")
    add("--docs", type=Path, default=DOCS, help="the folder of performance.md")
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


def fill(page: str, name: str, body: str) -> str:
    start, end = f"<!-- begin {name} -->\n", f"<!-- end {name} -->"
    page, found = re.subn(f"(?s){start}.*?{end}", lambda _: f"{start}\n{body}\n\n{end}", page)
    if not found:
        raise SystemExit(f"performance.md has no markers for {name}")
    return page


def render(results: Results, setup: Record, docs: Path) -> None:
    file = docs / "performance.md"
    page = fill(file.read_text(encoding="utf-8"), "setup", setup_section(setup))
    for name, section in SECTIONS.items():
        study = new_study(results, setup, list(setup["sets"]), docs)
        try:
            body = section(study)
            if study.left_out:
                sets = ", ".join(dict.fromkeys(study.left_out))
                body += f"\n\nNot measured: {text(sets)}."
                print(f"{name}: missing for {sets}")
        except Missing:
            body = "Not measured."
            print(f"{name}: missing")
        page = fill(page, name, body)
    file.write_text(page, encoding="utf-8")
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
