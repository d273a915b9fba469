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


def symbols(paths: dict[str, Path], which: str) -> list[tuple[str, str]]:
    """Pairs of a source and a symbol. nm is slow to start, so it gets all files at once."""
    sources = {str(path): source for source, path in paths.items()}
    command = ["nm", "--portability", "--print-file-name", "--extern-only", which, *sources]
    lines = subprocess.check_output(command, text=True).splitlines()
    pairs = (line.rpartition(": ") for line in lines)
    return [(sources[path], rest.split()[0]) for path, _, rest in pairs]


def uses(build: Path) -> dict[str, dict[str, str]]:
    """For each source, the other sources that it uses, with one of the symbols."""
    paths = objects(build)
    if not paths:
        sys.exit(f"{build} is not a build of {ROOT}")
    home = {name: source for source, name in symbols(paths, "--defined-only")}
    graph: dict[str, dict[str, str]] = {source: {} for source in paths}
    for source, name in symbols(paths, "-u"):
        if name in home:
            graph[source][home[name]] = name
    return graph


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
