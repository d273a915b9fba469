"""simresub-yosys under Yosys, and with the scripts that other versions of Yosys write."""
import json
import os
import pty
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from support import PATIENCE, PROGRAM, ROOT, ProgramTest, random_aag
from xaiger import parse, tables, xaiger

FOLDER = Path(PROGRAM).parent
OSU018 = Path("/usr/share/qflow/tech/osu018/osu018_stdcells.lib")
SAMPLE = ROOT / "tests/data/cells.lib"
needs_osu018 = unittest.skipUnless(OSU018.exists(), "qflow-tech-osu018 is not installed")

# With a constant output and a repeated one, which Yosys does not see to be so.
DESIGN = """module top(input [3:0] a, b, output [4:0] sum, output less, never, again);
  assign sum = a + b, less = a < b, never = a[0] & a[1] & ~(a[0] | a[2]), again = ~(a >= b);
endmodule"""
COUNTER = """module top(input clock, up, output reg [3:0] n = 5);
  always @(posedge clock) n <= up ? n + 3 : n ^ n << 1;
endmodule"""
LOGIC = ".model netlist\n.inputs a b c\n.outputs y\n.names a b c y\n111 1\n.end\n"
PREPARE = "strash; &get -n; &fraig -x; &put; scorr; dc2; dretime; strash"
TO_CELLS = "&get -n; &dch -f; &nf {}; &put"


def environment(options):
    return {
        **os.environ, "PATH": f"{FOLDER}:{os.environ['PATH']}", "SIMRESUB_OPTIONS": options,
        "ASAN_OPTIONS": "detect_leaks=0",
    }


def report(name="report.json"):
    return json.loads(Path(name).read_text())


class Scripts(ProgramTest):
    def script(self, steps, name="abc.script", closing=""):
        self.put("input.blif", LOGIC)
        commands = f'read_blif "input.blif"; {steps}; write_blif output.blif'.split("; ")
        return self.put(name, "".join(f"echo + {c};\n{c};\n" for c in commands) + closing)

    def call(self, words, options="", status=0, says="", stdin=""):
        done = subprocess.run(
            [FOLDER / "simresub-yosys", *words.split()], env=environment(options), input=stdin,
            capture_output=True, text=True, timeout=PATIENCE, start_new_session=True,
        )
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertIn(says, done.stderr)
        return done.stdout

    def test_libraries_forbidden_cells_and_delay(self):
        shutil.copy(SAMPLE, "my cells.lib")
        self.put("more.lib", "library(m){cell(AND3){pin(A,B,C){direction:input}"
                 'pin(Y){direction:output;function:"A B C"}}}')
        for flags, used in (("", True), ('-X "AND*" -X "TIE"', False)):
            reads = f'read_lib {flags}  -w "my cells.lib" ; read_lib {flags} -m -w "more.lib" '
            script = self.script(f"{reads}; {PREPARE}; {TO_CELLS.format('-D 7500')}")
            self.call(f"-s -f {script}", "--json report.json")
            self.assertEqual("AND3" in Path("output.blif").read_text(), used)
            self.assertEqual(report()["options"]["max-delay"], 7.5)

    def test_options_are_quoted_as_in_a_shell_and_come_last(self):
        self.put("lutdefs.txt", "1 1.00 1.00\n2 1.00 1.00\n")
        script = self.script("read_lut lutdefs.txt; strash; dretime; retime -o -D 9; if")
        for quoted in ("'a $b.json'", '"a $b".json', r"a\ $b.json"):
            self.call(f"-s -f {script}", f"--preset default\n--max-delay 4 --json {quoted}")
            options = report("a $b.json")["options"]
            self.assertEqual((options["preset"], options["max-delay"]), ("default", 4))
            os.remove("a $b.json")
        self.call(f"-s -f {script}", "--json 'open", 2, "SIMRESUB_OPTIONS has a quote")

    def test_a_conversation_answers_each_script_before_the_next(self):
        self.put("lutdefs.txt", "1 1.00 1.00\n2 1.00 1.00\n3 1.00 1.00\n")
        steps = f"read_lut lutdefs.txt; {PREPARE}; dch -f; if; mfs2; lutpack -S 1"
        script = self.script(steps, "a b.script", 'echo;\necho "YOSYS_ABC_DONE"\n')
        with subprocess.Popen(
            ["timeout", str(PATIENCE), FOLDER / "simresub-yosys", "-s"], env=environment(""),
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
        ) as process:
            for _ in range(2):
                print(f"empty\nsource {script}", file=process.stdin, flush=True)
                self.assertIn("YOSYS_ABC_DONE\n", process.stdout)
                self.assertEqual(Path("output.blif").read_text().count(".names"), 1)
                os.remove("output.blif")
        self.assertEqual(process.returncode, 0)
        os.remove("input.blif")
        said = self.call("-s", "", 2, "input.blif", f"source {script}\n")
        self.assertNotIn("YOSYS_ABC_DONE", said)
        self.assertIn("input.blif: cannot read", said)  # Only this reaches Yosys's log.

    def test_a_reason_reaches_the_terminal_past_a_quiet_yosys(self):
        child, terminal = pty.fork()
        if not child:
            command = '"$0" -s -f absent 2>&1 | cat >log'
            os.execve("/bin/sh", ["sh", "-c", command, FOLDER / "simresub-yosys"], environment(""))
        self.addCleanup(os.close, terminal)
        self.assertIn(b"absent: cannot read", os.read(terminal, 1000))
        os.waitpid(child, 0)
        self.assertIn("absent: cannot read", Path("log").read_text())

    def test_a_large_delay_is_no_number_of_levels(self):
        self.put("lutdefs.txt", "1 1.00 1.00\n2 1.00 1.00\n")
        for delay, bound, says in (12, 12, ""), (5000, 0, "-D 5000 is in picoseconds"):
            script = self.script(f"read_lut lutdefs.txt; strash; dretime; retime -o -D {delay}; if")
            self.call(f"-s -f {script}", "--json report.json", says=says)
            options = report()["options"]
            self.assertEqual((options["max-delay"], options["objective"]), (bound, "delay"))

    def test_abc9_gives_its_libraries_and_delays(self):
        self.put("a b.lut", "1 1 100\n2 1 100 200\n3 2 100 200 300\n")
        self.put("input.box", "(dummy) 1 0 0 0")
        Path("input.xaig").write_bytes(xaiger(random_aag(0)))
        for steps, wanted in (
            ("&scorr; &dc2; &dch -f -r; &if -W 250 -D 9000 -v; &write -n output.aig; &mfs -D 3",
             (250, 9000, "default", "delay")),
            ("&dch -f; &if -W 300 -a -v", (300, 0, "default", "area")),
            ("&if -v", (0, 0, "fast", "delay")),
        ):
            self.put("abc.script", 'read_lut "a b.lut"; read_box "input.box"; &read input.xaig;'
                     f"{steps}; &ps -l; &write -n output.aig; &verify; time")
            said = self.call("-s -f abc.script", "--json report.json")
            self.assertIn("ABC's script: simresub optimize --lut-library=a b.lut", said)
            keys = "wire-delay", "max-delay", "preset", "objective"
            self.assertEqual(tuple(report()["options"][key] for key in keys), wanted)
            result, records = parse(Path("output.aig").read_bytes())
            self.assertEqual(result.function(), random_aag(0).function())
            self.assertTrue(tables(result, records["m"]))
        self.put("four.lut", "# a comment\n1 1 100\n2 1 100\n\n3 1 100\n4 1 100\n")
        self.put("abc.script", "read_lut four.lut; &read input.xaig; &if -W 250; &write output.aig")
        self.call("-s -f abc.script", "--json report.json")
        self.assertEqual(report()["options"]["wire-delay"], 750)

    def test_the_rest_is_refused(self):
        self.call("", "", 2, "run this from Yosys")
        self.call("-s", "", 2, "not 'dc2'", "dc2\n")
        self.call("-s -f absent", "", 2, "absent: cannot read")
        self.call(f"-s -f {self.script('read_lib -G 250 -w x')}", "", 2, "-liberty_args")
        self.call(f"-s -f {self.script('read_scl x')}", "", 2, "'-liberty_args -w'")
        self.call("-c write_scl", "", 2, "need no conversion")
        self.call(f"-s -f {self.script('source abc.script')}", "", 2, "more than 64 files")
        self.call(f"-s -f {self.script('strash')}", "", 2, "no script of Yosys's")
        self.put("new", "read_lib -w x; &read input.xaig; &nf; &write -n output.aig")
        self.call("-s -f new", "", 2, "abc_new is not supported")


@unittest.skipUnless(shutil.which("yosys"), "yosys is not installed")
class UnderYosys(ProgramTest):
    def yosys(self, commands, options="", works=True):
        done = subprocess.run(
            ["yosys", "-l", "log", "-p", commands],
            env=environment(f"--json report.json {options}"),
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=PATIENCE,
            start_new_session=True,
        )
        self.assertEqual(done.returncode == 0, works, done.stdout[-2000:])
        return Path("log").read_text()

    def cells(self):
        modules = report("mapped.json")["modules"].values()
        return [c for m in modules if "top" in m["attributes"] for c in m["cells"].values()]

    def types(self):
        return [cell["type"] for cell in self.cells()]

    def mapped(self, flags, options="", design=DESIGN, models=""):
        """Has Yosys prove the result, over several clock cycles, and returns its cells' types."""
        self.yosys(
            f"read_verilog {self.put('top.v', design)}; synth -noabc -top top; design -save gold; "
            f"abc -exe simresub-yosys {flags}; opt_clean; write_json mapped.json; {models} "
            "design -copy-from gold -as gold top; miter -equiv -flatten gold top both; "
            "sat -verify -prove trigger 0 -seq 5 both", options,
        )
        return set(self.types())

    def example(self, design, commands):
        shutil.copytree(ROOT / "docs/examples", ".", dirs_exist_ok=True)
        return self.yosys(f"read_verilog {design}; {commands}; write_json mapped.json")

    def test_gates(self):
        self.assertIn("$_XOR_", {t.replace("XNOR", "XOR") for t in self.mapped("")})
        self.assertLessEqual(self.mapped("-g NAND"), {"$_NAND_", "$_NOT_"})
        self.assertEqual(self.mapped("; lut2mux; aigmap", "--preset paper"), {"$_AND_", "$_NOT_"})
        self.assertEqual(report()["options"]["preset"], "paper")

    def test_tables(self):
        for flags, size in (("-lut 4", 4), ("-lut 3:6", 3), ("-luts 2:2,3,6:5,10,20", 6)):
            self.assertEqual(self.mapped(flags), {"$lut"})
            self.assertEqual(report()["options"]["lut"], size)
            self.assertLessEqual(max(len(cell["connections"]["A"]) for cell in self.cells()), size)

    def test_speed_and_delay(self):
        self.mapped("-lut 4 -fast -D 7")
        options = report()["options"]
        self.assertEqual((options["preset"], options["max-delay"]), ("fast", 7))

    def test_flip_flops_pass_through(self):
        self.mapped("-dff -lut 4", design=COUNTER)
        self.assertEqual(sum("DFF" in name for name in self.types()), 4)
        self.assertGreater(report()["latches"], 0)

    def test_liberty_and_genlib(self):
        shutil.copy(SAMPLE, "my cells.lib")
        models = "read_verilog models.v;"
        self.put("models.v", """
            module INV(input A, output Y); assign Y = ~A; endmodule
            module NAND2(input A, B, output Y); assign Y = ~(A & B); endmodule""")
        types = self.mapped('-liberty "my cells.lib"', "--dont-use FA", models=models)
        self.assertEqual(types, {"INV", "NAND2"})
        self.put("two.genlib", "GATE INV 1 Y=!A; GATE NAND2 2 Y=!(A*B);")
        self.assertEqual(self.mapped("-genlib two.genlib", models=models), types)

    def test_a_script_asks_for_a_mapping(self):
        self.put("own.abc", "# By hand\nstrash; dc2 # twice?\n!touch ran\nif -a -K 4\n")
        for script, objective in ("own.abc", "area"), ("+strash;dch;if,{D};mfs -D 7", "delay"):
            self.assertEqual(self.mapped(f"-lut 4 -script {script}"), {"$lut"})
            self.assertEqual(report()["options"]["objective"], objective)
            self.assertEqual(Path("log").read_text().count("in place of ABC's script"), 1)
        self.assertEqual(report()["options"]["max-delay"], 7)
        self.assertFalse(Path("ran").exists())

    def test_a_refusal_names_the_option(self):
        self.put("top.v", DESIGN)
        commands = "read_verilog top.v; synth -noabc; abc -exe simresub-yosys"
        self.assertIn("abc -sop is not supported", self.yosys(f"{commands} -sop", works=False))

    def test_ice40_keeps_block_rams_and_carry_chains(self):
        self.example("histogram.v", "script ice40.ys")
        types = self.types()
        self.assertEqual(types.count("SB_RAM40_4K"), 1)
        self.assertGreaterEqual(types.count("SB_CARRY"), 14)
        self.assertEqual(report()["options"]["lut"], 4)
        self.assertTrue(all(name.startswith("SB_") for name in types))

    @needs_osu018
    def test_the_filter_goes_to_cells(self):
        shutil.copy(OSU018, "cells.lib")
        said = self.example("filter.v", "script cells.ys")
        self.assertFalse(any(name.startswith("$") for name in self.types()))
        flip_flops = 96 * self.types().count("DFFPOSX1")
        area = float(re.findall(r"Chip area.*: ([\d.]+)", said)[-1])
        self.assertEqual(area - flip_flops, report()["area_after"])

    @needs_osu018
    def test_the_open_flows_get_buffers_and_sizes(self):
        shutil.copy(OSU018, "cells.lib")
        self.put("abc.constr", "set_driving_cell BUFX2/Y\nset_load 33.5\n")
        self.put("speed", "&get -n\n&st\n&if -g -K 6\n&nf\n&put\nbuffer -c\ntopo\nupsize -c\n")
        self.put("period", "fx\nretime -D {D} -M 5\namap -m\n\n&get -n; &nf; &put\n"
                 "buffer -N 3 -S 750.0;upsize -D 4000.0;dnsize -D 4000.0\nprint_stats -m\n")
        self.put("plain", "strash\ndch\namap -m -F 20\nstime -p\n")
        for flags, wanted in (
            ("-D 3000", (True, 0.0335, 0, 3, "delay")),
            ("-script speed", (True, 0.0335, 0, 0, "delay")),
            ("-script period -D 4000", (True, 0.0335, 3, 4, "delay")),
            ("-script plain", (False, 0, 0, 0, "area")),
        ):
            self.mapped(f"-liberty cells.lib -constr abc.constr {flags}",
                        models="read_liberty -ignore_miss_func cells.lib;")
            keys = "buffer", "output-load", "max-fanout", "max-delay", "objective"
            self.assertEqual(tuple(report()["options"][key] for key in keys), wanted)
            self.assertEqual("--driving-cell=BUFX2 " in Path("log").read_text(), wanted[0])
