"""What is marked keep or dont_touch comes through a whole run."""
from pathlib import Path

from support import ROOT, ProgramTest

DESIGN = ROOT / "tests/data/marks.v"
CELLS = f"--library {ROOT}/tests/data/cells.lib"


class Keep(ProgramTest):
    def test_marks_outlast_two_proved_runs(self):
        for middle in "middle.v", "middle.blif":
            for source, result in (DESIGN, middle), (middle, "last.v"):
                self.simresub(f"optimize {source} -o {result} {CELLS} --certificate proof")
                self.simresub(f"verify {source} {result} {CELLS} --certificate proof")
            self.simresub(f"verify {DESIGN} last.v {CELLS}")
            text = Path("last.v").read_text()
            for kept in "INV slow", "INV spare", "not turn":
                self.assertRegex(text, rf"\(\* keep[^*]*\*\)\s+{kept} ")
            self.assertRegex(text, r"\bboth\b")

    def test_verify_sees_through_kept_gates(self):
        self.put("wrong.v", DESIGN.read_text().replace("not turn", "buf turn"))
        self.simresub(f"verify {DESIGN} wrong.v {CELLS}", status=1)
