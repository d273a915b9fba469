#!/usr/bin/env python3
"""Check that the given source files include only what their folder may."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder includes itself and the folders before it.
LAYERS = [
    "simd", "base", "aig", "sim", "netlist", "io", "run", "prove", "certify", "record", "patgen",
    "opt", "start", "anneal", "verify", "map", "region", "flow", "api", "cli",
]
# What a checked certificate's verdict rests on must not share the optimiser's faults. Beside one
# another, these files may include only what is listed here.
PAIRING = r"verify/(behaviour|boxes|difference|latches|miter|pairing|parameters|partners)\."
AT_REST = r"base/|aig/(literal|circuit)\.h"
TRUSTED = {
    r"certify/": r"base/|aig/literal\.h|prove/cadical\.h",
    PAIRING: AT_REST + "|netlist/|io/",
    r"netlist/|io/(?!patterns/)": AT_REST + r"|simd/simd\.h",  # for the type of a word
    r"prove/cadical\.|aig/(literal|circuit)\.": AT_REST,
}
PUBLIC_HEADER = "api/simresub.h"
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)[>"]')


def objection(path: Path, header: str) -> str:
    """Say why the file at `path` may not include the project's `header`, if it may not."""
    source = path.parts[1] if path.parts[0] == "src" else path.parts[0]
    target = header.split("/")[0]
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
    for files, allowed in TRUSTED.items():
        if re.match(files, "/".join(path.parts[1:])) and not re.match(f"{files}|{allowed}", header):
            return "the certificate checker, and what it trusts, share nothing with the optimiser"
    return ""


def violations(path: Path) -> Iterator[str]:
    for number, line in enumerate(path.read_text().splitlines(), 1):
        match = INCLUDE.match(line)
        if match and (match[1] == '"' or match[2].split("/")[0] in LAYERS):
            if reason := objection(path, match[2]):
                yield f"{path}:{number}: {match[2]}: {reason}"


if __name__ == "__main__":
    sys.exit("\n".join(v for name in sys.argv[1:] for v in violations(Path(name))) or 0)
