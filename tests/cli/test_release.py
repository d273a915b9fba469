"""What earlier releases promised to scripts. Each wrote the results in its own folder."""
import json
import re
import shutil
from pathlib import Path

from support import ROOT, ProgramTest, multiplier

RELEASES = ROOT / "tests/release"
SHARED = "--conflict-limit 900 --time-limit 99.5 --seed max --simd scalar --patterns design.srp -q"
OPTIMIZE = (
    f"{SHARED} --preset=high -K 8 -N2 --max-divisors 50 --odc-levels 2 --passes 2 --preserve-depth"
    " --signature-bits 2048 --region-size 99 --no-refine --threads 2 --verify"
)
# A name, the words, and the exit status.
RUNS = [
    ("optimize", f"optimize design.aag -o o --format blif {OPTIMIZE} --save-patterns s "
     "--trace t", 0),
    ("patterns", f"patterns design.aag --output p.pat {SHARED} --random 9 --stuck-at 2 "
     "--observability max --keep 5 --region-size 9 --threads 1 --trace t", 0),
    ("equivalent", f"verify design.aag o {SHARED} --signature-bits 1024 --matches m "
     "--save-patterns s --trace t", 0),
    ("different", "verify design.aag other.aag", 1),
    ("undecided", "verify a.aag b.aag --conflict-limit 0", 3),
    ("stats", "stats design.aag --quiet", 0),
    ("convert", "convert design.aag -o c.gz --format bench --no-quiet", 0),
    ("batch", f"batch design.aag -o out {OPTIMIZE} --format aig -j 2 --memory 1G --shard 1/1 "
     "--csv b.csv --save-patterns saved", 0),
    ("merge", "merge batch.json --csv m.csv", 0),
    ("failed", "batch design.aag absent.aig -o out", 1),
]
CELLS = "--library cells.genlib"
RUNS_SINCE_0_2_0 = [
    ("tables", "optimize design.aag -o t.blif --lut 4 --objective area --certificate t.proof", 0),
    ("cells", f"optimize cells.blif -o c.v {CELLS} --dont-use xor* --max-delay 99.5 --verify", 0),
    ("timed", "optimize design.aag -o d.aag --objective delay --dont-cares", 0),
    ("certified", "verify design.aag t.blif --certificate t.proof --dont-cares", 0),
    ("refused", "verify design.aag gates.aag --certificate t.proof", 3),
    ("boxes", f"verify boxed.blif other.blif --top boxed {CELLS}", 1),
    ("table_stats", "stats t.blif", 0),
    ("several", f"stats c.v absent.aig {CELLS}", 2),
    ("boxed", f"convert boxed.blif -o b.v --top boxed {CELLS}", 0),
    ("cell_patterns", f"patterns cells.blif -o c.srp {CELLS}", 0),
    ("mapped_batch", "batch t.blif -o mapped --lut 4 --cores 2 --objective delay", 0),
    ("cell_batch", f"batch c.v -o celled {CELLS} --dont-use xor* --max-delay 99 --dont-cares", 0),
]
COLUMNS = "file,input,status,ands_before,ands_after,depth_before,depth_after,seconds"


def keys(value, path):
    """Each key with its type. Null may become anything."""
    if isinstance(value, dict):
        return {key for name in value for key in keys(value[name], f"{path}.{name}")}
    if isinstance(value, list):
        return {f"{path}:list", *(key for item in value for key in keys(item, f"{path}.*"))}
    kind = {str: "text", bool: "flag", int: "number", float: "number"}.get(type(value))
    return {path, f"{path}:{kind}"} if kind else {path}


def functions(*paths):
    return {name for path in paths for name in re.findall(r"\b(simresub_\w+)\(", path.read_text())}


class FirstRelease(ProgramTest):
    version, runs, gates = "0.1.0", RUNS, 5
    columns = f"{COLUMNS},threads,stopped,error"

    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASES / self.version, ".", dirs_exist_ok=True)

    def put_other_netlists(self):
        self.put("other.aag", Path("design.aag").read_text().replace("18 17 11", "18 17 13"))

    def all_keys(self):
        self.put_other_netlists()
        self.put("a.aag", multiplier(12))
        self.put("b.aag", multiplier(12, swapped=True))
        found = set()
        for name, words, status in self.runs:
            self.simresub(f"{words} --json {name}.json", status)
            found |= keys(json.loads(Path(f"{name}.json").read_text()), name)
        return found

    def test_options_statuses_and_keys(self):
        self.assertEqual(set(Path("keys.txt").read_text().split()) - self.all_keys(), set())
        self.assertTrue(Path("m.csv").read_text().startswith(self.columns))
        self.simresub("optimize absent.aig -o o.aig", 2)
        self.simresub("optimize design.aag -o absent/o.aig", 4)

    def test_its_summaries_merge(self):
        self.assertEqual(self.report("merge summary.json")["totals"]["ands_before"], self.gates)

    def test_its_patterns_keep_their_values(self):
        plain = "--random 0 --stuck-at 0 --observability 0"
        self.simresub(f"patterns design.aag --patterns design.srp -o now.pat {plain}")
        self.assertEqual(Path("now.pat").read_text(), Path("design.pat").read_text())

    def test_the_c_programs_call_every_function(self):
        programs = [path for path in RELEASES.glob("program_*.c") if path.stem[8:] <= self.version]
        self.assertEqual(functions(Path("simresub.h")), functions(*programs))


class SecondRelease(FirstRelease):
    version, runs, gates = "0.2.0", RUNS + RUNS_SINCE_0_2_0, 268
    columns = f"{FirstRelease.columns},area_before,area_after,delay_before,delay_after"

    def put_other_netlists(self):
        self.put("other.aag", Path("design.aag").read_text().replace("556 554 20", "556 554 21"))
        self.put("other.blif", Path("boxed.blif").read_text().replace("11 1", "10 1"))

    def test_its_certificates_hold(self):
        for result in "gates.aag", "tables.blif", "cells.blif":
            words = f"verify design.aag {result} {CELLS} --certificate {Path(result).stem}.proof"
            self.assertGreater(self.report(words)["certificate"]["claims_by_table"], 0)
        self.simresub("verify design.aag gates.aag --certificate tables.proof", 3)
