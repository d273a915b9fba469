#!/usr/bin/env python3
"""Time `simresub batch --preset fast` beside a shell loop over ABC's `resub -K 10`.

The given circuits are copied in turn until there are as many files as asked for.
"""
import argparse
import itertools
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

ABC_LOOP = 'cd in; for f in *; do "$0" -q "read $f; resub -K 10; write_aiger ../out/$f"; done'


def seconds(command: list[str], folder: Path, files: int) -> float:
    """Run a command that must fill an empty out/ with one netlist per input."""
    shutil.rmtree(folder / "out", ignore_errors=True)
    (folder / "out").mkdir()
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    elapsed = time.perf_counter() - start
    if len(list((folder / "out").glob("*.aig"))) != files:
        raise SystemExit(f"{command[0]} did not write {files} netlists")
    return elapsed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("circuits", nargs="+", type=Path, help="binary AIGER files")
    parser.add_argument("--abc", required=True, help="the ABC program")
    parser.add_argument("--simresub", default="build/simresub", type=Path)
    parser.add_argument("--files", default=1000, type=int)
    parser.add_argument("--repeats", default=3, type=int, help="the median is reported")
    given = parser.parse_args()
    abc = Path(shutil.which(given.abc) or parser.error(f"cannot run {given.abc}")).resolve()
    commands = [
        [str(given.simresub.resolve()), *"batch in -o out --preset fast --quiet".split()],
        ["sh", "-c", ABC_LOOP, str(abc)],
    ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "in").mkdir()
        for number, circuit in zip(range(given.files), itertools.cycle(given.circuits)):
            shutil.copyfile(circuit, folder / f"in/{number}.aig")
        rounds = [[seconds(c, folder, given.files) for c in commands] for _ in range(given.repeats)]
    ours, theirs = (statistics.median(times[side] for times in rounds) for side in (0, 1))
    print("files,simresub_seconds,abc_seconds,times_as_fast")
    print(f"{given.files},{ours:.3f},{theirs:.3f},{theirs / ours:.1f}")


if __name__ == "__main__":
    main()
