#!/usr/bin/env python3
"""Check that no source files call each other in a circle, going by a build folder's objects."""
import graphlib
import json
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def objects(build: Path) -> dict[str, Path]:
    """The object file of each source of the product."""
    found = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source, words = Path(entry["file"]).resolve(), shlex.split(entry["command"])
        if source.is_relative_to(ROOT / "src") or source.is_relative_to(ROOT / "simd"):
            output = Path(entry["directory"], words[words.index("-o") + 1])
            found[str(source.relative_to(ROOT))] = output
    return found


def symbols(path: Path, which: str) -> set[str]:
    command = ["nm", "--portability", "--extern-only", which, str(path)]
    return {line.split()[0] for line in subprocess.check_output(command, text=True).splitlines()}


def uses(build: Path) -> dict[str, dict[str, str]]:
    """For each source, the other sources that it uses, with one of the symbols."""
    paths = objects(build)
    if not paths:
        sys.exit(f"{build} is not a build of {ROOT}")
    home = {name: source for source in paths for name in symbols(paths[source], "--defined-only")}
    return {
        source: {home[name]: name for name in sorted(symbols(path, "-u")) if name in home}
        for source, path in paths.items()
    }


def circles(graph: dict[str, dict[str, str]]) -> list[str]:
    found: list[str] = []
    while True:
        try:
            graphlib.TopologicalSorter(graph).prepare()
            return found
        except graphlib.CycleError as error:
            files = error.args[1][::-1]
            steps = (f"uses {graph[a].pop(b)} of {b}" for a, b in zip(files, files[1:]))
            found.append(f"{files[0]} {', which '.join(steps)}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: circles.py BUILD-FOLDER")
    sys.exit("\n".join(circles(uses(Path(sys.argv[1])))) or 0)
