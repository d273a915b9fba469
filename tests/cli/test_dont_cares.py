"""External don't-cares in optimize and verify."""
import random
from pathlib import Path

from support import Aag, ProgramTest

XOR_OR_OR = """.model m
.inputs a b
.outputs y z
.names a b y
10 1
01 1
.names a b z
11 1
.exdc
{}
.end
"""


def random_pla(seed, inputs, outputs=4):
    """Its text, and per output the tables of the on-set and of the don't-care set."""
    rng, sources = random.Random(seed), Aag(inputs).tables()
    rows, sets = [], {"1": [0] * outputs, "-": [0] * outputs}
    for _ in range(40):
        cube, marks = rng.choices("01--", k=inputs), rng.choices("01-", k=outputs)
        rows.append(f"{''.join(cube)} {''.join(marks)}\n")
        table = sources[1]
        for i, value in enumerate(cube):
            table &= sources[1 if value == "-" else 2 * i + 2 + (value == "0")]
        for output, mark in enumerate(marks):
            if mark in sets:
                sets[mark][output] |= table
    return f".i {inputs}\n.o {outputs}\n{''.join(rows)}.e\n", sets["1"], sets["-"]


class DontCares(ProgramTest):
    def test_only_the_free_values_change(self):
        for seed, preset in enumerate(("paper", "fast", "default", "high --passes 12")):
            text, ones, free = random_pla(seed, 8)
            self.put("f.pla", text)
            plain = self.report(f"optimize f.pla -o p.aag --preset {preset}", says="taken as 0")
            self.assertEqual(Aag.parse(Path("p.aag").read_text()).function(), ones)
            words = f"optimize f.pla -o o.aag --preset {preset} --dont-cares --certificate proof"
            self.assertLess(self.report(words)["ands_after"], plain["ands_after"])
            got = Aag.parse(Path("o.aag").read_text()).function()
            self.assertEqual([(g ^ o) & ~f for g, o, f in zip(got, ones, free)], [0] * len(ones))
            for proof in ("", "--certificate proof"):
                self.simresub(f"verify f.pla o.aag --dont-cares {proof}")
            self.simresub("verify f.pla o.aag", 1)
            self.simresub("verify o.aag f.pla --dont-cares", 1)
            self.simresub("verify f.pla o.aag --certificate proof", 3)

    def test_exdc_frees_the_output_that_it_names(self):
        for ports in ("", ".inputs b a\n.outputs y\n"):
            self.put("f.blif", XOR_OR_OR.format(f"{ports}.names a b t\n11 1\n.names t y\n1 1"))
            self.simresub("optimize f.blif -o o.aag", says="left out")
            done = self.simresub("optimize f.blif -o o.aag --dont-cares --verify")
            self.assertNotIn("left out", done.stderr)
            self.assertEqual(Aag.parse(Path("o.aag").read_text()).function(), [0b1110, 0b1000])
        self.put("wrong.blif", XOR_OR_OR.replace("11 1", "").format(""))
        self.simresub("verify f.blif wrong.blif --dont-cares", 1)

    def test_tables_gain_too(self):
        self.put("f.pla", random_pla(5, 8)[0])
        words = "optimize f.pla -o o.blif --lut 4 --objective area --verify"
        plain, freed = self.report(words), self.report(f"{words} --dont-cares")
        self.assertLess(freed["area_after"], plain["area_after"])

    def test_mapping_heeds_the_preset_and_the_tuning(self):
        self.put("f.pla", random_pla(5, 8)[0])

        def phases(options):
            return self.report(f"optimize f.pla -o o.blif --lut 4 --dont-cares {options}")["phases"]

        self.assertGreater(phases("")["sweep"]["runs"], 0)
        self.assertEqual(phases("--preset fast")["sweep"]["runs"], 0)
        # With and without the don't-cares, each gate is a root at most once a pass.
        self.assertLess(phases("--passes 1")["resub"]["roots"], phases("")["resub"]["roots"] / 2)

    def test_a_bound_that_only_they_make_possible_is_not_warned_of(self):
        self.put("f.pla", ".i 3\n.o 1\n111 1\n110 -\n.e\n")
        words = "optimize f.pla -o o.blif --lut 2 --max-delay 1"
        self.simresub(words, says="cannot be met")
        self.assertEqual(self.simresub(f"{words} --dont-cares").stderr, "")

    def test_a_faulty_network_is_refused(self):
        faults = {".names c y\n1 1": "'c'", ".latch a y 0": "in a don't-care network"}
        for network, message in faults.items():
            self.put("f.blif", XOR_OR_OR.format(network))
            self.simresub("optimize f.blif -o o.aag --dont-cares", 2, message)
