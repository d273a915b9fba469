#!/usr/bin/env python3
"""Converts files to each format; ABC and Yosys must read the results, and ABC prove them right.

usage: check_peers.py PROGRAM own|shared
"""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
SHARED = ROOT.parent / "shared"
SKIPPED = 77
YOSYS_READERS = {"aig": "read_aiger", "aag": "read_aiger", "blif": "read_blif", "v": "read_verilog"}
# Names that one tool or another stumbles over, and outputs that are constants, inputs or repeats.
AWKWARD_NAMES = ["a b", "a(b", "1GAT(0)", "x,y;", "#", "a\\", "wire", "begin", "end", "é", "n3",
                 "=", "//", "1'b0", "INPUT1", "OUTPUT", "gnd", "a[0]", "$true", ".end", "`x", "(*"]


def run(*command):
    done = subprocess.run([str(word) for word in command], capture_output=True, errors="replace",
                          cwd=FOLDER)
    assert done.returncode == 0, f"{command}:\n{done.stdout}{done.stderr}"
    return done.stdout


def convert(source, name):
    run(PROGRAM, "convert", source, "-o", name)
    return FOLDER / name


def prove(*pairs):
    said = run("berkeley-abc", "-q", "; ".join(f"cec -n {a} {b}" for a, b in pairs))
    assert said.count("Networks are equivalent") == len(pairs), f"{said[:2000]}\n{pairs}"


def through_yosys(paths):
    """Returns each file as Yosys understands it."""
    run("yosys", "-q", "-p", "; ".join(
        f'{YOSYS_READERS[path.suffix[1:]]} "{path}"; hierarchy -auto-top; proc; flatten; techmap; '
        f"opt_clean; write_blif {path.name}.yosys.blif; design -reset" for path in paths))
    return [f"{path.name}.yosys.blif" for path in paths]


def check(source, reference=None, formats=("aig", "aag", "blif", "bench", "v")):
    """`reference` is the same design in a form that ABC reads."""
    reference = reference or source
    copies = {kind: convert(source, f"copy.{kind}") for kind in formats}
    pairs = [(reference, convert(copy, f"{copy.name}.blif")) for copy in copies.values()]
    pairs += [(reference, copies[kind]) for kind in formats if kind not in ("aag", "v")]
    blif = copies["blif"].read_text(errors="surrogateescape")
    if "v" in copies and "implicit clock" in copies["v"].read_text(errors="replace"):
        clocked = FOLDER / "clocked.blif"
        clocked.write_text(blif.replace("\n.outputs", "\n.inputs clock\n.outputs", 1),
                           errors="surrogateescape")
        pairs.append((clocked, copies["v"]))
    elif "v" in copies:
        pairs.append((reference, copies["v"]))
    understood = through_yosys([copy for kind, copy in copies.items() if kind != "bench"])
    # Yosys reorders latches, and the ports of all but Verilog.
    if ".latch" not in blif and "v" in copies:
        pairs.append((reference, understood[-1]))
    prove(*pairs)


def check_with_properties(source):
    """The other tools read few of these as AIGER, so BLIF stands for it."""
    check(source, convert(source, "reference.blif"), ("blif", "bench", "v"))


def awkward_file(role):
    names = AWKWARD_NAMES
    count = len(names)
    gates = [f"{2 * (2 * count + 1 + i)} {2 * i + 3} {2 * (count + 1 + i)}" for i in range(count)]
    outputs = [gate.split()[0] for gate in gates] + ["0", "1", "2", "2"]
    lines = [f"aag {3 * count} {count} {count} {len(outputs)} {count}"]
    lines += [str(2 * i + 2) for i in range(count)]
    lines += [f"{2 * (count + 1 + i)} {outputs[i + 4]}" for i in range(count)]
    lines += outputs + gates
    if role:
        lines += [f"{role}{i} {name}" for i, name in enumerate(names)]
        lines += [f"o{count + 2} same", f"o{count + 3} same"]
    path = FOLDER / "awkward.aag"
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def check_own():
    data = ROOT / "tests" / "data"
    check_with_properties(data / "properties.aag")
    check(data / "clocks.blif", convert(data / "clocks.blif", "reference.blif"), ("blif",))
    for name in ("gates.bench", "adder.blif", "buses.v", "records.aig"):
        check(data / name, convert(data / name, "reference.blif"))
    nameless = convert(awkward_file(None), "reference.aig")
    for role in "ilo":
        check(awkward_file(role), nameless, ("blif", "bench", "v"))
    source = Path(__file__).with_name("expressions.v")
    check(source, through_yosys([source])[0])


def check_shared():
    files = [path for path in sorted((SHARED / "formats").glob("*"))
             if path.suffix in (".aig", ".aag", ".blif", ".bench", ".v")]
    if not files:
        print(f"skipped: there is no {SHARED}")
        sys.exit(SKIPPED)
    for path in files:
        content = path.read_bytes()
        if path.suffix in (".aig", ".aag"):
            copy = convert(convert(path, "trip.aag"), "trip.aig")
            run(sys.executable, "-B", SHARED / "tools" / "aigcheck.py", path, copy)
        if re.match(rb"a[ai]g( \d+){6}", content):
            check_with_properties(path)
        elif b".exdc" in content:  # ABC's cec cannot handle it.
            plain = FOLDER / "plain.blif"
            plain.write_bytes(content.split(b".exdc")[0] + b".end\n")
            check(path, plain)
        else:  # Older versions of ABC cannot read a gate's instance name.
            check(path, through_yosys([path])[0] if path.suffix == ".v" else path)


with tempfile.TemporaryDirectory() as folder:
    PROGRAM, FOLDER = Path(sys.argv[1]).resolve(), Path(folder)
    {"own": check_own, "shared": check_shared}[sys.argv[2]]()
