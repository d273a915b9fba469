import random
from pathlib import Path

from support import Aag, ProgramTest, multiplier, random_aag

LATCH = ".model m\n.inputs d c e\n.outputs q\n.names d q n\n{} 1\n.latch n q {}\n.end\n"


def and_not(names, outputs=("y",)):
    """The first input and not the second; later outputs are the first input alone."""
    aag = Aag(len(names))
    aag.outputs = [aag.gate(2, 5)] + [2] * (len(outputs) - 1)
    aag.symbols = [f"i{i} {name}" for i, name in enumerate(names) if name]
    aag.symbols += [f"o{i} {name}" for i, name in enumerate(outputs)]
    return aag


class Verify(ProgramTest):
    def compare(self, a, b, status, says="", options=""):
        return self.report(f"verify {self.put('a', a)} {self.put('b', b)} {options}", status, says)

    def test_verdicts_agree_with_truth_tables_and_differences_replay(self):
        verdicts = set()
        for seed in range(30):
            a, b = random_aag(seed), random_aag(seed)
            changed = random.Random(seed).randrange(len(b.gates))
            b.gates[changed] = (b.gates[changed][0] ^ 1, b.gates[changed][1])
            report = self.compare(a, b, int(a.function() != b.function()))
            verdicts.add(report["verdict"])
            if difference := report.get("difference"):
                row, output = int(difference["inputs"][::-1], 2), difference["index"]
                values = [side.function()[output] >> row & 1 for side in (a, b)]
                self.assertEqual(values, [difference["a"], difference["b"]])
                self.assertNotEqual(*values)
        self.assertEqual(verdicts, {"equivalent", "not_equivalent"})

    def test_ports_match_by_name_else_by_order(self):
        a = and_not(["p", "q"], ["y", "z"])
        shuffled = "aag 3 2 0 2 1\n2\n4\n4\n6\n6 4 3\ni0 q\ni1 p\no0 z\no1 y\n"
        self.compare(a, shuffled, 0)
        self.compare(a, shuffled.replace("i0 q", "i0 r"), 0, "by order: 'q' with 'r'")
        self.compare(a, and_not(["", ""], ["y", "z"]), 0)
        self.compare(a, and_not(["q", "p"], ["y", "z"]), 1)
        self.compare(and_not(["p", "p"]), and_not(["p", "p"]), 0)
        self.put("b", and_not(["p", "q", "r"]))
        self.simresub("verify a b", 2, "the input count is 2 in the first netlist and 3")

    def test_a_difference_is_spelt_out(self):
        self.put("a", and_not(["p", "q", "unused"]))
        self.put("b", "aag 3 3 0 1 0\n2\n4\n6\n0\n")
        lines = self.simresub("verify a b", 1).stdout.splitlines()
        self.assertEqual(
            lines[0], "not equivalent: output 'y' is 1 in the first netlist and 0 in the second"
        )
        self.assertEqual(lines[2:], ["  input 'p' = 1", "  input 'q' = 0"])

    def test_latches(self):
        a = LATCH.format("10", "re c 0")
        self.compare(a, a, 0)
        self.compare(a, LATCH.format("10", "0"), 0, "names its clock in only one")
        for cover, latch, expected in (
            ("11", "re c 0", ("latch", "function")),
            ("10", "re e 0", ("clock", "function")),
            ("10", "fe c 0", ("latch", "trigger")),
            ("10", "re c 1", ("latch", "reset")),
            ("10", "re c 3", ("latch", "reset")),
        ):
            difference = self.compare(a, LATCH.format(cover, latch), 1)["difference"]
            self.assertEqual((difference["kind"], difference["in"]), expected)

    def test_properties_are_compared(self):
        template = "aag 1 1 0 0 0 1 1 1 1\n2\n{}\n{}\n2\n2\n{}\n{}\n"
        kinds = ["bad state", "constraint", "justice property", "fairness property"]
        for position, kind in enumerate(kinds):
            changed = template.format(*(2 + (i == position) for i in range(4)))
            report = self.compare(template.format(2, 2, 2, 2), changed, 1)
            self.assertEqual(report["difference"]["kind"], kind)

    def test_a_certificate_hides_no_difference(self):
        box = "module m(input a, output y); t #({}) u(.i(a), .o(y)); endmodule"
        two = ".inputs c e d\n.outputs q\n.latch d p re c 1\n.latch p q {} 1\n"
        for a, b, status in (
            (box.format("-2"), box.format("32'hfffffffe"), 1),
            (two.format("re e"), two.format(""), 1),
            ("aag 1 1 0 1 0 1\n2\n2\n3\n", "aag 1 1 0 2 0\n2\n2\n3\n", 2),
            ("aag 1 1 0 0 0 0 0 1\n2\n1\n2\n", "aag 1 1 0 1 0\n2\n2\n", 2),
        ):
            self.simresub(f"optimize {self.put('a', a)} -o out --certificate proof")
            self.simresub("verify a out --certificate proof")
            self.simresub(f"verify a {self.put('b', b)} --certificate proof", status)
        self.simresub("optimize a -o out.blif --certificate proof --verify")
        self.simresub("verify a out.blif --certificate proof", 0, "format has no properties")

    def test_a_reversed_bus_gets_a_warning(self):
        text = ("module m(input [{}] a, output [{}] y); assign y[0] = a[0], y[1] = a[1];\n"
                "t u(.i({{a[0], a[0]}})); endmodule module t(input [{}] i); endmodule")
        same = text.format("1:0", "1:0", "1:0")
        for place, bus in enumerate(("'a'", "'y'", "'i' of 't'")):
            other = text.format(*("0:1" if i == place else "1:0" for i in range(3)))
            self.compare(same, other, 0, f"bus {bus} is reversed: [1:0] in the first")
        self.assertEqual(self.simresub("verify a a").stderr, "")

    def test_a_limit_gives_undecided(self):
        a, b = multiplier(14), multiplier(14, swapped=True)
        for options, stopped in (("--conflict-limit 5", None), ("--time-limit 0.05", "time_limit")):
            report = self.compare(a, b, 3, options=options)
            self.assertEqual((report["verdict"], report["stopped"]), ("undecided", stopped))
        self.assertGreater(report["options"]["conflict-limit"], 10**9)

    def test_matches_are_true(self):
        a, b = multiplier(3), multiplier(3, swapped=True)
        report = self.compare(a, b, 0, options="--matches m")
        pairs = [tuple(map(int, line.split())) for line in Path("m").read_text().splitlines()]
        self.assertEqual(len(pairs), report["matches"])
        in_a, in_b = a.tables(), b.tables()
        for left, right in pairs:
            self.assertEqual(in_a[left], in_b[right])
        self.assertLessEqual({output & ~1 for output in a.outputs}, {left for left, _ in pairs})
