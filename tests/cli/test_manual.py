"""The manual's commands as they stand, and messages that must agree with it."""
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from support import ROOT, SANITIZED, ProgramTest


class Manual(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "docs/examples", ".", dirs_exist_ok=True)

    def test_the_examples_run(self):
        shutil.copy(ROOT / "libraries/xag.genlib", "cells.lib")
        # The commands are on trial here, and a small netlist keeps them quick.
        self.simresub("convert full_adder.eqn -o accelerator.aig")
        for page in "README.md", "docs/cli.md", "docs/patterns.md":
            blocks = "".join(re.findall(r"```sh\n(.*?)```", (ROOT / page).read_text(), re.S))
            commands = re.findall(r"^simresub ([^#\n]*)", blocks, re.M)
            self.assertTrue(commands, page)
            for command in commands:
                with self.subTest(command):
                    self.simresub(re.sub(r"--time-limit \d+", "--time-limit 0.05", command))

    def test_every_phase_is_explained(self):
        page = (ROOT / "docs/reports.md").read_text().split("| Phases |")[1].split("\n\n")[0]
        phases = self.report("optimize full_adder.eqn -o o.aig")["phases"]
        named = re.findall(r"`(\w+)`", "".join(re.findall(r"^\|[^|]*", page, re.M)))
        self.assertEqual(sorted(named), sorted(phases))

    def test_a_result_that_uses_dont_cares_is_not_called_equivalent(self):
        words = "optimize decoder.pla -o o.v --verify"
        self.assertIn("equivalent to the input, in", self.simresub(words).stdout)
        self.assertIn("but for its don't-cares", self.simresub(f"{words} --dont-cares").stdout)
        hint = "give the original first"
        self.assertIn(hint, self.simresub("verify o.v decoder.pla --dont-cares", 1).stdout)
        self.assertNotIn(hint, self.simresub("verify o.v decoder.pla", 1).stdout)
        self.assertNotIn(hint, self.simresub("verify decoder.pla o.v --dont-cares").stdout)

    def test_a_netlists_extension_on_another_output_is_warned_of(self):
        optimize = "optimize full_adder.eqn -o o.aig"
        for words in ("patterns full_adder.eqn -o x.aig", f"{optimize} --save-patterns x.blif.gz",
                      f"{optimize} --certificate x.v", f"{optimize} --json x.bench"):
            self.simresub(words, says="the extension is a netlist's")
        for words in ("patterns full_adder.eqn -o x.srp", f"{optimize} --json x.json",
                      "verify full_adder.eqn o.aig --certificate x.v"):
            self.assertEqual(self.simresub(words).stderr, "")

    @unittest.skipIf(SANITIZED or not shutil.which("cmake"), "needs cmake and the plain build")
    def test_it_is_installed_where_a_distribution_asks(self):
        subprocess.run(
            ["cmake", "-S", ROOT, "-B", "b", "-DBUILD_TESTING=OFF", "-DCMAKE_INSTALL_DOCDIR=pages"],
            check=True, stdout=subprocess.DEVNULL,
        )
        script = Path("b/cmake_install.cmake").read_text()
        self.assertIn('DESTINATION "${CMAKE_INSTALL_PREFIX}/pages"', script)
        self.assertNotIn("doc/simresub", script)
