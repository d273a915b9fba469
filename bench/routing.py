"""The clock period of an iCE40 netlist, after nextpnr has placed and routed it."""
import itertools
import json
import re
import subprocess
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from runs import program

SEEDS = 1, 2, 3  # One placement alone can be 15% off.


def register_ports(module: dict[str, Any], clock: str) -> None:
    """Puts a flip-flop on each port, so that the ports' paths count and two pins are enough."""
    ports = module["ports"]
    tick = ports.pop(clock)
    used = (bit for net in module["netnames"].values() for bit in net["bits"])
    unused = itertools.count(max(bit for bit in used if isinstance(bit, int)) + 1)

    def bits(direction: str) -> list[int]:
        return [bit for port in ports.values() if port["direction"] == direction
                for bit in port["bits"] if isinstance(bit, int)]

    chain = [next(unused), *bits("input")]  # The inputs are shifted in.
    for data, state in [*itertools.pairwise(chain), *zip(bits("output"), unused)]:
        module["cells"][f"$port${state}"] = {
            "type": "SB_DFF", "connections": {"C": tick["bits"], "D": [data], "Q": [state]},
            "port_directions": {"C": "input", "D": "input", "Q": "output"},
        }
    module["ports"] = {clock: tick, "$serial": {"direction": "input", "bits": chain[:1]}}


def routed_picoseconds(module: dict[str, Any], clock: str, folder: Path) -> float:
    """`module` is of Yosys's JSON, and is changed."""
    register_ports(module, clock)
    (folder / "routed.json").write_text(json.dumps({"modules": {"top": module}}))
    periods = []
    for seed in SEEDS:
        said = subprocess.run(
            [program("nextpnr-ice40"), "--json=routed.json", "--hx8k", "--package=ct256",
             "--freq=100", "--timing-allow-fail", f"--seed={seed}"],
            cwd=folder, check=True, capture_output=True, text=True,
        ).stderr
        periods.append(1e6 / float(re.findall(r"Max frequency .*: (\S+) MHz", said)[-1]))
    return geometric_mean(periods)
