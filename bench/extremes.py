#!/usr/bin/env python3
"""Time and peak memory of each preset, and of verify, on netlists of extreme shapes.

Each run has a small stack. The exit status is 1 if one fails or outlasts the timeout.
"""
import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

PRESETS = ("paper", "fast", "default", "high")


class Netlist:
    """An and-inverter graph in AIGER's numbering."""

    def __init__(self, inputs: int) -> None:
        self.inputs = inputs
        self.gates = 0
        self.deltas = bytearray()
        self.outputs: list[int] = []

    def input(self, index: int) -> int:
        return 2 * (1 + index % self.inputs)

    def gate(self, a: int, b: int) -> int:
        self.gates += 1
        literal = 2 * (self.inputs + self.gates)
        for delta in (literal - max(a, b), abs(a - b)):
            while delta > 0x7F:
                self.deltas.append(delta & 0x7F | 0x80)
                delta >>= 7
            self.deltas.append(delta)
        return literal

    def write(self, path: Path) -> None:
        counts = self.inputs + self.gates, self.inputs, 0, len(self.outputs), self.gates
        lines = ["aig " + " ".join(map(str, counts)), *map(str, self.outputs), ""]
        path.write_bytes("\n".join(lines).encode() + self.deltas)


def chain(size: int, inputs: int, negate: int) -> Netlist:
    netlist = Netlist(inputs)
    top = netlist.input(0)
    for index in range(1, size + 1):
        top = netlist.gate(top ^ negate, netlist.input(index))
    netlist.outputs.append(top)
    return netlist


def fanouts(size: int) -> Netlist:
    """One gate feeds `size` others, each an output."""
    netlist = Netlist(size + 2)
    hub = netlist.gate(netlist.input(size), netlist.input(size + 1))
    netlist.outputs = [netlist.gate(hub ^ 1, netlist.input(index)) for index in range(size)]
    return netlist


def tree(size: int) -> Netlist:
    """A balanced tree of NAND gates over `size` inputs."""
    netlist = Netlist(size)
    queue = [netlist.input(index) for index in range(size)]
    for index in range(0, 2 * size - 2, 2):
        queue.append(netlist.gate(queue[index], queue[index + 1]) ^ 1)
    netlist.outputs.append(queue[-1])
    return netlist


SHAPES: dict[str, Callable[[int], Netlist]] = {
    "nand_chain": lambda size: chain(size, size + 1, 1),
    "and_chain": lambda size: chain(size, size + 1, 0),
    "redundant_chain": lambda size: chain(size, 61, 1),
    "fanouts": fanouts,
    "inputs": tree,
}


def measure(label: str, command: list[str], folder: Path, given: argparse.Namespace) -> bool:
    """GNU time gives the command's own peak; a child of this script would start with ours."""
    limited = ["sh", "-c", f'ulimit -s {given.stack} && exec "$@"', "sh", *command, "--quiet"]
    timed = ["time", "-q", "-f", "%U %S %M", "-o", "usage", "timeout", "-s", "KILL"]
    start = time.perf_counter()
    status = subprocess.run([*timed, str(given.timeout), *limited], cwd=folder).returncode
    seconds = time.perf_counter() - start
    user, system, kib = map(float, (folder / "usage").read_text().split())
    print(f"{label},{status},{seconds:.2f},{user + system:.2f},{kib / 1024:.0f}", flush=True)
    return status == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--simresub", default="build/simresub", type=Path)
    parser.add_argument("--size", default=1_000_000, type=int, help="levels, fanouts or inputs")
    parser.add_argument("--stack", default=512, type=int, help="in KiB")
    parser.add_argument("--timeout", default=120, type=int, help="seconds for one run")
    parser.add_argument("--shape", action="append", choices=SHAPES, help="default: all")
    parser.add_argument("--preset", action="append", choices=PRESETS, help="default: all")
    parser.add_argument("--lut", help="map to tables of this size")
    parser.add_argument("--library", type=Path, help="map to these cells")
    given = parser.parse_args()
    cells = ["--library", str(given.library.resolve())] if given.library else []
    target = ["--lut", given.lut] if given.lut else cells
    out = "out.blif" if target else "out.aig"
    program = str(given.simresub.resolve())
    passed = True
    print("shape,run,status,seconds,cpu_seconds,peak_mb")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for shape in given.shape or SHAPES:
            SHAPES[shape](given.size).write(folder / "in.aig")
            for preset in given.preset or (PRESETS[1:] if target else PRESETS):
                # The high preset would search for as long as it is allowed to.
                options = ["--preset", preset, *(["--passes", "2"] if preset == "high" else [])]
                optimize = [program, "optimize", "in.aig", "-o", out, *options, *target]
                verify = [program, "verify", "in.aig", out, *cells]
                passed &= measure(f"{shape},{preset}", optimize, folder, given) and \
                    measure(f"{shape},verify {preset}", verify, folder, given)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
