"""Cells under their real loads: --buffer, judged by OpenSTA where that is installed."""
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from support import PATIENCE, ROOT, Aag, ProgramTest, multiplier
from test_times import chain

OSU018 = Path("/usr/share/qflow/tech/osu018/osu018_stdcells.lib")
LOADS = "--library cells.lib --driving-cell BUFX2 --output-load 0.02"
WIRE_LOAD = """
  wire_load (some) { capacitance : 0.0002; resistance : 0.02; slope : 8;
                     fanout_length (1, 20); fanout_length (4, 50); }
  default_wire_load : some;
"""
# osu018 has none.
TIE_CELLS = """
  cell (TIELO) { area : 8; pin (Y) { direction : output; function : "0"; } }
  cell (TIEHI) { area : 8; pin (Y) { direction : output; function : "1"; } }
"""


def accumulator(bits, gated=False):
    """total += a * b in flip-flop cells with a reset, and a flag that all bits of it feed."""
    aag = multiplier(bits)
    width = 2 * bits

    def name(literal):
        return ["1'b0", "1'b1"][literal] if literal < 2 else f"{'~' * (literal & 1)}n{literal // 2}"

    lines = [f"module top(clk, reset_n, enable, x, total, full); input clk, reset_n, enable;"
             f"input [{width - 1}:0] x; output [{width - 1}:0] total; output full;"]
    lines += [f"wire n{i + 1} = x[{i}];" for i in range(width)]
    lines += [f"wire n{n} = {name(a)} & {name(b)};"
              for n, (a, b) in enumerate(aag.gates, width + 1)]
    lines += ["wire c0 = 1'b0, tick;", "(* keep *) AND2X1 gate(.A(clk), .B(enable), .Y(tick));"
              if gated else "assign tick = clk;"]
    for i, bit in enumerate(map(name, aag.outputs)):
        lines += [f"wire h{i} = total[{i}] ^ {bit}, d{i} = h{i} ^ c{i};",
                  f"wire c{i + 1} = total[{i}] & {bit} | h{i} & c{i};",
                  f"DFFSR r{i}(.CLK(tick), .D(d{i}), .R(reset_n), .S(1'b1), .Q(total[{i}]));"]
    return "\n".join([*lines, "assign full = &total;", "endmodule\n"])


def instances(path):
    """Each cell's type and connections."""
    found = re.findall(r"(?m)^ *([A-Z]\w+) \S+ *\((.*)\);", Path(path).read_text())
    return [(cell, dict(re.findall(r"\.(\w+)\(([^)]*)\)", pins))) for cell, pins in found]


def fanouts(path):
    counts = {}
    for _, pins in instances(path):
        for pin, net in pins.items():
            counts[net] = counts.get(net, 0) + (pin not in ("Y", "Q", "YC", "YS"))
    return counts


class ByHand(ProgramTest):
    TOGGLE = """module top(c, x); input c, x; wire q, d;
                  DFF f(.CK(c), .D(d), .Q(q)); NAND g(.A(q), .B(x), .Y(d)); endmodule"""

    def setUp(self):
        super().setUp()
        self.text = (ROOT / "tests/data/loads.lib").read_text()
        self.put("cells.lib", self.text)
        self.put("in.v", self.TOGGLE)

    def stats(self, options="--buffer"):
        return self.report(f"stats in.v --library cells.lib {options}")

    def test_a_period_adds_up(self):
        # Q falls into 1 + 1 after 30 + 2, with a slew of 4. The NAND rises into 1 + 1 after
        # 4 + 3 * 2 + 4 / 2, with a slew of 8, which needs a set-up time of 5 + 8 / 2.
        path = self.stats()["critical_path"]
        self.assertEqual([(step.get("edge"), step["arrival"], step.get("slew")) for step in path],
                         [("fall", 32, 4), ("rise", 44, 8), (None, 53, None)])

    def test_a_driving_cell_adds_only_what_the_load_does(self):
        self.put("in.v", "module top(x, y); input x; output y; assign y = x; endmodule")
        self.assertEqual(self.stats("--driving-cell NAND --output-load 5")["delay"], 3 * (5 + 1))
        self.assertEqual(self.stats("--output-load 5")["delay"], 0)

    def test_each_limit_counts(self):
        self.put("in.v", "module top(x, y); input x; output y; NAND g(x, x, y); endmodule")
        for options, violations in (("--output-load 19", 0), ("--output-load 20", 1)):
            self.assertEqual(self.stats(options)["violations"], violations)
        for old, new in (("transition : 100", "transition : 3"),
                         ("default_max_transition : 100", "default_max_fanout : 1")):
            self.put("cells.lib", self.text.replace(old, new))
            self.assertEqual(self.stats("--driving-cell NAND")["violations"], 1 + ("3" in new))

    def test_a_loop_through_a_kept_cell_is_cut(self):
        self.put("in.v", """module top(s, r, q); input s, r; output q; wire p;
            (* keep *) NAND a(.A(s), .B(q), .Y(p)); NAND b(.A(r), .B(p), .Y(q)); endmodule""")
        self.assertLess(self.stats()["delay"], 100)
        self.simresub("optimize in.v -o out.v --library cells.lib --buffer --verify")

    def test_absurd_tables_give_a_right_netlist(self):
        self.put("in.aag", multiplier(3))
        for old, new in (('"0, 40", "0, 40"', '"1e15, -1e9", "0, 1e15"'), ("area : 2", "area : 0"),
                         ('"4, 34", "9, 39"', '"-5, -50", "-9, -1e9"'), ('"0, 10"', '"0, 1e-30"')):
            self.put("cells.lib", self.text.replace(old, new))
            self.simresub("optimize in.aag -o out.v --library cells.lib --max-fanout 2 --verify")


@unittest.skipUnless(OSU018.exists(), "needs qflow-tech-osu018")
class Chips(ProgramTest):
    def setUp(self):
        super().setUp()
        self.library()
        self.put("in.v", accumulator(4))

    def library(self, more=""):
        text = OSU018.read_text()
        first = re.search(r"(?m)^\s*cell *\(", text).start()
        self.put("cells.lib", text[:first] + more + TIE_CELLS + text[first:])

    def optimize(self, options="", source="in.v", target="out.v", says=""):
        return self.report(f"optimize {source} -o {target} {LOADS} {options}", says=says)

    def opensta(self, path):
        if not shutil.which("sta"):
            self.skipTest("needs opensta")
        self.put("sta.tcl", f"""
            read_liberty cells.lib; read_verilog {path}; link_design top
            create_clock -name clk -period 100 [get_ports clk]
            set ports [get_ports {{reset_n enable x*}}]
            set_input_delay 0 -clock clk $ports; set_driving_cell -lib_cell BUFX2 $ports
            set_output_delay 0 -clock clk [all_outputs]; set_load 0.02 [all_outputs]
            set_false_path -to [all_registers -async_pins]
            report_worst_slack -digits 5
        """)
        said = subprocess.run(["sta", "-no_splash", "-exit", "sta.tcl"], capture_output=True,
                              text=True, timeout=PATIENCE, check=True).stdout
        return 100 - float(re.search(r"worst slack (\S+)", said)[1])

    def test_the_period_is_that_of_opensta(self):
        for wires, error in (("", 0.001), (WIRE_LOAD, 0.02)):
            self.library(wires)
            for options in ("--preset fast", "--preset fast --objective area"):
                with self.subTest(wires=bool(wires), options=options):
                    period = self.optimize(options)["delay_after"]
                    self.assertAlmostEqual(period / self.opensta("out.v"), 1, delta=error)
                    self.assertEqual(self.report(f"stats out.v {LOADS}")["delay"], period)

    def test_paths_go_through_kept_and_three_state_cells(self):
        self.put("in.v", """
            module top(clk, reset_n, enable, x, y); input clk, reset_n, enable; input [1:0] x;
              output y; wire a, b, c, d;
              XOR2X1 g0(.A(x[0]), .B(x[1]), .Y(a));
              (* keep *) NAND2X1 g1(.A(a), .B(enable), .Y(b));
              INVX1 g2(.A(b), .Y(c));
              TBUFX1 g3(.A(c), .EN(reset_n), .Y(d));
              DFFPOSX1 g4(.CLK(clk), .D(d), .Q(y));
            endmodule""")
        report = self.report(f"stats in.v {LOADS}")
        self.assertEqual([step.get("cell", step.get("port")) for step in report["critical_path"]],
                         ["input", "XOR2X1", "NAND2X1", "INVX1", "TBUFX1", "DFFPOSX1"])
        self.assertEqual(report["critical_path"][-1]["arrival"], report["delay"])
        self.assertIn("DFFPOSX1/D g4", self.simresub(f"stats in.v {LOADS}").stdout)
        self.assertAlmostEqual(report["delay"] / self.opensta("in.v"), 1, delta=0.02)

    def test_a_longer_period_takes_less_area(self):
        fastest, smallest = self.optimize("--verify"), self.optimize("--objective area --verify")
        self.assertLess(fastest["delay_after"], 0.8 * smallest["delay_after"])
        period = (fastest["delay_after"] + smallest["delay_after"]) / 2
        between = self.optimize(f"--max-delay {period:.3f} --verify")
        self.assertLessEqual(between["delay_after"], period)
        self.assertLess(between["area_after"], fastest["area_after"])
        late = self.optimize("--max-delay 0.1", says="max-delay 0.1 cannot be met")
        self.assertLess(late["delay_after"], 1.05 * fastest["delay_after"])

    def test_a_late_input_counts_in_the_period(self):
        self.put("in.blif", chain(".input_arrival x0 20 20"))
        for loads in LOADS, "--library cells.lib --buffer":
            period = self.report(f"optimize in.blif -o out.blif {loads} --verify")["delay_after"]
            self.assertTrue(20 < period < 20.3, period)
            self.assertEqual(self.report(f"stats out.blif {loads}")["delay"], period)

    def test_a_required_time_is_met_under_loads(self):
        product = multiplier(4)
        self.put("in.aag", product.text())
        fastest = self.optimize("", "in.aag", "fast.blif")["delay_after"]
        smallest = self.optimize("--objective area", "in.aag", "small.blif")["delay_after"]
        self.simresub("convert in.aag -o in.blif")
        text = Path("in.blif").read_text()
        names = re.search(r"\.outputs (.*)", text.replace("\\\n", ""))[1].split()
        for due, options in ((fastest + smallest) / 2, "--objective area"), (0.01, "--max-delay 9"):
            times = "".join(f".output_required {name} {due:.3f} {due:.3f}\n" for name in names)
            self.put("timed.blif", text.replace(".names", times + ".names", 1))
            says = "required time cannot be met" if due < fastest else ""
            report = self.optimize(f"{options} --verify", "timed.blif", "out.blif", says)
            self.assertLess(report["delay_after"], max(due, 1.1 * fastest) + 0.001)

    def test_a_finished_netlist_comes_back_no_worse(self):
        first = self.optimize(target="first.v")
        for options in ("--preset fast", f"--preset fast --max-delay {first['delay_after']}"):
            second = self.optimize(f"{options} --verify", source="first.v")
            self.assertEqual(second["delay_before"], first["delay_after"])
            self.assertLessEqual(second["delay_after"], first["delay_after"])
            self.assertLessEqual(second["area_after"], first["area_after"])

    def test_fanouts_are_limited_but_on_the_clock(self):
        for gated in (False, True):
            self.put("in.v", accumulator(4, gated))
            self.assertEqual(self.optimize("--preset fast --max-fanout 3")["violations"], 0)
            clocks = {pins["CLK"] for cell, pins in instances("out.v") if cell == "DFFSR"}
            self.assertEqual(clocks, {"tick" if gated else "clk"})
            counts = fanouts("out.v")
            self.assertEqual({net for net in counts if counts[net] > 3}, clocks)
            self.assertNotIn("1'b1", counts)
            self.assertEqual([cell for cell, _ in instances("out.v")].count("TIEHI"), 3)

    def test_slews_are_limited_even_where_time_is_free(self):
        free = self.optimize("--preset fast --objective area", target="free.v")
        self.library("default_max_transition : 0.2;")
        self.assertGreater(self.report(f"stats free.v {LOADS}")["violations"], 0)
        limited = self.optimize("--preset fast --objective area")
        self.assertEqual(limited["violations"], 0)
        self.assertGreater(limited["area_after"], free["area_after"])

    def test_of_equal_cells_the_one_that_leaks_least_is_taken(self):
        inverter = re.search(r"(?s)cell \(INVX1\).*?(?=\n\s*cell \()", OSU018.read_text())[0]
        self.put("in.v", "module top(x, y); input x; output y; assign y = ~x; endmodule")
        for leakage, winner in (("0.00001", "TWIN"), ("1000", "INVX1")):
            self.library(re.sub(r"(cell_leakage_power :).*;", rf"\1 {leakage};",
                                inverter.replace("INVX1", "TWIN")))
            self.optimize("--objective area")
            self.assertEqual([cell for cell, _ in instances("out.v")], [winner])

    def test_adders_are_placed_where_there_is_time(self):
        aag, carry = Aag(17), 2
        for a in range(4, 36, 4):
            half = aag.xor(a, a + 2)
            aag.outputs.append(aag.xor(half, carry))
            carry = aag.either(aag.gate(a, a + 2), aag.gate(half, carry))
        aag.outputs.append(carry)
        self.put("in.aag", aag)
        self.put("cells.lib", re.sub(r"(\(FAX1\) *{\s*area :) \d+", r"\1 80", OSU018.read_text()))
        for loads in (LOADS, "--library cells.lib"):
            command = f"optimize in.aag -o out.v {loads} --objective area --verify"
            without = self.report(f"{command} --dont-use FAX1")
            self.assertLess(self.report(command)["area_after"], without["area_after"])
            self.assertEqual([cell for cell, _ in instances("out.v")].count("FAX1"), 8)

    def test_a_stopped_run_is_within_the_limits(self):
        report = self.optimize("--max-fanout 4 --time-limit 0.001 --verify")
        self.assertEqual(report["stopped"], "time_limit")
        self.assertEqual({net for net, count in fanouts("out.v").items() if count > 4}, {"clk"})

    def test_threads_change_nothing(self):
        self.optimize("--threads 1 --region-size 40 --simd scalar", target="one.v")
        self.optimize("--threads 3 --region-size 40")
        self.assertEqual(Path("one.v").read_bytes(), Path("out.v").read_bytes())

    def test_misuse_is_refused(self):
        for words, status, says in (
            ("optimize in.v -o out.v --buffer", 2, "need library"),
            ("optimize in.v -o out.v --lut 4 --max-fanout 4", 2, "need library"),
            ("optimize in.v -o out.v --library cells.lib --driving-cell NONE", 2, "no cell 'NONE'"),
            ("optimize in.v -o out.v --library cells.lib --driving-cell TIELO", 2, "no output"),
            ("optimize in.v -o out.v --library cells.lib --max-fanout 1", 2, "from 2"),
            (f"optimize in.v -o out.v {LOADS} --buffer=false", 2, "has been turned off"),
            ("convert in.v -o out.v --buffer", 2, "buffer"),
            ("stats in.v --buffer", 2, "need library"),
            (f"stats in.v {LOADS}", 2, "not all of the logic is cells"),
        ):
            with self.subTest(words):
                self.simresub(words, status, says)
