#!/usr/bin/env python3
"""Check that the given source files include only what their folder may."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder includes itself and the folders before it. A file's layer is the longest that it lies in.
LAYERS = [
    "simd", "base", "certificate", "aig", "sim", "netlist", "io", "run", "prove",
    "certificate/check", "timing", "map/target", "map/network", "certificate/write", "patgen",
    "opt", "start", "anneal", "verify", "map/cover", "map/resub", "map/size", "map", "region",
    "flow", "api", "cli",
]
# Of these folders, others include one header alone.
INTERFACES = {"certificate/write": "certificate/write/proof.h"}
# What a checked certificate's verdict rests on must not share the optimiser's faults. Beside one
# another, these files may include only what is listed here.
PAIRING = (
    r"verify/(behaviour|boxes|difference|latches|miter|pairing|parameters|partners|timed_boxes)\."
)
AT_REST = r"base/|aig/(literal|circuit)\.h"
TRUSTED = {
    r"certificate/check/": r"base/|certificate/format\.h|aig/literal\.h|prove/cadical\.h",
    PAIRING: AT_REST + "|netlist/|io/",
    r"netlist/|io/(?!patterns/)": AT_REST + r"|simd/simd\.h|certificate/format\.h",
    r"prove/cadical\.|aig/(literal|circuit)\.": AT_REST,
}
PUBLIC_HEADER = "api/simresub.h"
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)[>"]')


def layer_of(name: str) -> str:
    inside = (layer for layer in LAYERS if name.startswith(layer + "/"))
    return max(inside, key=len, default=name.split("/")[0])


def objection(path: Path, header: str) -> str:
    """Say why the file at `path` may not include the project's `header`, if it may not."""
    source, target = layer_of(str(path).removeprefix("src/")), layer_of(header)
    if source not in LAYERS:
        return f"{source} is not one of the layers"
    if target not in LAYERS or ".." in header:
        return 'includes are written "folder/file.h"'
    if path.match(PUBLIC_HEADER):
        return "the public header is installed alone"
    if source == "cli" and target != "cli" and header != PUBLIC_HEADER:
        return f"the program uses the library through {PUBLIC_HEADER} alone"
    if LAYERS.index(target) > LAYERS.index(source):
        return f"{source} may not depend on {target}"
    if source != target and INTERFACES.get(target, header) != header:
        return f"{target} is used through {INTERFACES[target]} alone"
    for files, allowed in TRUSTED.items():
        if re.match(files, "/".join(path.parts[1:])) and not re.match(f"{files}|{allowed}", header):
            return "the certificate checker, and what it trusts, share nothing with the optimiser"
    return ""


def violations(path: Path) -> Iterator[str]:
    for number, line in enumerate(path.read_text().splitlines(), 1):
        match = INCLUDE.match(line)
        if match and (match[1] == '"' or layer_of(match[2]) in LAYERS):
            if reason := objection(path, match[2]):
                yield f"{path}:{number}: {match[2]}: {reason}"


if __name__ == "__main__":
    sys.exit("\n".join(v for name in sys.argv[1:] for v in violations(Path(name))) or 0)
