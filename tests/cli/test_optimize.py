import contextlib
import json
import os
import pty
import re
import resource
import signal
import unittest
from pathlib import Path

from support import EXAMPLE, PATIENCE, SANITIZED, Aag, ProgramTest, random_aag


def catches(process, number):
    mask = Path(f"/proc/{process.pid}/status").read_text().split("SigCgt:")[1].split()[0]
    return int(mask, 16) >> (number - 1) & 1


def drain(terminal):
    """All that is left to read; a terminal whose other end has closed ends with an error."""
    text = b""
    with contextlib.suppress(OSError):
        while chunk := os.read(terminal, 4096):
            text += chunk
    return text


class Optimize(ProgramTest):
    def setUp(self):
        super().setUp()
        self.aag = random_aag(2, 200)
        self.put("in.aag", self.aag)

    def test_every_preset_and_its_report(self):
        for preset in ("paper", "fast", "default", "high"):
            report = self.report(f"optimize in.aag -o o.aag --preset {preset} --passes 2 --verify")
            self.assert_same_function(self.aag, "o.aag")
            self.assertEqual(report["ands_before"], 200)
            self.assertEqual(report["ands_after"], len(Aag.parse(Path("o.aag").read_text()).gates))
            self.assertLess(report["ands_after"], 200)
            self.assertEqual(report["depth_after"], self.report("stats o.aag")["depth"])
            self.assertEqual(report["sat_calls"], report["rungs"]["sat"]["calls"])
            self.assertEqual(report["verify"]["verdict"], "equivalent")
            self.assertIsNone(report["stopped"])
            for key in "depth_before patterns counterexamples simd threads seconds phases".split():
                self.assertIn(key, report)

    def test_the_phases_add_up_to_the_total(self):
        self.aag.gates += self.aag.gates[:50]
        self.aag.outputs += range(2 * 208, 2 * 258, 2)
        self.put("in.aag", self.aag)
        for preset in ("paper", "fast", "default", "high"):
            for size in (60, 9999):
                report = self.report(f"optimize in.aag -o o --preset {preset} --region-size {size}")
                removed = sum(phase["removed"] for phase in report["phases"].values())
                self.assertEqual(removed, report["ands_before"] - report["ands_after"], preset)

    def test_the_check_has_its_own_conflict_limit(self):
        report = self.report(f"optimize {EXAMPLE} -o out --preset fast --conflict-limit 0 --verify")
        self.assertEqual(report["verify"]["verdict"], "equivalent")

    def test_in_place_and_through_pipes(self):
        done = self.simresub("optimize - -o -", says="AND gates", input=self.aag.text())
        self.assertEqual(Aag.parse(done.stdout).function(), self.aag.function())
        quiet = self.simresub("optimize in.aag -o in.aag --quiet")
        self.assertEqual(quiet.stdout + quiet.stderr, "")
        self.assertEqual(Path("in.aag").read_text(), done.stdout)
        self.assertEqual(os.listdir(), ["in.aag"])

    def test_trace(self):
        self.simresub(f"optimize {EXAMPLE} -o o.aig --preset fast --region-size 999 --trace t.json")
        events = json.loads(Path("t.json").read_text())["traceEvents"]
        spans = {event["name"]: event for event in events if event["ph"] == "X"}
        self.assertGreater(set(spans), {"read", "optimize", "write"})
        self.assertLess(spans["read"]["ts"], spans["optimize"]["ts"])
        self.assertLess(spans["optimize"]["ts"], spans["write"]["ts"])

    def test_names_stay_text(self):
        name = os.fsdecode(b'a"\\\n\x1b[2J\xe9.aag')
        self.put(name, self.aag)
        done = self.simresub(["optimize", name, "-o", "out.aag", "--json", "r.json"])
        self.assertNotIn("\x1b", done.stdout)
        self.assertEqual(json.loads(Path("r.json").read_text())["input"], name[:-5] + r"\xe9.aag")

    def test_outputs_are_checked_before_the_input_is_read(self):
        os.mkfifo("never")
        for words in ("-o no/o.aig", "-o .", "-o o.aig --json no/r", "-o o.aig --trace no/t"):
            self.simresub(f"optimize never {words}", 4, "cannot write")
        self.assertEqual(sorted(os.listdir()), ["in.aag", "never"])

    def test_a_failed_write_keeps_the_old_file(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

        self.put("out.aag", "old")
        self.simresub("optimize in.aag -o out.aag", 4, "out.aag", preexec_fn=limit)
        self.assertEqual(Path("out.aag").read_text(), "old")
        reader, writer = os.pipe()
        os.close(reader)
        for words in ("optimize in.aag -o -", "stats in.aag", "--help"):
            self.simresub(words, 4, "standard output", stdout=writer)
        os.close(writer)

    @unittest.skipIf(SANITIZED, "the sanitizers need all of the address space")
    def test_out_of_memory(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (48 << 20, 48 << 20))

        words = f"optimize {EXAMPLE} -o out.aig --signature-bits max --threads 1"
        self.simresub(words, 4, "out of memory", preexec_fn=limit)
        self.assertEqual(os.listdir(), ["in.aag"])

    def test_time_limit(self):
        words = f"optimize {EXAMPLE} -o out.aig --preset high --time-limit 0.0001 --verify"
        report = self.report(words, says="reached the time limit; wrote the best netlist so far")
        self.assertEqual(report["stopped"], "time_limit")
        self.simresub(f"verify {EXAMPLE} out.aig")

    def test_bar_and_signals(self):
        # The program waits for this output's reader, so it cannot finish before the signal comes.
        os.mkfifo("out.aag")
        for number in (signal.SIGINT, signal.SIGTERM):
            terminal, device = pty.openpty()
            words = "optimize in.aag -o out.aag --json r.json --verify"
            process = self.start(words, stderr=device, env={**os.environ, "TERM": "xterm"})
            os.close(device)
            self.await_that(lambda: catches(process, number))
            process.send_signal(number)
            self.assert_same_function(self.aag, "out.aag")
            shown = drain(terminal)
            os.close(terminal)
            self.assertEqual(process.wait(PATIENCE), 0)
            self.assertRegex(shown, rb"\r\w+ +\[[#.]+\] +\d+%")
            self.assertIn(b"interrupted; wrote the best netlist so far", shown)
            self.assertEqual(json.loads(Path("r.json").read_text())["stopped"], "cancelled")

    def test_the_bar_shows_the_whole_run_and_the_best_size(self):
        """The clock decides how many frames there are, but the run and its check each draw one."""
        terminal, device = pty.openpty()
        words = f"optimize {EXAMPLE} -o out.aig --verify"
        process = self.start(words, stderr=device, env={**os.environ, "TERM": "xterm"})
        os.close(device)
        frames = re.findall(rb"\r\w+ +\[[#.]+\] +(\d+)% +[\d.]+ s  (\d+) gates", drain(terminal))
        os.close(terminal)
        self.assertEqual(process.wait(PATIENCE), 0)
        shares, sizes = ([int(number) for number in column] for column in zip(*frames))
        self.assertEqual(shares, sorted(shares))
        self.assertEqual(sizes, sorted(sizes, reverse=True))
        before, after = (self.report(f"stats {name}")["ands"] for name in (EXAMPLE, "out.aig"))
        self.assertEqual((shares[0], sizes[0], sizes[-1]), (0, before, after))
        self.assertIn((70, after), zip(shares, sizes))  # The check takes the rest.

    def test_the_example_has_no_gates_that_reading_would_merge(self):
        self.simresub(f"convert {EXAMPLE} -o merged.bench")
        merged = self.report("stats merged.bench")
        self.assertEqual(self.report(f"stats {EXAMPLE}")["ands"], merged["ands"])

    def test_a_signal_ends_a_wait_for_input(self):
        os.mkfifo("slow")
        process = self.start("optimize slow -o out.aag")
        with open("slow", "w"):
            process.terminate()
            self.assertEqual(process.wait(PATIENCE), -signal.SIGTERM)
        self.assertFalse(Path("out.aag").exists())
