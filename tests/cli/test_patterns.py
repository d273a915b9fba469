"""What generated patterns promise, checked by a simulator that shares nothing with the program."""
import random
from pathlib import Path

from pattern_files import PATTERNS_ONLY, Srp
from support import EXAMPLE, Aag, ProgramTest, multiplier


def rare_aag(seed, inputs, gates):
    """Has no repeated, trivial or dangling gate, but rare, constant and unobservable ones."""
    rng, aag = random.Random(seed), Aag(inputs)
    nodes = list(range(2, 2 * inputs + 2, 2))
    while len(aag.gates) < gates:
        a, b = rng.choice(nodes[-6:]), rng.choice(nodes)
        pair = tuple(sorted(literal ^ (rng.random() < 0.35) for literal in (a, b)))
        if a != b and pair not in aag.gates:
            nodes.append(aag.gate(*pair))
    used = {literal & ~1 for pair in aag.gates for literal in pair}
    aag.outputs = [node for node in nodes[inputs:] if node not in used or rng.random() < 0.05]
    return aag


def observable(aag, tables, gate, depth):
    """The assignments under which complementing the gate shows within `depth` levels."""
    flipped, distance, shown = list(tables), {gate: 0}, 0
    outputs = {output & ~1 for output in aag.outputs}
    for node in range(gate, len(tables), 2):
        a, b = aag.gates[node // 2 - aag.inputs - 1]
        flipped[node] = flipped[a] & flipped[b] ^ (tables[1] if node == gate else 0)
        flipped[node + 1] = flipped[node] ^ tables[1]
        steps = min(distance.get(a & ~1, depth), distance.get(b & ~1, depth)) + 1
        steps = 0 if node == gate else steps
        if steps == depth or (steps < depth and node in outputs):
            shown |= flipped[node] ^ tables[node]
            distance.pop(node, None)
        elif steps < depth:
            distance[node] = steps
    return shown


def ones(number):
    return bin(number).count("1")


def decoder(bits, width, unused=0):
    """Each output is 1 for one address, and only if `width` enables are too."""
    aag = Aag(bits + width + unused)
    enable = 2 * bits + 2
    for literal in range(enable + 2, 2 * (bits + width) + 2, 2):
        enable = aag.gate(enable, literal)
    aag.outputs = [enable]
    for bit in range(2, 2 * bits + 2, 2):
        aag.outputs = [aag.gate(line, bit ^ sign) for line in aag.outputs for sign in (0, 1)]
    return aag


def values(aag, srp):
    """Per literal: the distinct patterns that make it true, as bits."""
    columns = sorted(set(srp.columns()))
    tables = [0, (1 << len(columns)) - 1]
    for i in range(aag.inputs):
        row = sum((column >> i & 1) << place for place, column in enumerate(columns))
        tables += [row, row ^ tables[1]]
    for a, b in aag.gates:
        tables += [tables[a] & tables[b], tables[a] & tables[b] ^ tables[1]]
    return tables


class Generation(ProgramTest):
    def check_promises(self, aag, wanted, depth, options):
        self.put("in.aag", aag)
        options += f" --stuck-at {wanted} --observability {depth}"
        report = self.report(f"patterns in.aag -o p.srp {options}")
        srp, tables = Srp("p.srp"), aag.tables()
        held = sum(1 << column for column in set(srp.columns()))
        constants, hidden = [], []
        for literal in range(2 * aag.inputs + 2, len(tables)):
            table = tables[literal]
            self.assertGreaterEqual(ones(table & held), min(wanted, ones(table)), literal)
            shown = table & observable(aag, tables, literal & ~1, depth) if depth else table
            self.assertEqual(bool(shown & held), bool(shown), literal)
            if not shown:
                (hidden if table else constants).append(literal)
        self.assertEqual(report["constant_literals"], constants)
        self.assertEqual(report["unobservable_literals"], hidden)
        self.assertEqual((report["undecided"], report["patterns"]), (0, srp.count))
        return len(constants), len(hidden)

    def test_every_value_gets_all_that_exists_of_what_was_asked(self):
        found = []
        for seed in range(120):
            rng = random.Random(seed)
            aag = rare_aag(seed, rng.randint(3, 10), rng.randint(3, 60))
            wanted, depth = rng.choice((1, 2, 5, 20)), rng.choice((0, 1, 2, 5, 1000))
            options = f"--random {rng.choice((0, 3, 70))} --region-size {rng.choice((1, 7, 99))}"
            with self.subTest(seed):
                found.append(self.check_promises(aag, wanted, depth, f"{options} --seed {seed}"))
        self.assertGreater(min(map(sum, zip(*found))), 100)

    def test_packed_patterns_serve_a_wide_netlist(self):
        aag = decoder(9, 40, unused=2)
        self.simresub(f"patterns {self.put('in.aag', aag)} -o p.srp --stuck-at 3 --region-size 99")
        srp = Srp("p.srp")
        self.assertGreaterEqual(min(map(ones, values(aag, srp)[2:])), 3)
        self.assertLess(srp.count, 256 + 2 * 3 * 512)

    def test_observability_alone_serves_the_values_that_occur(self):
        aag = decoder(0, 30)
        self.put("in.aag", aag)
        self.simresub("patterns in.aag -o p.srp --stuck-at 0 --observability max")
        columns = Srp("p.srp").columns()
        # The first gate shows only if all the other inputs are 1.
        self.assertEqual({column & 3 == 3 for column in columns if column >> 2 == 2**28 - 1},
                         {False, True})

    def test_zero_turns_a_strategy_off(self):
        self.put("in.aag", decoder(2, 30))
        for count in (0, 5, 300):
            self.simresub(f"patterns in.aag -o {count}.srp {PATTERNS_ONLY} --random {count}")
        self.assertEqual(Srp("0.srp").count, 0)
        self.assertEqual(Srp("300.srp").columns()[:5], Srp("5.srp").columns())
        self.simresub("optimize in.aag -o out.aag --patterns 0.srp --verify")

    def test_output_is_the_same_on_any_threads_and_tier(self):
        for name, options in enumerate(("--threads 1 --simd scalar", "--threads 3")):
            self.simresub(f"patterns {EXAMPLE} -o {name}.srp --region-size 3000 {options}")
        self.assertEqual(Path("0.srp").read_bytes(), Path("1.srp").read_bytes())

    def test_limits_are_reported_and_claim_nothing(self):
        aag, other = multiplier(14), multiplier(14, swapped=True)
        shift = 2 * len(aag.gates)

        def moved(literal):
            return literal + shift if literal > 2 * aag.inputs + 1 else literal

        aag.gates += [(moved(a), moved(b)) for a, b in other.gates]
        aag.outputs = [aag.xor(aag.outputs[14], moved(other.outputs[14]))]
        self.put("in.aag", aag)
        report = self.report("patterns in.aag -o p.srp --observability 0 --conflict-limit 1")
        self.assertGreater(report["undecided"], 0)
        self.assertNotIn(aag.outputs[0], report["constant_literals"])
        report = self.report(
            "patterns in.aag -o p.srp --conflict-limit max --time-limit 0.05", says="time limit"
        )
        self.assertGreater(report["undecided"], 0)
        self.assertEqual(Srp("p.srp").count, report["patterns"])

    def test_optimize_removes_what_is_never_observable(self):
        # (a & b) | (a | c): where the first gate is 1, the other side of the OR is too.
        aag = Aag(4)
        hidden = aag.gate(2, 4)
        aag.outputs = [aag.either(aag.either(hidden, 8), aag.either(2, 6))]
        self.put("in.aag", aag)
        self.assertIn(hidden, self.report("patterns in.aag -o p.srp")["unobservable_literals"])
        for levels, gates in ((0, 4), (2, 2)):
            report = self.report(
                f"optimize in.aag -o out.aag --preset paper -N 0 --odc-levels {levels}"
            )
            self.assertEqual(report["ands_after"], gates)
            self.assert_same_function(aag, "out.aag")

    def test_compaction_keeps_the_rare_patterns(self):
        aag = decoder(4, 30)
        self.simresub(f"patterns {self.put('in.aag', aag)} -o all.srp --random 1000")
        compact = f"patterns in.aag --patterns all.srp {PATTERNS_ONLY}"
        self.simresub(f"{compact} -o ranked.srp --keep max")
        report = self.report(f"{compact} -o few.srp --keep 60")
        ranked = Srp("ranked.srp").columns()
        self.assertCountEqual(ranked, Srp("all.srp").columns())
        self.assertEqual(Srp("few.srp").columns(), ranked[:60])
        self.assertTrue(all(values(aag, Srp("few.srp"))[2:]))
        self.assertEqual(report["distinctions_kept"], report["distinctions"])
        report = self.report(f"{compact} -o few.srp --keep 5")
        self.assertLess(report["distinctions_kept"], report["distinctions"])


class Reuse(ProgramTest):
    def setUp(self):
        super().setUp()
        self.put("in.aag", decoder(5, 25))
        self.simresub(f"patterns in.aag -o random.srp {PATTERNS_ONLY} --random 256")

    def counterexamples(self, options):
        report = self.report(f"optimize in.aag -o out.aag --preset paper {options}")
        return report["counterexamples"]

    def test_saved_and_expressive_patterns_spare_counterexamples(self):
        first = self.counterexamples("--patterns random.srp --save-patterns saved.srp")
        self.assertEqual(Srp("saved.srp").columns()[:256], Srp("random.srp").columns())
        self.assertLess(self.counterexamples("--patterns saved.srp"), first / 20)
        self.simresub("patterns in.aag -o rich.srp --stuck-at 5")
        self.assertLess(self.counterexamples("--patterns rich.srp"), first / 2)

    def test_counterexamples_can_be_counted_without_being_added(self):
        options = "--patterns random.srp --save-patterns saved.srp --no-refine"
        self.assertGreater(self.counterexamples(options), 32)
        self.assertEqual(Srp("saved.srp").columns(), Srp("random.srp").columns())

    def test_counterexamples_that_gave_way_are_saved(self):
        aag = decoder(11, 25)
        self.put("in.aag", aag)
        self.simresub(f"patterns in.aag -o random.srp {PATTERNS_ONLY} --random 256")
        self.counterexamples("--patterns random.srp --save-patterns saved.srp")
        # No two outputs are 1 together, and the signatures hold 1,024 patterns.
        tables = values(aag, Srp("saved.srp"))
        self.assertGreater(sum(tables[output] > 0 for output in aag.outputs), 1900)

    def test_verify_saves_the_difference_and_finds_it_by_simulation(self):
        other = decoder(5, 25)
        other.outputs[7] = 0
        self.put("other.aag", other)
        report = self.report("verify in.aag other.aag --save-patterns saved.srp", 1)
        self.assertGreater(report["rungs"]["justification"]["calls"], 0)
        assignment = int(report["difference"]["inputs"][::-1], 2)
        self.assertEqual(Srp("saved.srp").columns()[-1], assignment)
        report = self.report("verify in.aag other.aag --patterns saved.srp", 1)
        self.assertEqual(report["rungs"]["justification"]["calls"], 0)

    def test_no_patterns_make_a_result_wrong(self):
        for seed, digits in enumerate(("0", "f" * 300, "5a" * 9, "1")):
            aag = rare_aag(seed, 9, 80)
            self.put("in.aag", aag)
            self.put("odd.pat", f"{digits}\n" * 9)
            for preset in ("paper", "fast", "default"):
                self.simresub(f"optimize in.aag -o out.aag --patterns odd.pat --preset {preset}")
                self.assert_same_function(aag, "out.aag")

    def test_batch_keeps_patterns_by_file(self):
        self.put("in/a.aag", decoder(3, 20))
        self.put("in/sub/b.aag", decoder(4, 20))

        def statuses(options, status=0, says=""):
            files = self.report(f"batch in -o out --preset paper {options}", status, says)["files"]
            return [file["status"] for file in files]

        self.assertEqual(statuses("--save-patterns p"), ["done", "done"])
        self.assertEqual(len(Srp("p/sub/b.aag.srp").rows), 24)
        Path("p/a.aag.srp").unlink()
        self.assertEqual(statuses("--patterns p", says="without patterns"), ["done", "done"])
        self.assertEqual(statuses("--save-patterns p"), ["done", "skipped"])
        self.assertEqual(statuses("--patterns p"), ["done", "skipped"])
        self.assertEqual(statuses("--patterns p/a.aag.srp", 1), ["done", "failed"])
        self.simresub("batch in -o out --patterns missing", 2, "missing: cannot read")
