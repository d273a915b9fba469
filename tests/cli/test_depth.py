"""Bounds on the depth of AND gates, and what `high` makes of a truth table."""
from support import ProgramTest, multiplier


class Depth(ProgramTest):
    def test_bounds(self):
        aag = multiplier(4)
        words = f"optimize {self.put('m.aag', aag)} -o o.aag --verify"
        fastest = self.report(f"{words} --objective delay")
        self.assertLess(fastest["depth_after"], self.report(words)["depth_after"])
        self.assert_same_function(aag, "o.aag")
        bound = fastest["depth_after"] + 3
        self.assertNotIn("not met", self.simresub(f"{words} --max-delay {bound}.5").stderr)
        self.assertLessEqual(self.report("stats o.aag")["depth"], bound)
        missed = self.report(f"{words} --max-delay 2", says="max-delay is not met")
        # A bound has the netlist shrunk first, so the steps are not the same.
        self.assertAlmostEqual(missed["depth_after"], fastest["depth_after"], delta=1)
        self.simresub(f"{words} --objective delay --preset paper", 2, "cannot cut the depth")

    def test_a_truth_table_gets_the_structure_of_its_function(self):
        tables = multiplier(5).function()
        self.put("m.truth", "".join(f"{table:01024b}\n" for table in tables))
        report = self.report("optimize m.truth -o o.aag --preset high --passes 12 --verify")
        self.assertLess(report["ands_after"], 160)
        self.assert_same_function(multiplier(5), "o.aag")
