import json
import os
import pty
import re
import subprocess
from pathlib import Path

from support import EXAMPLE, PROGRAM, ROOT, ProgramTest, multiplier, random_aag


class Usage(ProgramTest):
    def setUp(self):
        super().setUp()
        self.put("in.aag", random_aag(1))

    def test_version_and_help(self):
        self.assertRegex(self.simresub("--version").stdout, r"^simresub \d+\.\d+\.\d+\n$")
        commands = re.findall(r"^  (\w+) ", self.simresub("--help").stdout, re.M)
        self.assertLessEqual({"optimize", "verify", "stats", "convert", "batch"}, set(commands))
        for command in commands:
            text = self.simresub(f"{command} --help").stdout
            self.assertTrue(text.startswith(f"usage: simresub {command} "))
            self.assertEqual(text, self.simresub(f"help {command}").stdout)
        self.assertNotIn("--cut-size", self.simresub("verify -h").stdout)

    def test_help_has_each_option_once_and_the_common_ones_first(self):
        def options(text):
            return re.findall(r"^  (?:-\w, )?(--[-a-z]+)", text, re.M)

        listing, taken = self.simresub("help options").stdout, set()
        for command in re.findall(r"^  (\w+) ", self.simresub("--help").stdout, re.M):
            text = self.simresub(f"{command} --help").stdout
            self.assertIn(f"\nexample: simresub {command} ", text)
            self.assertLessEqual(set(re.findall(r"--[-a-z]+", text.split("\n\n")[2])),
                                 set(options(text)))
            taken.update(options(text))
        self.assertEqual(sorted(options(listing)), sorted(taken))
        self.assertRegex(listing, r"--conflict-limit N\n(    .*\n)* +for verify, default: 2000")

        text = self.simresub("optimize --help").stdout
        common = options(text.split("common options:")[1].split("\n\n")[0])
        self.assertEqual(common, options(text)[:len(common)])
        self.assertLessEqual({"--preset", "--lut", "--library", "--verify"}, set(common))
        self.assertNotIn("--cut-size", common)
        objective = re.search(r"--objective .*\n((?:    .*\n)+)", text)[1]
        self.assertEqual(re.findall("default.*", objective),
                         ["default: area for AND gates, delay for tables and cells"])

    def test_verbose_has_a_line_for_each_stage(self):
        def stages(text, name):
            return re.findall(rf"^simresub: {name}: +[\d.]+ s  (\w+)", text, re.M)

        words = "optimize in.aag -o o.blif --lut 4 --verify --threads 1"
        self.assertEqual(self.simresub(words).stderr, "")
        plain, done = Path("o.blif").read_text(), self.simresub(f"{words} -q -v")
        self.assertEqual((done.stdout, Path("o.blif").read_text()), ("", plain))
        found = stages(done.stderr, "in.aag")
        self.assertEqual(len(found), done.stderr.count("\n"))
        self.assertEqual((found[0], found[-1]), ("optimize", "verify"))
        self.assertLessEqual({"sweep", "map", "resubstitute"}, set(found))
        self.assertFalse(any(a == b for a, b in zip(found, found[1:])))
        self.assertRegex(done.stderr, r"resubstitute +\d+ tables\n")

        self.put("b.aag", random_aag(2))
        log = self.simresub("batch in.aag b.aag -o out --verbose").stderr
        for name in "in.aag", "b.aag":
            self.assertIn("sweep", stages(log, name))
            self.assertIn(f"simresub: {name}: done\n", log)
        self.simresub("batch in.aag b.aag -o out -v", says="b.aag: skipped")

    def test_refusals_write_nothing(self):
        optimize, batch = "optimize in.aag -o out.aag", "batch in.aag -o out"
        for words, says in {
            "": "a command is missing",
            "shrink": "no command 'shrink'",
            "optimize in.aag": "-o is missing",
            "optimize -o out.aag": "an input is missing",
            "optimize absent.aig -o out.aag": "absent.aig",
            f"{optimize} more.aag": "'more.aag' is one file too many",
            f"{optimize} --cut 4": "no option '--cut'",
            f"{optimize} --no-seed": "no option '--no-seed'",
            "optimise": "no command 'optimise'; did you mean 'optimize'?",
            "vreify": "did you mean 'verify'?",
            "version": "did you mean '--version'?",
            "frobnicate": "no command 'frobnicate'; see",
            f"{optimize} --verfy": "did you mean '--verify'?",
            f"{optimize} --no-verfy": "did you mean '--no-verify'?",
            f"{optimize} --time_limit=3": "did you mean '--time-limit'?",
            f"{optimize} --depth": "did you mean '--preserve-depth'?",
            f"{optimize} -output x.aag": "did you mean '--output'?",
            f"{optimize} --jobz 2": "no option '--jobz'; see",
            "optimize in.aag -o --verify": "--output needs a value, but '--verify' looks like",
            f"{optimize} --json -q": "--json needs a value",
            f"{optimize} --trace -K4": "--trace needs a value",
            f"{optimize} --seed -1": "seed takes a whole number",
            "optimize in.aag -o out.vhd.gz": ".vhd files cannot be written",
            "convert in.aag -o out.EDIF": ".edif files cannot be written",
            "convert in.aag -o out.blif.xz": ".xz files cannot be written",
            "convert in.aag -o out.pla": "PLA",
            f"{batch} --format pla": "not 'pla'",
            f"{batch} --cores 0": "cores takes",
            f"{optimize} -K": "--cut-size needs a value",
            f"{optimize} -K 1": "cut-size takes a whole number from 2 to",
            f"{optimize} --preset best": "paper|fast|default|high, not 'best'",
            f"{optimize} --format edif": "not 'edif'",
            f"{optimize} --verify=perhaps": "true|false",
            f"{optimize} --jobs 2": "--jobs does not apply to optimize",
            f"{optimize} --json in.aag": "would overwrite the input",
            f"{optimize} --trace ./out.aag": "both write to",
            "optimize in.aag -o - --json -": "both write to",
            "verify in.aag in.aag -K 4": "--cut-size does not apply to verify",
            "verify - -": "only one netlist",
            "stats in.aag --seed 1": "--seed does not apply to stats",
            "convert in.aag -o out.aag --preset fast": "does not apply to convert",
            f"{batch} --trace t.json": "--trace does not apply to batch",
            f"{batch} --shard 0/2": "from 1 to N",
            f"{batch} --shard 3/2": "from 1 to N",
            f"{batch} --jobs 0": "jobs takes",
            f"{batch} --memory 12": "with a unit",
            f"{batch} --format edif": "not 'edif'",
            f"{batch} --simd {'neon' if os.uname().machine == 'x86_64' else 'sse2'}": "available",
        }.items():
            with self.subTest(words):
                self.assertEqual(self.simresub(words, 2, says).stdout, "")
                self.assertEqual(os.listdir(), ["in.aag"])

    def test_spellings_and_presets(self):
        def options(words):
            return self.report(f"optimize in.aag -o /dev/null {words}")["options"]

        paper = options("--preset paper")
        self.assertEqual((paper["cut-size"], paper["new-gates"]), (10, 1))
        for words in ("-K7 --preset paper", "--preset=paper -K 7", "--cut-size=7 --preset paper"):
            self.assertEqual(options(words), {**paper, "cut-size": 7})
        self.assertEqual(options("--seed max")["seed"], 2**63 - 1)
        self.assertEqual(options("--time-limit 90.5")["time-limit"], 90.5)
        self.assertTrue(options("--preserve-depth")["preserve-depth"])
        self.assertFalse(options("--preserve-depth --no-preserve-depth")["preserve-depth"])
        self.put("-odd.aag", random_aag(1))
        self.simresub("stats -- -odd.aag")
        self.simresub("convert in.aag -o -odd.aag --json=--verify")
        self.assertIn("--verify", os.listdir())

    def test_bad_input_names_file_and_line(self):
        self.put("bad.aag", "aag 3 2 0 1 1\n2\n4\n6\n6 2 99\n")
        for words in ("stats bad.aag", "optimize bad.aag -o o.aig", "verify in.aag bad.aag"):
            self.simresub(words, 2, "bad.aag:5")

    def test_stats_and_convert(self):
        self.put("s.aag", "aag 4 1 1 1 2 1\n2\n4 8\n6\n9\n6 2 4\n8 6 3\n")
        expected = {"inputs": 1, "latches": 1, "outputs": 1, "bad_states": 1, "ands": 2, "depth": 2}
        self.assertLessEqual(expected.items(), self.report("stats s.aag").items())
        self.assertRegex(self.simresub("stats s.aag").stdout, r"AND gates +2\n")
        formats = {"o.aig": "aig", "o.blif.gz": "blif"}
        formats.update({f"o.{end}": "verilog" for end in "v sv vg gv vm vqm vh svh".split()})
        for name, format in formats.items():
            self.assertEqual(self.simresub(f"convert in.aag -o {name} -q").stdout, "")
            self.assertEqual(self.report(f"stats {name}")["format"], format)
            self.simresub(f"verify in.aag {name}")
        self.assertIn(".inputs", self.simresub("convert in.aag -o - --format blif").stdout)
        self.simresub("convert in.aag -o o.new", says="names no format; writing aag")

    def test_stats_of_several_files(self):
        self.put("b.aag", random_aag(2, 9))
        self.assertEqual(self.simresub("stats in.aag b.aag").stdout.count("AND gates"), 2)
        files = self.report("stats in.aag absent.aig b.aag", 2, "absent.aig: cannot read")["files"]
        self.assertEqual([file["input"] for file in files], ["in.aag", "absent.aig", "b.aag"])
        self.assertEqual([file.get("ands") for file in files], [60, None, 9])
        self.assertIn("cannot read", files[1]["error"])

    def test_a_file_of_the_wrong_kind_is_named(self):
        self.simresub("patterns in.aag -o p.srp")
        self.simresub("stats p.srp", 2, "p.srp: this is a pattern file")
        self.put("short.aig", "aig 2 1 0 1 1\n4\n\2\0")
        self.simresub("stats in.aag --library short.aig", 2, "this is a netlist")
        for name in ("n.aig", "n.aag", "n.blif", "n.bench", "n.v.gz"):
            self.simresub(f"convert in.aag -o {name}")
            self.simresub(f"verify in.aag in.aag --patterns {name}", 2, "a netlist, not a pattern")
            if name != "n.bench":
                self.simresub(f"stats in.aag --library {name}", 2, "this is a netlist")
        for name in ("cells.lib", "cells.genlib"):
            self.simresub(f"stats {ROOT}/tests/data/{name}", 2, "belongs after --library")
        self.simresub("optimize in.aag -o out.aag --certificate proof")
        self.simresub("verify in.aag proof", 2, "belongs after --certificate")

    def test_a_terminal_gets_no_binary(self):
        terminal, device = pty.openpty()
        self.addCleanup(os.close, terminal)
        self.addCleanup(os.close, device)
        for words in (
            f"optimize {EXAMPLE} -o -",
            "convert in.aag -o /dev/stdout --format aig",
            "patterns in.aag -o -",
            "verify in.aag in.aag --save-patterns -",
        ):
            self.simresub(words, 2, "is a terminal", stdout=device)
        self.simresub("convert in.aag -o - --format aag", stdout=device)
        self.assertTrue(os.read(terminal, 4096).startswith(b"aag"))

    def test_a_name_is_spelt_one_way(self):
        for raw in (b"\xe9", b"\xc3\xa9\xe9", b"\xc0\x80\xed\xa0\x80\xf4\x90\x80\x80\xf0\x9f\x99"):
            name, spelt = os.fsdecode(raw + b".aag"), raw.decode(errors="backslashreplace") + ".aag"
            self.put(name, random_aag(1))
            self.assertEqual(self.report(f"optimize {name} -o o.aag")["input"], spelt)
            self.assertEqual(self.report(f"stats {name}")["input"], spelt)
            batch = self.report(f"batch {name} -o out --save-patterns {name}.p")
            self.assertEqual(batch["files"][0]["input"], spelt)
            self.assertEqual(batch["options"]["save-patterns"], f"{spelt}.p")

    def test_cadical_does_not_see_the_environment(self):
        a, b = self.put("a.aag", multiplier(6)), self.put("b.aag", multiplier(6, swapped=True))
        variables = {"CADICAL_API_TRACE": "trace", "CADICAL_VERBOSE": "3", "CADICAL_REPORT": "1"}
        done = self.simresub(f"verify {a} {b} --json -", env={**os.environ, **variables})
        self.assertGreater(json.loads(done.stdout)["sat_calls"], 0)
        self.assertNotIn("trace", os.listdir())

    def test_completion(self):
        def complete(*words):
            script = (
                'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
                '_simresub "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"'
            )
            command = ["bash", "-c", script, ROOT / "src/cli/completion.bash", PROGRAM, *words]
            return subprocess.check_output(command, text=True).split()

        self.assertEqual(complete("opt"), ["optimize"])
        self.assertEqual(complete("optimize", "--pres"), ["--preset", "--preserve-depth"])
        self.assertEqual(complete("optimize", "--preset", "f"), ["fast"])
        self.assertEqual(complete("batch", "--preset", "=", "h"), ["high"])
        self.assertEqual(complete("optimize", "--verify", "--see"), ["--seed"])
        self.assertEqual(complete("stats", "--pres"), [])
