import gzip
import os
import random
import signal
import struct
import zlib
from pathlib import Path

import certificates
from certificates import CLAIM, COPY, END, EXPORT, GATE, HEADER, PART, ROUND, START
from support import EXAMPLE, ROOT, Aag, ProgramTest, multiplier, random_aag

DATA = ROOT / "tests/data"
UNDECIDED = 3


class L(int):
    """A literal, among the numbers of a record."""


def payload(*numbers):
    content, previous = bytearray(), 0
    for number in numbers:
        if isinstance(number, L):
            step, previous = number - previous, number
            number = 2 * step if step >= 0 else -2 * step - 1
        while number > 127:
            content.append(number & 127 | 128)
            number >>= 7
        content.append(number)
    return bytes(content)


def seal(payloads):
    content, checksum = HEADER, 0
    for part in payloads:
        checksum = zlib.crc32(part, checksum)
        content += struct.pack("<I", len(part)) + part + struct.pack("<I", checksum)
    return content


def circuit(gates, outputs, inputs=3):
    aag = Aag(inputs)
    aag.gates, aag.outputs = gates, outputs
    return aag


def read(path):
    return Aag.parse(Path(path).read_text())


class Certificates(ProgramTest):
    def certify(self, source, output, options="", library=""):
        self.simresub(f"optimize {source} -o {output} --certificate proof {options} {library}")
        return self.report(f"verify {source} {output} --certificate proof {library}")

    def judge(self, a, b, content, options=""):
        """Returns why the certificate is refused, or None. Both checkers must agree."""
        Path("forged").write_bytes(content)
        try:
            certificates.check(content, a, b)
            status = 0
        except certificates.Refused:
            status = UNDECIDED
        words = f"verify {self.put('a.aag', a)} {self.put('b.aag', b)} --certificate forged"
        return self.report(f"{words} {options}", status)["certificate"]["failure"]

    def test_every_kind_of_run_is_proved_and_gives_the_same_bytes(self):
        cells = f"--library {DATA}/cells.genlib"
        source = self.put("in.aag", multiplier(5))
        for options, library in [
            ("--preset paper --region-size 60", ""), ("--preset fast", ""), ("", ""),
            ("--preset high --passes 3", ""), ("--objective delay", ""), ("--max-delay 20", ""),
            ("--lut 4 --region-size 40", ""), ("--lut 8 --objective area", ""),
            ("--lut 3 --preset high --passes 4", ""), ("", cells), ("--objective area", cells),
        ]:
            with self.subTest(options=options, library=library):
                report = self.certify(source, "out.blif", options, library)
                self.assertGreater(report["certificate"]["claims_by_table"], 0)
                self.simresub(f"optimize {source} -o plain.blif {options} {library}")
                self.assertEqual(Path("out.blif").read_bytes(), Path("plain.blif").read_bytes())

    def test_wide_netlists_and_inputs_that_are_mapped_already(self):
        source = self.put("in.aag", multiplier(9))
        for options, library in ("--lut 5", ""), ("", f"--library {DATA}/cells.lib"):
            self.certify(source, "first.v", f"{options} --preset fast", library)
            self.certify("first.v", "second.blif", options, library)
            self.certify("second.blif", "third.v", f"{options} --preset fast", library)

    def test_reading_tables_back_needs_no_search(self):
        """A sweep would not end: it would try to prove the two products equal."""
        both, other = multiplier(10), multiplier(10, swapped=True)
        shift = 2 * len(both.gates)

        def moved(literal):
            return literal + shift if literal > 41 else literal

        both.gates += [(moved(a), moved(b)) for a, b in other.gates]
        both.outputs = both.outputs + list(map(moved, other.outputs))
        self.certify(self.put("in.aag", both), "first.blif", "--lut 6 --preset fast")
        self.certify("first.blif", "second.v", "--lut 6 --preset fast")

    def test_every_format_is_read_back(self):
        for name, extensions in [
            ("properties.aag", "aig blif v"), ("gates.bench", "aig aag blif bench v"),
            ("boxes.v", "v"), ("boxes.blif", "blif"), ("clocks.blif", "blif"),
            ("decoder.pla", "blif v"), ("buses.v", "v aig"),
        ]:
            for extension in extensions.split():
                with self.subTest(name=name, extension=extension):
                    self.certify(DATA / name, f"out.{extension}", "--verify")
                    if extension in ("blif", "v"):
                        self.certify(DATA / name, f"out.{extension}", "--verify --lut 4")

    def test_the_certificate_is_the_same_on_any_number_of_threads(self):
        contents = set()
        for threads in 1, 3:
            self.certify(EXAMPLE, "out.aig", f"--threads {threads} --passes 2 --region-size 700")
            contents.add(Path("proof").read_bytes())
        self.assertEqual(len(contents), 1)
        report = self.report(f"verify {EXAMPLE} out.aig --certificate proof --threads 3")
        self.assertEqual(report["threads"], 3)
        self.assertGreater(report["certificate"]["claims_by_sat"], 0)
        report = self.report(
            f"verify {EXAMPLE} out.aig --certificate proof --time-limit 0.001", UNDECIDED)
        self.assertIn("was not checked to its end", report["certificate"]["failure"])

    def test_runs_that_stop_early_are_proved(self):
        source = self.put("in.aag", multiplier(9))
        for options in "", "--lut 4":
            for limit in 0.001, 0.05:
                self.certify(source, "out.blif", f"--preset high --time-limit {limit} {options}")
        process = self.start(f"optimize {source} -o int.aig --certificate proof --preset high "
                             "--time-limit 1000 --trace /dev/null")
        self.await_that(lambda: len(os.listdir(f"/proc/{process.pid}/fd")) > 5)
        process.send_signal(signal.SIGINT)
        process.communicate()
        self.simresub(f"verify {source} int.aig --certificate proof")

    def test_a_run_that_fails_leaves_no_certificate(self):
        self.put("proof", "older")
        self.simresub(f"optimize {self.put('bad.aag', 'aag 1')} -o o.aig --certificate proof", 2)
        self.assertEqual(Path("proof").read_text(), "older")
        self.simresub(f"optimize {EXAMPLE} -o o.aig --certificate /dev/full --preset fast", 4)
        self.assertEqual(sorted(os.listdir()), ["bad.aag", "proof"])

    def test_usage(self):
        a = self.put("a.aag", random_aag(1))
        self.simresub(f"optimize {a} -o b.aag --certificate {a}", 2, "would overwrite the input")
        self.simresub(f"optimize {a} -o b.aag --certificate b.aag", 2, "both write")
        self.simresub(f"batch {a} -o out --certificate proof", 2, "does not apply")
        self.simresub(f"verify {a} {a} --certificate absent", 2, "absent: cannot read")
        self.simresub(f"optimize {a} -o b.aag --certificate proof.gz")
        verify = f"verify {a} b.aag --certificate"
        self.simresub(f"{verify} proof.gz --json proof.gz", 2, "would overwrite the certificate")
        self.simresub(f"{verify} proof.gz --matches m", 2, "that certificate replaces")
        self.simresub(f"{verify} proof.gz")
        content = Path("proof.gz").read_bytes()
        certificates.check(gzip.decompress(content), read(a), read("b.aag"))
        with open("proof.gz", "rb") as stream:
            self.simresub(f"{verify} -", stdin=stream)
        Path("proof.gz").write_bytes(content[:-1])
        self.simresub(f"{verify} proof.gz", UNDECIDED)

    def test_verify_takes_this_route_unless_it_has_no_room(self):
        words = f"optimize {self.put('a.aag', random_aag(1))} -o b.aag --verify"
        self.assertIsNone(self.report(words)["verify"]["certificate"]["failure"])
        self.simresub(words, says="set TMPDIR", env={**os.environ, "TMPDIR": "absent"})

    def test_verify_adds_no_warnings(self):
        self.put("a.aag", "aag 1 1 0 1 0\n2\n3\ni0 a b\n")
        plain = self.simresub("optimize a.aag -o b.blif", says="b.blif").stderr
        self.assertEqual(self.simresub("optimize a.aag -o b.blif --verify").stderr, plain)

    def test_a_stored_certificate_of_version_1_still_holds(self):
        a, b = (read(DATA / f"certificate/{name}.aag") for name in ("input", "output"))
        self.assertIsNone(self.judge(a, b, (DATA / "certificate/version1.proof").read_bytes()))

    def test_damage_is_refused_and_the_two_checkers_agree_on_forgeries(self):
        rng, verdicts = random.Random(1), set()
        for seed, options in enumerate(["--region-size 20", "--lut 3 --region-size 8"]):
            a = random_aag(seed, 90)
            self.certify(self.put("in.aag", a), "out.blif", options)
            self.simresub("convert out.blif -o out.aag")
            b, content = read("out.aag"), Path("proof").read_bytes()
            self.assertIsNone(self.judge(a, b, content))
            self.assertIsNone(self.judge(b, a, content))
            self.assertIn("for other netlists", self.judge(random_aag(9), b, content))
            for _ in range(8):
                at = rng.randrange(len(content))
                flipped = content[:at] + bytes([content[at] ^ 1 << at % 8]) + content[at + 1 :]
                self.assertIsNotNone(self.judge(a, b, rng.choice([flipped, content[:at]])))
            for _ in range(40):
                payloads = [bytearray(part) for part in certificates.split(content)]
                part = rng.choices(payloads, list(map(len, payloads)))[0]
                at, change = rng.randrange(len(part) - 1), rng.choice([1, 2, 4])
                part[at], part[at + 1] = (part[at] + change) % 256, (part[at + 1] - change) % 256
                verdicts.add(self.judge(a, b, seal(payloads), "--threads 2") is None)
        self.assertEqual(verdicts, {True, False})

    def test_each_rule_stops_a_forgery(self):
        """Each certificate would prove that x & y & z is x & z, but for one rule."""
        a, b = circuit([(2, 4), (8, 6)], [10]), circuit([(2, 6)], [8])
        of_a, of_b = [3, 2, L(2), L(4), L(8), L(6)], [3, 1, L(2), L(6)]
        start, other = [START, 0, *of_a, 1, L(10)], [START, 1, *of_b, 1, L(8)]
        begin, end = [ROUND, 1, *of_a, 0, L(10)], [END, 0, 1]
        gate, export = [PART, 2, GATE, L(2), L(6)], [EXPORT, L(10), L(12)]
        both = [ROUND, 1, 3, 3, *of_a[2:], *of_b[2:], 0, L(10), 1, L(12)]
        for reason, *records in [
            ("record 3, step 2: signals that are claimed to be equal can differ",
             start, begin, [*gate, CLAIM, 3, L(8), L(10), L(12), 1, L(10), L(12), *export], end),
            ("step 2: signals that",  # Claims do not help one another.
             start, begin, [*gate, CLAIM, 1, L(10), 2, L(8), L(2), L(10), L(12), *export], end),
            ("step 2: signals that",  # An input is no gate, whatever the hint says.
             start, begin, [*gate, CLAIM, 3, L(2), L(4), L(6), 1, L(10), L(12), *export], end),
            ("step 2: signals that", start, begin, [*gate, CLAIM, 0, 1, L(0), L(1), *export], end),
            ("step 2: a gate is replaced by a signal that", start, begin, [*gate, *export], end),
            ("step 1: a copy's fanins",
             start, begin, [PART, 2, COPY, L(10), L(2), L(6), *export], end),
            ("is not a gate", start, begin, [PART, 2, COPY, L(11), L(8), L(6)], end),
            ("is not a gate", start, begin, [PART, 2, COPY, L(4), L(0), L(0)], end),
            ("before it is defined", start, begin, [PART, 2, GATE, L(12), L(2)], end),
            ("before it is defined", [START, 0, 3, 1, L(8), L(2), 1, L(8)], end),
            ("not a gate of this part", start, begin, [PART, 2, EXPORT, L(4), L(4)], end),
            ("not a gate of this part", start, begin, [PART, 1, EXPORT, L(10), L(10)], end),
            ("has not exported", start, begin, [PART, 2, EXPORT, L(10), L(10)], end),
            ("no part has exported", start, begin, [PART, 1], end),
            ("out of range", start, begin, [PART, 3], end),
            ("record 2: its circuit is not", start, [ROUND, 1, *of_b, 0, L(8)], [PART, 1], end),
            ("no steps lead", start, other, end),
            ("has not been proved equal",  # Views of two chains say nothing of one another.
             start, other, both, [PART, 3, COPY, L(12), L(2), L(6), EXPORT, L(10), L(14)], end),
            ("for other netlists", start, begin, [PART, 2], end),
            ("an empty slot", start, end),
            ("out of range", start, [END, 0, 16]),
            ("outside a round", start, [PART, 2], end),
            ("another number of inputs", [START, 0, 2, 0, 0], end),
            ("longer than its content", [*start, 0], end),
            ("shorter than its content", [START, 0, 3, 1000000], end),
            ("cut short or too large", [START, 0, 3, 1 << 32], end),
            ("goes on after it", start, [END, 0, 0], end),
            ("the file is cut short", start),
        ]:
            with self.subTest(reason=reason):
                self.assertIn(reason, self.judge(a, b, seal(payload(*part) for part in records)))
        self.assertIn("not a certificate", self.judge(a, b, b""))
        self.assertIn("version", self.judge(a, b, HEADER.replace(b"1", b"2")))

    def test_the_manuals_example(self):
        a, b = circuit([(2, 4), (8, 2)], [10], 3), circuit([(2, 4)], [8], 3)
        listing = [3, 2, L(2), L(4), L(2), L(8)]
        steps = [CLAIM, 2, L(8), L(10), 1, L(10), L(8), COPY, L(8), L(2), L(4),
                 EXPORT, L(10), L(12)]
        records = [[START, 0, *listing, 1, L(10)], [ROUND, 1, *listing, 0, L(10)],
                   [PART, 2, *steps], [END, 0, 1]]
        self.assertIsNone(self.judge(a, b, seal(payload(*part) for part in records)))
        manual = (ROOT / "docs/certificates.md").read_text()
        for part in records:
            self.assertIn(payload(*part).hex(" "), manual)

    def test_a_false_claim_is_found_whichever_thread_it_falls_to(self):
        """It fails in one assignment of a million. Other threads meet later faults sooner."""
        a = Aag(20)
        product = 2
        for literal in range(4, 42, 2):
            product = a.gate(product, literal)
        a.outputs = [product]
        listing = [20, 19, *(L(fanin) for gate in a.gates for fanin in gate)]
        hints = [19, *map(L, range(42, 80, 2))]
        true, false = ([CLAIM, *hints, 1, L(product), L(other)] for other in (product, 0))
        self.put("a.aag", a), self.put("b.aag", circuit([], [0], 20))
        export, unproved = [EXPORT, L(product), L(0)], [EXPORT, L(product), L(2)]
        for before in 0, 7, 8, *range(100, 180, 10):
            claims = true * before + false * 50
            for parts in ([[PART, 19, *claims, *export]], [[PART, 19, *claims, *unproved]],
                          [[PART, 19, *claims, *export], [PART, 0, *true * before, *unproved]]):
                Path("proof").write_bytes(seal(payload(*part) for part in [
                    [START, 0, *listing, 1, L(product)], [ROUND, 1, *listing, 0, L(product)],
                    *parts, [END, 0, 1]]))
                words = "verify a.aag b.aag --certificate proof --threads 4"
                found = self.report(words, UNDECIDED)["certificate"]
                self.assertIn(f"record 3, step {before + 1}: signals", found["failure"])
                self.assertEqual(found["claims_by_sat"] + found["claims_by_table"], 0)
