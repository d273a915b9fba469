"""XAIGER with boxes, abc9's files of tables and boxes, and the times in BLIF."""
import random
import struct
from pathlib import Path

from support import Aag, ProgramTest
from xaiger import Box, function, parse, tables, white_record, words, xaiger

LUTS = "# LUT1\n1 1 300\n2 1 300 350\n3 1 300 350 400\n4 2.5 450 # all pins alike\n"
BOXES = "half 1 1 2 2\n#A B\n90 80 # S\n50 - # C\n\nram 2 0 2 1\n700 700\n(dummy) 7 0 0 0"
FAMILY = "--lut-library luts --boxes boxes --wire-delay 250"


def half_adder(swapped=False, other_gates=False):
    aag = Aag(2)
    total = aag.gate(aag.either(2, 4), aag.gate(2, 4) ^ 1) if other_gates else aag.xor(2, 4)
    aag.outputs = [total, aag.gate(2, 4)][:: -1 if swapped else 1]
    return Box(1, 2, 2, aag)


def random_design(seed):
    rng = random.Random(seed)
    boxes = [half_adder(), Box(2, 2, 1), half_adder()]
    rng.shuffle(boxes)
    aag, literals, source = Aag(9), [2, 4, 6, 8], 10
    for box in [*boxes, Box(0, 6, 0)]:
        for _ in range(9):
            pair = (literal ^ rng.randrange(2) for literal in rng.sample(literals, 2))
            literals.append(rng.choice((aag.gate, aag.xor))(*pair))
        aag.outputs += [rng.choice(literals[-8:]) ^ rng.randrange(2) for _ in range(box.inputs)]
        literals += range(source, source + 2 * box.outputs, 2)
        source += 2 * box.outputs
    aag.outputs += [0, 1, 2, 3, 19, aag.outputs[-1], aag.outputs[-1] ^ 1]
    return aag, boxes


def with_sum(use_box):
    """Inputs a, b, c and a half adder's two outputs. The port is (a ^ b) & c."""
    aag = Aag(5)
    aag.outputs = [2, 4, aag.gate(8 if use_box else aag.xor(2, 4), 6)]
    return aag


class XaigerTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.put("luts", LUTS)
        self.put("boxes", BOXES)

    def save(self, name, *design, **records):
        Path(name).write_bytes(xaiger(*design, **records))
        return name


class Results(XaigerTest):
    def test_they_keep_the_function_the_boxes_and_their_order(self):
        goals = [FAMILY, f"{FAMILY} --preset fast --lut 3", "--lut 6", "", "--preset paper"]
        for seed in range(10):
            aag, boxes = random_design(seed)
            goal = goals[seed % len(goals)]
            self.save("in.xaig", aag, boxes)
            self.simresub(f"optimize in.xaig -o out.aig {goal} --verify --certificate proof")
            self.simresub("verify in.xaig out.aig --certificate proof")
            result, records = parse(Path("out.aig").read_bytes())
            self.assertEqual(function(result, boxes), function(aag, boxes))
            if "lut" in goal:
                sizes = map(len, tables(result, records.pop("m")).values())
                self.assertLessEqual(max(sizes), (4, 3, 6)[seed % len(goals)])
            self.assertEqual(records, parse(Path("in.xaig").read_bytes())[1])

    def test_leaves_keep_their_order_and_idle_ones_go(self):
        self.put("in.blif", ".inputs a b c\n.outputs y z n k\n.names c a b y\n1-0 1\n011 1\n"
                 ".names a b c z\n1-1 0\n.names y n\n0 1\n.names a a k\n10 1\n")
        self.simresub("convert in.blif -o out.xaig")
        self.simresub("verify in.blif out.xaig")
        data = Path("out.xaig").read_bytes()
        symbols = data[data.index(b"i0 a\n") : data.index(b"o3 k\n") + 5]
        aag, records = parse(data.replace(symbols, b""))
        found = tables(aag, records["m"])
        y, z, n, k = (output // 2 for output in aag.outputs)
        self.assertEqual((found[y], sorted(found[z]), found[n], k), ([3, 1, 2], [1, 3], [y], 0))

    def test_tables_are_read_with_shared_gates_and_both_phases(self):
        aag = Aag(4)
        shared = aag.gate(2, 5)
        first, second = aag.gate(shared, 6), aag.gate(shared ^ 1, 8)
        top = aag.gate(first ^ 1, second ^ 1)
        aag.outputs = [top, top ^ 1, second ^ 1, 3]
        leaves = words(3, 4, 6, 4, 3, 1, 2, 0, 7, 4, 1, 2, 3, 4, 8, 2, 6, 7)
        self.save("in.aig", aag, m=leaves)
        self.assertEqual(self.report("stats in.aig")["tables"], 5)
        for name in "out.aig", "out.blif":
            self.simresub(f"convert in.aig -o {name}")
            self.assertEqual(self.report(f"stats {name}")["tables"], 5)
            self.simresub(f"verify in.aig {name}")
        for broken in leaves[:-4], words(1, 2, 8, 2, 6, 7), words(1, 1, 8, 1, 6), words(1, 1, 2, 0):
            self.save("in.aig", aag, m=broken)
            self.assertNotIn("tables", self.report("stats in.aig", says="are left out: m"))

    def test_only_aiger_holds_boxes(self):
        self.save("in.xaig", *random_design(0))
        self.assertEqual(self.report("stats in.xaig")["format"], "xaig")
        self.simresub("convert in.xaig -o out.blif", 2, "cannot hold XAIGER's boxes")
        self.simresub("optimize in.xaig -o out.aag --lut 4", 2, "cannot hold tables")
        self.simresub("convert in.xaig -o out.aag")
        self.simresub("verify in.xaig out.aag")

    def test_records_may_follow_a_line_break(self):
        data = Path(self.save("in", *random_design(0))).read_bytes()
        Path("abc").write_bytes(data.replace(b"cr\0", b"c\nr\0"))
        self.assertEqual(self.report("stats abc")["format"], "xaig")
        self.simresub("verify in abc")

    def test_a_comment_never_becomes_a_record(self):
        Path("0.aag").write_bytes(b"aag 1 1 0 1 0\n2\n2\nc m\0\0\0\x7f text\n")
        for step in range(3):
            self.simresub(f"convert {step}.aag -o {step + 1}.aag")
            self.assertIn(b"m\0\0\0\x7f text\n", Path(f"{step + 1}.aag").read_bytes())

    def test_a_batch_runs_again_when_the_boxes_change(self):
        Path("in").mkdir()
        self.save("in/a.xaig", *random_design(0))
        for delay, skipped in (700, 0), (700, 1), (7000, 0):
            if not skipped:
                self.put("boxes", BOXES.replace("700 700", f"{delay} 1"))
            self.assertEqual(self.report(f"batch in -o out {FAMILY}")["totals"]["skipped"], skipped)
        self.assertIn("m", parse(Path("out/a.xaig").read_bytes())[1])


class Verdicts(XaigerTest):
    def verdict(self, first, second, status):
        report = self.report(f"verify {self.save('a', *first)} {self.save('b', *second)}", status)
        return report.get("difference", {}).get("in")

    def test_only_a_white_box_stands_for_its_logic(self):
        for box, status in (half_adder(), 0), (half_adder(swapped=True), 1), (Box(1, 2, 2), 1):
            self.verdict((with_sum(False), [box]), (with_sum(True), [box]), status)
            self.verdict((with_sum(True), [box]), (with_sum(False), [box]), status)

    def test_the_boxes_and_their_inputs_must_be_the_same(self):
        design, crossed = (with_sum(True), [half_adder()]), with_sum(True)
        crossed.outputs[:2] = 4, 2
        self.assertEqual(self.verdict(design, (crossed, [half_adder()]), 1), "function")
        self.assertRegex(self.simresub("verify a b", 1).stdout, "input [01] of box 0 is")
        for box, status, what in (
            (half_adder(other_gates=True), 0, None), (half_adder(swapped=True), 1, "logic"),
            (Box(1, 2, 2), 1, "logic"), (Box(3, 2, 2, half_adder().logic), 1, "type"),
        ):
            self.assertEqual(self.verdict(design, (with_sum(True), [box]), status), what)
        self.simresub(f"verify a {self.save('b', with_sum(True))}", 2, "box count is 1")

    def test_a_registers_box_stays_and_is_no_divisor(self):
        buffer = Aag(1)
        buffer.outputs = [2]
        boxes, designs = [Box(9, 1, 1, buffer)], [Aag(3) for _ in range(3)]
        for design, outputs in zip(designs, ([2, 2, 6], [2, 6, 6], [2, 2, 2])):
            design.outputs = outputs
        first = designs[0], boxes, [0]
        self.assertEqual(self.verdict(first, (designs[1], boxes, [0]), 1), "function")
        self.assertEqual(self.verdict(first, (designs[2], boxes, [0]), 1), "type")
        self.assertEqual(self.verdict(first, (designs[0], boxes, [1]), 1), "reset")

    def test_a_certificate_does_not_hold_for_other_white_boxes(self):
        self.save("a", with_sum(False), [half_adder()])
        self.simresub("optimize a -o b.aig --certificate proof")
        for name, use_box in ("a", False), ("b.aig", True):
            self.save(name, with_sum(use_box), [half_adder(swapped=True)])
        self.simresub("verify a b.aig --certificate proof", 3)


class BadFiles(XaigerTest):
    def test_records(self):
        boxes, looped = [half_adder()], with_sum(True)
        looped.outputs[0] = looped.gate(2, looped.gate(8, 9) ^ 1)
        self.simresub(f"stats {self.save('in', looped, boxes)}", 2, "input of box 0 depends on")
        for records, message in (
            ({"h": words(2, 5, 3, 3, 1, 1, 2, 2, 1, 0)}, "has version 2"),
            ({"h": words(1, 5, 3, 3, 1, 2, 2, 2, 1, 0)}, "announces 2 boxes"),
            ({"h": words(1, 5, 3, 3, 1, 1, 2, 3, 1, 0)}, "do not add up"),
            ({"r": words(1)}, "announces 1 registers"),
            ({"r": words(2, 1, 1)}, "fewer ports"),
            ({"s": words(1, 0)}, "but record 'r' has 0"),
            ({"i": words(0)}, "for the times of 3 ports"),
            ({"i": struct.pack("<3f", 0, float("nan"), 0)}, "no number"),
            ({"a": b"aig"}, "no binary AIGER"),
            ({"a": white_record(boxes)[:-1]}, "record 'a': byte"),
        ):
            self.save("in", with_sum(True), boxes, **records)
            said = self.simresub("stats in", 2, message)
            self.assertRegex(said.stderr, r"in: .*byte \d+: ")
        self.save("in", with_sum(True), boxes, a=white_record(2 * boxes))
        self.simresub("stats in", 0, "all boxes are taken to be black")

    def test_libraries(self):
        self.save("in", *random_design(0))
        for name, good, bad, message in (
            ("luts", LUTS, "", "luts: the library has no table of 2"),
            ("luts", "2 1 300", "3 1 300", "luts:3: expected the size 2"),
            ("luts", "# LUT1", "GATE", "luts:1: expected the size 1"),
            ("luts", "300 350 400", "300 350", "luts:4: a table of 3 inputs has one delay"),
            ("luts", "350 400", "400 350", "luts:4: the fastest pin comes first"),
            ("luts", "2.5 450", "2,5 450", "luts:5: expected a number, not '2,5'"),
            ("luts", "2.5 450", "2.5", "luts:5: expected a delay"),
            ("luts", "2.5 450", "-1 450", "luts:5: an area cannot be negative"),
            ("luts", "450", "1e7", "luts:5: the number 1e7 is beyond"),
            ("boxes", BOXES, "", "boxes: the file holds no box"),
            ("boxes", "ram 2", "ram 3", "no box of the number 2"),
            ("boxes", "ram 2", "ram 1", "boxes:6: an earlier box has the number 1"),
            ("boxes", "ram 2 0", "ram 2 2", "boxes:6: expected 1 for a white box"),
            ("boxes", "2 1\n700 700", "1 1\n700", "boxes:6: box 2 has 1 inputs and 1 outputs here"),
            ("boxes", "50 -", "50", "boxes:4: the row has 1 delays"),
            ("boxes", "7 0 0 0", "7 0 1 1", "boxes:8: the file ends within the delays"),
        ):
            text = Path(name).read_text()
            self.put(name, text.replace(good, bad))
            self.simresub(f"stats in {FAMILY}", 2, message)
            self.put(name, text)

    def test_options(self):
        optimize = f"optimize {self.save('in', *random_design(0))} -o out.aig"
        self.simresub(f"{optimize} --lut-library luts --lut 5", 2, "at most 4 inputs")
        self.simresub(f"{optimize} --lut-library luts --library luts", 2, "exclude each other")
        self.simresub(f"{optimize} --wire-delay 1", 2, "needs lut or lut-library")
        self.simresub(f"{optimize} --lut-library luts", 0, "boxes take no time")
        self.put("luts", "".join(f"{size} 1 1\n" for size in range(1, 11)))
        report = self.report(f"{optimize} {FAMILY} --preset fast", 0, "more than 8 inputs")
        self.assertEqual(report["options"]["lut"], 8)


class BlifTimes(ProgramTest):
    LOGIC = (".model t\n.inputs a b c\n.outputs y z\n{}\n"
             ".latch y q 0\n.names a b y\n11 1\n.names c q z\n11 1\n")

    def times(self, lines, says=""):
        self.put("in.blif", self.LOGIC.format(lines))
        said = self.simresub("optimize in.blif -o out.blif --lut 4", says=says).stderr
        self.assertEqual(bool(said), bool(says))
        lines = Path("out.blif").read_text().splitlines()
        return [line.split(None, 1)[1] for line in lines if "put_" in line]

    def test_the_stricter_edge_and_the_defaults_count(self):
        self.assertEqual(
            self.times(".input_arrival a 1 2.5\n.default_input_arrival -0.25 -1\n"
                       ".input_arrival c 0 0\n.input_arrival q 3\n"
                       ".default_output_required 9 8\n.output_required z 1e9 1e9"),
            ["a 2.5 2.5", "b -0.25 -0.25", "q 3 3", "y 8 8"],
        )
        self.simresub("convert out.blif -o out.xaig")
        self.simresub("convert out.xaig -o back.blif")
        for line in "arrival b -0.25 -0.25\n", "arrival q 3 3\n", "required y 8 8\n":
            self.assertIn(line, Path("back.blif").read_text())
        self.simresub("convert out.blif -o out.aig", says="cannot hold arrival and required times")

    def test_what_cannot_count_is_told(self):
        self.assertEqual(self.times(".input_arrival y 1 1", ":4: .input_arrival is left out"), [])
        self.assertEqual(self.times(".input_arrival a 1 1 b r'clk", "in.blif:4: timing and"), [])
        for line, message in ("a soon", "expected a number"), ("a", "expected a time"):
            self.put("in.blif", self.LOGIC.format(f".input_arrival {line}"))
            self.simresub("stats in.blif", 2, f"in.blif:4: {message}")
