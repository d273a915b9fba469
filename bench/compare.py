#!/usr/bin/env python3
"""Run simresub beside ABC on the binary AIGER files of some folders.

Prints size, depth, wall time and peak memory as "simresub / ABC", with simresub's losses in bold.
"""
import argparse
import dataclasses
import json
import sys
import tempfile
from pathlib import Path

from runs import COMPRESS2RS, Runner, circuits_in, program
from tables import Race, circuit_table, set_table


def race(runner: Runner, circuit: Path, options: str, script: str) -> Race:
    print(circuit, file=sys.stderr)
    ours, abc = runner.optimize(circuit, options), runner.abc_script(circuit, script)
    return Race(circuit.stem, runner.size(circuit), ours, abc)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--abc", required=True, type=program, help="the ABC program")
    parser.add_argument("--script", default=COMPRESS2RS, help="ABC's; by default compress2rs")
    parser.add_argument("--simresub", default="build/simresub", type=program)
    parser.add_argument("--options", default="", help="simresub's, as --options='--preset fast'")
    parser.add_argument("--json", type=argparse.FileType("w"), help="also write the runs here")
    given = parser.parse_args()
    circuits = {str(folder): circuits_in(folder) for folder in given.folders}
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(given.simresub, given.abc, Path(scratch))
        sets = {
            name: [race(runner, path, given.options, given.script) for path in paths]
            for name, paths in circuits.items()
        }
    print(*map(circuit_table, sets.values()), set_table(sets), sep="\n\n")
    if given.json:
        report = {"options": given.options, "script": given.script, "sets": sets}
        with given.json as file:
            json.dump(report, file, indent=1, default=dataclasses.asdict)


if __name__ == "__main__":
    main()
