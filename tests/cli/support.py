"""Running the program, and small ASCII AIGER netlists with a simulator of their own."""
import json
import os
import random
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.path.abspath(os.environ.get("SIMRESUB", ROOT / "build/simresub"))
SANITIZED = bool(os.environ.get("SIMRESUB_SANITIZE"))
EXAMPLE = ROOT / "docs/examples/accelerator.aig"
# Only there to end a test that hangs.
PATIENCE = 300


class Aag:
    """A combinational netlist; inputs are literals 2, 4, ..."""

    def __init__(self, inputs):
        self.inputs, self.gates, self.outputs, self.symbols = inputs, [], [], []

    def gate(self, a, b):
        self.gates.append((a, b))
        return 2 * (self.inputs + len(self.gates))

    def either(self, a, b):
        return self.gate(a ^ 1, b ^ 1) ^ 1

    def xor(self, a, b):
        return self.either(self.gate(a, b ^ 1), self.gate(a ^ 1, b))

    def text(self):
        last = self.inputs + len(self.gates)
        lines = [f"aag {last} {self.inputs} 0 {len(self.outputs)} {len(self.gates)}"]
        lines += [*range(2, 2 * self.inputs + 1, 2), *self.outputs]
        lines += [f"{2 * n} {a} {b}" for n, (a, b) in enumerate(self.gates, self.inputs + 1)]
        return "".join(f"{line}\n" for line in lines + self.symbols)

    @staticmethod
    def parse(text):
        lines = text.splitlines()
        _, inputs, _, outputs, gates = map(int, lines[0].split()[1:6])
        aag, first = Aag(inputs), 1 + inputs + outputs
        aag.outputs = [int(line) for line in lines[1 + inputs : first]]
        aag.gates = [tuple(map(int, line.split()[1:])) for line in lines[first : first + gates]]
        return aag

    def tables(self):
        """The truth table of every literal; bit m is its value under the assignment m."""
        rows = 1 << self.inputs
        tables = [0, (1 << rows) - 1]
        for i in range(self.inputs):
            table = sum(1 << m for m in range(rows) if m >> i & 1)
            tables += [table, table ^ tables[1]]
        for a, b in self.gates:
            tables += [tables[a] & tables[b], tables[a] & tables[b] ^ tables[1]]
        return tables

    def function(self):
        tables = self.tables()
        return [tables[output] for output in self.outputs]


def random_aag(seed, gates=60):
    rng, aag = random.Random(seed), Aag(7)
    literals = list(range(2, 16, 2))
    for _ in range(gates):
        a, b = (literal ^ rng.randrange(2) for literal in rng.sample(literals, 2))
        literals.append(aag.gate(a, b))
    aag.outputs = literals[-8:]
    return aag


def multiplier(bits, swapped=False):
    """With `swapped`, the same function with no inner gate in common: hard to prove equal."""
    aag = Aag(2 * bits)
    a, b = range(2, 2 * bits + 2, 2), range(2 * bits + 2, 4 * bits + 2, 2)
    if swapped:
        a, b = b, a
    aag.outputs = total = [0] * (2 * bits)
    for i in range(bits):
        carry = 0
        for j in range(bits):
            bit = aag.gate(a[i], b[j])
            half = aag.xor(total[i + j], bit)
            total[i + j], carry = aag.xor(half, carry), aag.either(
                aag.gate(total[i + j], bit), aag.gate(half, carry)
            )
        total[i + bits] = carry
    return aag


class ProgramTest(unittest.TestCase):
    """Each test runs in an empty folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, ROOT)
        os.chdir(folder.name)

    def put(self, name, content):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(content if isinstance(content, str) else content.text())
        return name

    def command(self, words):
        if isinstance(words, str):  # The checkout's path may have spaces.
            words = [word.replace("\0", str(ROOT))
                     for word in words.replace(str(ROOT), "\0").split()]
        return [PROGRAM, *map(str, words)]

    def simresub(self, words, status=0, says="", **options):
        options.setdefault("stdout", subprocess.PIPE)
        if status in (2, 4):  # The program exits on the spot, and leaves its memory to the system.
            options["env"] = {**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}
        done = subprocess.run(
            self.command(words), stderr=subprocess.PIPE, text=True, errors="replace",
            timeout=PATIENCE, **options,
        )
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertIn(says, done.stderr)
        return done

    def report(self, words, status=0, says=""):
        return json.loads(self.simresub(f"{words} --json -", status, says).stdout)

    def start(self, words, **options):
        options.setdefault("stderr", subprocess.PIPE)
        process = subprocess.Popen(
            self.command(words), stdout=subprocess.DEVNULL, text=True, **options
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def await_that(self, condition):
        end = time.monotonic() + PATIENCE
        while not (value := condition()):
            self.assertLess(time.monotonic(), end)
            time.sleep(0.002)
        return value

    def assert_same_function(self, aag, path):
        self.assertEqual(Aag.parse(Path(path).read_text()).function(), aag.function())
