"""Bounds on the depth of AND gates, and what `high` makes of a truth table."""
from support import Aag, ProgramTest, multiplier, random_aag


def parity(inputs):
    aag = Aag(inputs)
    signals = list(range(2, 2 * inputs + 2, 2))
    while len(signals) > 1:
        signals = signals[2:] + [aag.xor(*signals[:2])]
    aag.outputs = signals
    return aag


def prefix_carries(bits):
    """Kogge and Stone's network, which pays for its few levels with many gates."""
    aag = Aag(2 * bits)
    pairs = [(aag.gate(a, a + 2), aag.either(a, a + 2)) for a in range(2, 4 * bits + 2, 4)]
    for step in (1 << level for level in range((bits - 1).bit_length())):
        pairs[step:] = [(aag.either(made, aag.gate(passed, low[0])), aag.gate(passed, low[1]))
                        for (made, passed), low in zip(pairs[step:], pairs)]
    aag.outputs = [made for made, _ in pairs]
    return aag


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

    def optimized(self, aag, options):
        report = self.report(f"optimize {self.put('in.aag', aag)} -o o.aag --verify {options}")
        return report["ands_after"], report["depth_after"] - report["depth_before"]

    def test_paper_wins_back_the_depth_of_a_late_divisor(self):
        aag = Aag(5)
        tree = aag.gate(aag.gate(2, 6), aag.gate(4, 8))
        aag.outputs = [aag.gate(tree, 10), aag.gate(aag.gate(aag.gate(2, 4), 6), 8)]
        self.assertEqual(self.optimized(aag, "--preset paper"), (4, 0))

    def test_fast_wins_back_depth_across_regions(self):
        for seed in 31, 105, 237, 267:
            _, deeper = self.optimized(random_aag(seed, 150), "--preset fast --region-size 20")
            self.assertLessEqual(deeper, 0)

    def test_high_adds_depth_only_where_it_saves_gates(self):
        for inputs in 16, 18:  # with a contest, and without
            self.assertEqual(self.optimized(parity(inputs), "--preset high"), (3 * inputs - 3, 0))
        gates, deeper = self.optimized(prefix_carries(12), "--preset high")
        bounded, _ = self.optimized(prefix_carries(12), "--preset high --max-delay 10")
        self.assertGreater(deeper, 1)
        self.assertLess(gates, bounded)

    def test_a_truth_table_gets_the_structure_of_its_function(self):
        tables = multiplier(5).function()
        self.put("m.truth", "".join(f"{table:01024b}\n" for table in tables))
        report = self.report("optimize m.truth -o o.aag --preset high --passes 12 --verify")
        self.assertLess(report["ands_after"], 160)
        self.assert_same_function(multiplier(5), "o.aag")
