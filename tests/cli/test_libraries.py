"""The shipped libraries, on the example that the manual gives for them."""
import json
from pathlib import Path

from support import ROOT, ProgramTest


class ShippedLibraries(ProgramTest):
    def check(self, name, counted, fewest, most):
        library, adder = ROOT / f"libraries/{name}.genlib", ROOT / "docs/examples/full_adder.eqn"
        done = self.simresub([
            "optimize", adder, "-o", "out.blif", "--objective", "area", "--preset", "high",
            "--library", library, "--json", "-",
        ])
        self.simresub(["verify", adder, "out.blif", "--library", library])
        count = sum(Path("out.blif").read_text().count(f".gate {gate} ") for gate in counted)
        self.assertEqual(json.loads(done.stdout)["area_after"], count)
        self.assertIn(count, range(fewest, most + 1))

    def test_xor_and_graph(self):
        self.check("xag", ["and2", "xor2"], 5, 5)

    def test_majority_graph(self):
        self.check("mig", ["maj3"], 3, 5)

    def test_and_count(self):
        self.check("and-count", ["and2"], 1, 1)
