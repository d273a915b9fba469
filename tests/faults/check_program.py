#!/usr/bin/env python3
"""Fail each allocation of the program in turn: it exits 4, or else does all of its work.

usage: check_program.py SIMRESUB PRELOAD NETLIST
"""
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAM, PRELOAD, NETLIST = sys.argv[1:]
OLD = b"the old content"
LIBRARY_PATH = os.environ.get("LD_LIBRARY_PATH", "")


def run(folder, number):
    (folder / "out.aig").write_bytes(OLD)
    command = [PROGRAM, "optimize", NETLIST, "-o", "out.aig", "--verify", "--json", "-",
               "--passes", "1", "--threads", "1"]
    # LD_PRELOAD cannot hold a path with a space.
    environment = dict(os.environ, LD_PRELOAD=Path(PRELOAD).name, REFUSE_NUMBER=str(number),
                       LD_LIBRARY_PATH=f"{Path(PRELOAD).parent}:{LIBRARY_PATH}".rstrip(":"))
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert os.listdir(folder) == ["out.aig"], (number, os.listdir(folder))
    return done, (folder / "out.aig").read_bytes()


with tempfile.TemporaryDirectory() as name:
    whole, wanted = run(Path(name), 0)
    assert whole.returncode == 0, whole.stderr
    refusals = 0
    for number in range(1, int(whole.stderr.split()[-1]) + 1):
        done, content = run(Path(name), number)
        if done.returncode == 0:
            assert content == wanted and json.loads(done.stdout)["ands_after"], number
        else:
            assert done.returncode == 4 and "memory" in done.stderr, (number, done)
            assert content in (OLD, wanted), number
            refusals += 1
    assert refusals, "no allocation was refused"
    print(f"{refusals} of {number} failed allocations ended the program")
