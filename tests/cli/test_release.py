"""What release 0.1.0 promised to scripts. The files in its folder were written by that release."""
import json
import re
import shutil
from pathlib import Path

from support import ROOT, ProgramTest, multiplier

RELEASE = ROOT / "tests/release/0.1.0"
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


def keys(value, path):
    """Each key with its type. Null may become anything."""
    if isinstance(value, dict):
        return {key for name in value for key in keys(value[name], f"{path}.{name}")}
    if isinstance(value, list):
        return {f"{path}:list", *(key for item in value for key in keys(item, f"{path}.*"))}
    kind = {str: "text", bool: "flag", int: "number", float: "number"}.get(type(value))
    return {path, f"{path}:{kind}"} if kind else {path}


class Release(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASE, ".", dirs_exist_ok=True)

    def all_keys(self):
        self.put("other.aag", Path("design.aag").read_text().replace("18 17 11", "18 17 13"))
        self.put("a.aag", multiplier(12))
        self.put("b.aag", multiplier(12, swapped=True))
        found = set()
        for name, words, status in RUNS:
            self.simresub(f"{words} --json {name}.json", status)
            found |= keys(json.loads(Path(f"{name}.json").read_text()), name)
        return found

    def test_options_statuses_and_keys(self):
        self.assertEqual(set(Path("keys.txt").read_text().split()) - self.all_keys(), set())
        columns = "file,input,status,ands_before,ands_after,depth_before,depth_after,seconds"
        self.assertTrue(Path("m.csv").read_text().startswith(f"{columns},threads,stopped,error"))
        self.simresub("optimize absent.aig -o o.aig", 2)
        self.simresub("optimize design.aag -o absent/o.aig", 4)

    def test_its_summaries_merge(self):
        self.assertEqual(self.report("merge summary.json")["totals"]["ands_before"], 5)

    def test_its_patterns_keep_their_values(self):
        plain = "--random 0 --stuck-at 0 --observability 0"
        self.simresub(f"patterns design.aag --patterns design.srp -o now.pat {plain}")
        self.assertEqual(Path("now.pat").read_text(), Path("design.pat").read_text())

    def test_the_c_program_calls_every_function(self):
        def functions(path):
            return set(re.findall(r"\b(simresub_\w+)\(", path.read_text()))

        self.assertEqual(functions(RELEASE / "simresub.h"), functions(RELEASE.parent / "program.c"))
