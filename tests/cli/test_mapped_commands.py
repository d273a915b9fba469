"""What the commands do around tables and cells. The mapper has tests of its own."""
import csv
import json
import os
import re
from pathlib import Path

from support import ProgramTest, random_aag

BASIC = """GATE ZERO 0 Y=CONST0;
GATE ONE 0 Y=CONST1;
GATE INV 1 Y=!A; PIN * INV 1 9 0.5 0 0.5 0
GATE BUF 1 Y=A; PIN * NONINV 1 9 1 0 1 0
GATE NAND 2.25 Y=!(A*B); PIN * INV 1 9 1 0 1 0
"""
MORE = "GATE NOR 2 Y=!(A+B); PIN * INV 1 9 1 0 1 0\n"
AREAS = {"ZERO": 0, "ONE": 0, "INV": 1, "BUF": 1, "NAND": 2.25, "NOR": 2}
CELLS = "--library basic.genlib --library more.genlib"


def cells_in(path):
    return re.findall(r"^\.gate (\w+)", Path(path).read_text(), re.M)


def widths_in(path):
    lines = re.findall(r"^\.names(.*)", Path(path).read_text().replace("\\\n", ""), re.M)
    return [len(line.split()) - 1 for line in lines]


class Mapped(ProgramTest):
    def setUp(self):
        super().setUp()
        self.put("in.aag", random_aag(3, 80))
        self.put("basic.genlib", BASIC)
        self.put("more.genlib", MORE)

    def test_the_buffers_of_blif_count(self):
        self.put("twice.blif", ".model m\n.inputs a b\n.outputs y z\n"
                 ".gate NAND A=a B=b Y=y\n.gate NAND A=a B=b Y=z\n.end\n")
        self.put("wide.genlib", BASIC.replace("BUF 1", "BUF 3"))
        for words, area, delay in (("basic.genlib", 4.5, 1),
                                   ("basic.genlib --max-delay 2", 3.25, 2),
                                   ("wide.genlib --objective area", 4.5, 1)):
            report = self.report(f"optimize twice.blif -o out.blif --verify --library {words}")
            self.assertEqual((report["area_after"], report["delay_after"]), (area, delay), words)
        self.put("wire.aag", "aag 1 1 0 1 0\n2\n2\n")
        said = self.simresub(f"optimize wire.aag -o out.blif {CELLS} --max-delay 0.5").stderr
        self.assertIn("cannot be met", said)

    def test_a_barred_buffer_is_not_written(self):
        self.put("wire.aag", "aag 1 1 0 1 0\n2\n2\n")
        self.simresub(f"optimize wire.aag -o out.blif {CELLS}")
        self.assertEqual(cells_in("out.blif"), ["BUF"])
        self.simresub(f"optimize wire.aag -o out.blif {CELLS} --dont-use BUF --verify")
        self.assertEqual(cells_in("out.blif"), ["INV", "INV"])

    def test_a_mapped_input_does_not_grow_without_a_word(self):
        self.put("in.v", "module m(input a, b, output y, z); NOR g(.A(a), .B(b), .Y(y));\n"
                         "assign z = y; endmodule")
        for command in ("optimize", "convert"):
            self.assertEqual(self.simresub(f"{command} in.v -o out.v {CELLS}").stderr, "")
            self.simresub(f"{command} in.v -o out.blif {CELLS}", 0, "the area grows, because in")
        self.assertEqual(self.simresub(f"optimize out.blif -o again.blif {CELLS}").stderr, "")
        self.simresub(f"optimize in.v -o out.v {CELLS} --dont-use NOR", 0, "may not be used")

    def test_refusals(self):
        self.put("weak.genlib", BASIC.replace("!(A*B)", "A*!B+!A*B"))
        before = sorted(os.listdir())
        for words, says in {
            "--lut 1": "from 2 to 8",
            "--lut 9": "from 2 to 8",
            f"--lut 4 {CELLS}": "either tables or cells",
            "--lut 4 --preset paper": "the paper's algorithm is for AND gates",
            f"{CELLS} --preset paper": "the paper's algorithm is for AND gates",
            "--lut 4 --max-delay 1,5": "max-delay takes a number",
            "--lut 4 --preserve-depth": "needs an input that is mapped",
            "--dont-use NOR": "needs library",
            "--lut 4 --format aag": "aag cannot hold tables or cells",
            f"{CELLS} -o out.bench": "bench cannot hold tables or cells",
            "--library absent.lib": "absent.lib: cannot read",
            "--library weak.genlib": "AND",
            f"{CELLS} --dont-use N*": "AND",
            f"{CELLS} -o more.genlib": "would overwrite the library",
            "--library - --patterns -": "standard input can be read only once",
        }.items():
            with self.subTest(words):
                self.simresub(f"optimize in.aag -o out.blif {words}", 2, says)
                self.assertEqual(sorted(os.listdir()), before)
        self.simresub("batch in.aag -o out --lut 4 --format aig", 2, "cannot hold tables")
        self.simresub("batch in.aag -o out --library absent.lib", 2, "absent.lib")
        self.assertEqual(sorted(os.listdir()), before)

    def test_the_objective_follows_the_kind_of_result(self):
        for words, objective in {"": "area", "--lut 4": "delay", CELLS: "delay",
                                 "--objective area --lut 4": "area"}.items():
            options = self.report(f"optimize in.aag -o /dev/null {words}")["options"]
            self.assertEqual(options["objective"], objective)
        options = self.report(f"optimize in.aag -o /dev/null {CELLS} --max-delay 90.025")["options"]
        self.assertEqual(options["max-delay"], 90.025)

    def test_tables(self):
        first = self.report("optimize in.aag -o out --lut 3 --verify")
        self.assertNotIn("area_before", first)
        self.assertEqual(max(widths_in("out")), 3)
        stats = self.report("stats out")
        self.assertEqual(
            (stats["format"], stats["mapping"], stats["tables"], stats["delay"]),
            ("blif", "tables", first["area_after"], first["delay_after"]),
        )
        self.simresub("convert out -o copy.blif")
        self.assertEqual(self.report("stats copy.blif")["tables"], stats["tables"])
        for size in (2, 3):
            again = self.report(f"optimize out -o again.blif --lut {size}")
            self.assertEqual(again["area_before"], first["area_after"])
            self.assertEqual(max(widths_in("again.blif")), size)
            self.simresub("verify in.aag again.blif")
        self.assertLessEqual(again["area_after"], again["area_before"])
        self.assertLessEqual(again["delay_after"], again["delay_before"])
        summary = self.simresub("optimize out -o again.blif --lut 3").stdout
        self.assertIn(f"tables     {again['area_before']} -> {again['area_after']} (", summary)
        self.assertNotIn("area_after", self.report("optimize out -o gates.aig"))

    def test_cells(self):
        first = self.report(f"optimize in.aag -o out.blif {CELLS} --verify")
        cells = cells_in("out.blif")
        self.assertIn("NOR", cells)
        expected = len(cells), sum(AREAS[cell] for cell in cells)
        self.assertEqual(first["area_after"], expected[1])
        self.simresub(f"convert out.blif -o out.v {CELLS}")
        stats = self.report(f"stats out.v {CELLS}")
        self.assertEqual((stats["cells"], stats["area"]), expected)
        self.assertEqual(stats["delay"], first["delay_after"])
        self.simresub(f"convert out.v -o gates.aig {CELLS}")
        self.simresub(f"verify out.v gates.aig {CELLS}")
        self.simresub(f"patterns out.v -o out.srp {CELLS}")

        words = f"optimize out.v -o again.blif {CELLS} --dont-use NO? --dont-use X"
        self.assertEqual(self.report(words, says="X: no cell")["area_before"], first["area_after"])
        self.assertNotIn("NOR", cells_in("again.blif"))
        self.simresub(f"verify in.aag again.blif {CELLS}")
        summary = self.simresub(f"optimize out.v -o again.v {CELLS}").stdout
        self.assertRegex(summary, r"cell area  [\d.]+ -> [\d.]+ \([\d.]+% less\)")

    def test_top(self):
        module = "module {}(a, b, y); input a, b; output y; assign y = a {} b; endmodule\n"
        self.put("two.v", module.format("both", "&") + module.format("differ", "^"))
        self.simresub("stats two.v", 2, "--top")
        self.assertEqual(self.report("stats two.v --top differ")["ands"], 3)
        self.simresub("convert two.v -o both.v --top both")
        self.simresub("verify two.v both.v --top both")
        self.assertEqual(self.report("optimize two.v -o o.v --top both")["ands_before"], 1)

    def put_box(self, more=""):
        """m and d are both the AND of all inputs. m is the shallower, but is wired to q."""
        gates = "a u l, c v r, l r lr, e f ef, g h gh, ef gh z, lr z m, "
        gates += "a e d1, d1 g d2, d2 c d3, d3 f d4, d4 h d5, d5 b d"
        self.put("box.blif", ".model top\n.inputs a b c e f g h\n.outputs m\n.subckt BOX I=d O=q\n"
                 ".names b q u\n00 0\n.names b q v\n01 0\n"
                 + "".join(f".names {gate}\n11 1\n" for gate in gates.split(", ")) + more)

    def test_no_loop_is_closed_through_a_box(self):
        self.put_box()
        for words in ("", "--region-size 1", "--lut 2", "--lut 3 --region-size 1", CELLS):
            report = self.report(f"optimize box.blif -o out.blif --verify {words}")
            self.assertEqual(report["instances"], 1)
            text = Path("out.blif").read_text()
            lines = re.findall(r"^\.(?:names|gate \w+) (.*)", re.sub(r"\w+=", "", text), re.M)
            fanins = {line.split()[-1]: line.split()[:-1] for line in lines}
            cone = re.findall(r"BOX I=(\S+)", text)
            for net in cone:
                cone += set(fanins.get(net, [])) - set(cone)
            self.assertIn("a", cone)
            self.assertNotIn("q", cone, words)

    def put_tempting_loop(self, width):
        """The box gets the AND of all inputs by a chain. t1 is the same by a tree, wired to q."""
        self.put("few.genlib", "".join(
            f"GATE {cell}; PIN * UNKNOWN 1 9 1 0 1 0\n"
            for cell in ("and 1 y=a*b", "or 1 y=a+b", "not 1 y=!a")))
        lines = [".model top", ".inputs d0 " + " ".join(f"x{i}" for i in range(1, width)),
                 ".outputs t1", f".subckt BOX I=d{width - 1} O=q", ".gate not a=q y=p"]
        lines += [f".gate and a=d{i - 1} b=x{i} y=d{i}" for i in range(1, width)]
        for i in range(2 * width):
            name = f"x{i % width}" if i % width else "d0"
            lines.append(f".gate or a={name} b={'pq'[i // width]} y=t{2 * width + i}")
        lines += [f".gate and a=t{2 * i} b=t{2 * i + 1} y=t{i}" for i in range(1, 2 * width)]
        return self.put("box.blif", "\n".join(lines) + "\n.end\n")

    def test_cutting_a_loop_does_not_make_a_mapped_input_worse(self):
        words = f"optimize {self.put_tempting_loop(8)} --library few.genlib --region-size 1"
        for output in "out.blif", "out.v":
            report = self.report(f"{words} -o {output} --verify")
            self.assertLessEqual(report["area_after"], report["area_before"])
            self.assertLessEqual(report["delay_after"], report["delay_before"])

    def test_cutting_a_loop_adds_gates_only_for_depth(self):
        self.put_box(".inputs n0\n.outputs n60\n" + "".join(
            f".inputs i{i}\n.names n{i} i{i} n{i + 1}\n11 0\n" for i in range(60)))
        words = "optimize box.blif -o out.blif --region-size 1 --verify"
        report = self.report(f"{words} --objective delay")
        self.assertGreater(report["ands_after"], report["ands_before"])
        self.assertLess(report["depth_after"], 40)
        with Path(self.put_tempting_loop(12)).open("a") as file:
            file.write(".model and\n.inputs a b\n.outputs y\n.names a b y\n11 1\n"
                       ".model or\n.inputs a b\n.outputs y\n.names a b y\n00 0\n"
                       ".model not\n.inputs a\n.outputs y\n.names a y\n0 1\n")
        self.put("box.blif", Path("box.blif").read_text().replace(".gate", ".subckt"))
        report = self.report(words)
        self.assertLessEqual(report["ands_after"], report["ands_before"])

    def test_batch(self):
        self.put("in/a.aag", random_aag(3, 80))
        self.put("in/b.pla", ".i 2\n.o 1\n11 1\n.e\n")
        rows = self.report(f"batch in -o out {CELLS}")["files"]
        self.assertEqual([row["file"] for row in rows], ["a.blif", "b.blif"])
        alone = self.report(f"optimize in.aag -o a.blif {CELLS}")
        for key in ("area_after", "delay_after"):
            self.assertEqual(rows[0][key], alone[key])
        self.assertIsNone(rows[0]["area_before"])

        self.assertRegex(self.simresub(f"batch in -o out {CELLS}").stdout, r"area +after +less")
        summary = json.loads(Path("out/summary.json").read_text())
        self.assertEqual(summary["totals"]["skipped"], 2)
        self.assertEqual(summary["totals"]["area_after"], sum(row["area_after"] for row in rows))
        self.assertEqual(summary["options"]["library"], ["basic.genlib", "more.genlib"])
        table = next(csv.DictReader(Path("out/summary.csv").read_text().splitlines()))
        self.assertEqual(float(table["delay_after"]), alone["delay_after"])
        self.put("more.genlib", MORE.replace("NOR 2", "NOR 3"))
        self.assertEqual(self.report(f"batch in -o out {CELLS}")["totals"]["done"], 2)
        self.assertEqual([row["file"] for row in self.report("batch in -o plain")["files"]],
                         ["a.aag", "b.blif"])
