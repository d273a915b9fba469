"""The netlists that Yosys and ABC write are read, and they read ours. They also do the proving."""
import re
import shlex
import shutil
import subprocess
import unittest
from pathlib import Path

from support import ROOT, ProgramTest

DATA = ROOT / "tests/data"
LIBRARY = Path("/usr/share/qflow/tech/osu018/osu018_stdcells.lib")
WRITERS = {
    "plain.v": "write_verilog",
    "cells.v": "write_verilog -noexpr",
    "system.v": "write_verilog -sv -noattr -defparam",
    "initial.v": "write_verilog -noexpr -noattr -siminit",
    "plain.blif": "write_blif",
    "cells.blif": "write_blif -icells -param -cname -attr -conn -gates -impltf",
}


def needs(*tools):
    return unittest.skipUnless(all(map(shutil.which, tools)), f"needs {' and '.join(tools)}")


def tool(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, f"{command}:\n{done.stdout}{done.stderr}"
    return done.stdout + done.stderr


def yosys(*commands):
    return tool("yosys", "-q", "-p", "; ".join(commands))


def reading(name):
    return f"read_verilog -sv -icells {name}" if name.endswith(".v") else f"read_blif {name}"


def cell_counts(name):
    """Yosys's count of each type of instance."""
    yosys(reading(name), "tee -q -o counts stat")
    return dict(re.findall(r"^ +([A-Z]\w+) +(\d+)$", Path("counts").read_text(), re.M))


class Netlists(ProgramTest):
    def synthesize(self, design, script, writers):
        yosys(f'read_verilog "{design}"', script, *(f"{WRITERS[name]} {name}" for name in writers))

    def prove(self, pairs, setup=""):
        """Every register becomes a flip-flop on one clock, and ABC compares the machines."""
        names = sorted({name for pair in pairs for name in pair})
        yosys(*(
            f"{setup}{reading(name)}; hierarchy -top {self.top}; proc; flatten; splitnets -ports;"
            f" techmap; opt_clean; async2sync; dffunmap; setundef -zero -undriven -init; techmap;"
            f" aigmap; opt_clean -purge; write_aiger -zinit -symbols {name}.aig; design -reset"
            for name in names
        ))  # fmt: skip
        said = tool("berkeley-abc", "-q", "; ".join(f"dsec {a}.aig {b}.aig" for a, b in pairs))
        self.assertEqual(said.count("Networks are equivalent"), len(pairs), said)

    def optimize(self, name, options=""):
        self.simresub(f"optimize {name} -o out_{name} --preset fast {options}")
        self.simresub(f"verify {name} out_{name} {options.replace('--lut 4', '')}")
        return name, f"out_{name}"

    @needs("yosys", "berkeley-abc")
    def test_what_yosys_writes(self):
        self.top = "registers"
        for script, options in (("synth", ""), ("synth -flatten -lut 4", "--lut 4")):
            with self.subTest(script):
                self.synthesize(DATA / "registers.rtl", f"{script} -top registers", WRITERS)
                pairs = {name: self.optimize(name, options) for name in WRITERS}
                self.prove([pairs["plain.v"], pairs["cells.v"], pairs["plain.blif"]])
                for name in ("cells.v", "system.v", "initial.v"):
                    self.simresub(f"verify out_plain.v out_{name}")
                self.assertIn("$_DFFE_PN1N_", Path("out_cells.blif").read_text())

    @needs("yosys")
    def test_hard_blocks_come_back(self):
        self.synthesize(DATA / "memory.rtl", "synth_ice40 -run :map_cells; opt_clean", WRITERS)
        expected = cell_counts("plain.v")
        self.assertLessEqual({"SB_RAM40_4K", "SB_DFF"}, set(expected))
        for name in ("plain.v", "system.v", "cells.blif"):
            self.assertEqual(cell_counts(self.optimize(name, "--lut 4")[1]), expected)
        self.simresub("convert out_cells.blif -o back.v")
        self.simresub("verify back.v plain.v")
        yosys("read_verilog -lib +/ice40/cells_sim.v", reading("back.v"), "hierarchy -check")

    @needs("yosys", "berkeley-abc", "sta")
    @unittest.skipUnless(LIBRARY.exists(), f"needs {LIBRARY}")
    def test_cells_are_read_by_yosys_and_opensta(self):
        self.top = "async_fifo"
        script = f"synth; dfflibmap -liberty {LIBRARY}; abc -fast -liberty {LIBRARY}; opt_clean"
        self.synthesize(ROOT / "docs/examples/async_fifo.v", script, ["plain.v"])
        pair = self.optimize("plain.v", f"--library {LIBRARY}")
        self.prove([pair], f"read_liberty -ignore_miss_func {LIBRARY}; ")
        self.assertEqual(cell_counts(pair[0])["DFFSR"], cell_counts(pair[1])["DFFSR"])
        self.put(
            "timing.tcl",
            f"read_liberty {LIBRARY}\nread_verilog {pair[1]}\nlink_design {self.top}\n"
            "create_clock -period 9 read_clock\nreport_checks\n",
        )
        said = tool("sta", "-no_splash", "-exit", "timing.tcl")
        self.assertIn("slack", said)
        self.assertNotRegex(said, "Error|Warning: out_")

    @needs("berkeley-abc")
    def test_what_abc_writes(self):
        gates = ("zero 0 O=CONST0", "one 0 O=CONST1", "bf 1 O=a", "inv 1 O=!a", "nd 2 O=!(a*b)")
        timing = " PIN * UNKNOWN 1 9 1 0 1 0"
        self.put("cells.genlib", "".join(f"GATE {g};{timing * ('a' in g)}\n" for g in gates))
        self.simresub(f"convert {DATA / 'adder.blif'} -o in.blif")
        tool("berkeley-abc", "-q", "read cells.genlib; read in.blif; strash; write_verilog gates.v;"
             "if -K 3; write_blif tables.blif; write_verilog tables.v; write_verilog -K 3 luts.v;"
             "strash; map; write_blif cells.blif; write_verilog cells.v")  # fmt: skip
        self.simresub("verify in.blif tables.blif")
        self.simresub("verify in.blif cells.blif --library cells.genlib")
        for name in ("tables.v", "luts.v", "cells.v"):
            self.simresub(f"verify gates.v {name} --library cells.genlib")

    @needs("yosys")
    def test_advice_works(self):
        shutil.copy(DATA / "registers.rtl", "rtl.v")
        said = self.simresub("stats rtl.v", 2, "arithmetic on signals").stderr
        tool(*shlex.split(said[said.index("yosys") :]))
        self.simresub("stats netlist.v")
        self.put("two.v", "module a(output y); buf (y, 0); endmodule\n"
                 "module b(output y); buf (y, 1); endmodule\n")  # fmt: skip
        self.simresub("convert two.v -o b.blif", 2, "choose with --top")
        self.simresub("convert two.v -o b.blif --top b")
        self.assertIn(".model b\n.outputs y\n.names y\n1\n", Path("b.blif").read_text())
        self.simresub("convert netlist.v -o out.aig", 2, "write BLIF instead")
        self.simresub("convert netlist.v -o out.blif")
