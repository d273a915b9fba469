"""Random XAIGER designs with boxes, port times and libraries of tables, judged by a simulator and
a timer of their own. SIMRESUB_DESIGNS sets their number, and SIMRESUB_FIRST the first."""
import os
import random
import struct
from collections import Counter
from json import loads
from pathlib import Path

from support import Aag, ProgramTest
from xaiger import Box, function, parse, tables, xaiger

DESIGNS = int(os.environ.get("SIMRESUB_DESIGNS", 20))
FIRST = int(os.environ.get("SIMRESUB_FIRST", 0))
NEVER = 10**9
# A box that is declared black, a box's output that equals its input, and speed gained by chance.
RARE = 47, 97, 245, 267


def grow(rng, aag, literals, count):
    for _ in range(count):
        a, b = (rng.choice(literals[-rng.choice((3, 6, 99)) :]) ^ rng.randrange(2) for _ in "ab")
        literals.append(rng.choice((aag.gate, aag.gate, aag.xor))(a, b))


def random_box(rng, number):
    """No output of a white one is a plain 0, which would stand for a black box."""
    box = Box(number, rng.randint(1, 3), rng.randint(1, 2))
    if rng.randrange(4):
        box.logic, literals = Aag(box.inputs), list(range(2, 2 * box.inputs + 2, 2))
        grow(rng, box.logic, literals, rng.randrange(4))
        box.logic.outputs = [rng.choice(literals[-2:]) for _ in range(box.outputs)]
    box.delays = [[rng.choice((None, 0, 1, 2, 7)) for _ in range(box.inputs)]
                  for _ in range(box.outputs)]  # fmt: skip
    box.is_trusted = box.logic and rng.randrange(6) > 0
    return box


def random_library(rng):
    """Per size its area and delays. Some are free, and some fall with the size."""
    library, area, delay, is_odd = {}, 1, 1, not rng.randrange(3)
    for size in range(1, rng.randint(2, 7) + 1):
        area = rng.randrange(4) if is_odd else area + rng.choice((0, 0, 1, area))
        delay = rng.randrange(4) if is_odd else delay + rng.choice((0, 0, 1))
        library[size] = area, [delay + pin * (size % 3) for pin in range(size)]
        delay += 0 if is_odd else size * (size % 3) - size % 3
    return library


def inverted_inputs(aag):
    return {output for output in aag.outputs if output & 1 and 0 < output // 2 <= aag.inputs}


class Design:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        models = [random_box(rng, number) for number in (1, 2, 3)]
        self.boxes = rng.choices(models, k=rng.choice((0, 2, 3, 4)))
        self.inputs = rng.randint(3, 6)
        self.aag = Aag(self.inputs + sum(box.outputs for box in self.boxes))
        literals, twins = list(range(2, 2 * self.inputs + 2, 2)), []
        source = 2 * self.inputs + 2
        for box in self.boxes:
            grow(rng, self.aag, literals, rng.randrange(12))
            pins = [rng.choice(literals[-6:]) ^ rng.randrange(2) for _ in range(box.inputs)]
            if self.aag.outputs and rng.randrange(2):
                pins[-1] = source - 2  # a link of a carry chain
            self.aag.outputs += pins
            twins += self.copy_of(box, pins) if box.logic and rng.randrange(2) else []
            literals += [*twins[-2:], *range(source, source + 2 * rng.randint(1, box.outputs), 2)]
            source += 2 * box.outputs
        grow(rng, self.aag, literals, rng.randrange(40))
        ports = rng.choices(literals[-12:] + twins + self.aag.outputs, k=rng.randint(1, 8))
        self.aag.outputs += [port ^ rng.randrange(2) for port in ports]
        self.arrivals = [rng.choice((0, 0, 0, 3, 10)) for _ in range(self.inputs)]
        self.required = [NEVER] * len(ports)
        self.library, self.wire = random_library(rng), rng.choice((0, 1, 5))

    def copy_of(self, box, pins):
        inside = [0, *pins]
        for fanins in box.logic.gates:
            inside.append(self.aag.gate(*(inside[f // 2] ^ f & 1 for f in fanins)))
        return [inside[output // 2] ^ output & 1 for output in box.logic.outputs]

    def save(self, name, aag, **records):
        floats = {letter: struct.pack(f"<{len(times)}f", *times)
                  for letter, times in (("i", self.arrivals), ("o", self.required))}  # fmt: skip
        Path(name).write_bytes(xaiger(aag, self.boxes, **floats, **records))

    def save_libraries(self):
        Path("luts").write_text("".join(f"{size} {area} {' '.join(map(str, delays))}\n"
                                        for size, (area, delays) in self.library.items()))
        lines = []
        for number, box in {box.number: box for box in self.boxes}.items():
            lines.append(f"b{number} {number} {bool(box.is_trusted):d} {box.inputs} {box.outputs}")
            lines += [" ".join(map(str, row)).replace("None", "-") for row in box.delays]
        Path("boxes").write_text("\n".join([*lines, "spare 9 0 0 0\n"]))

    def function(self, aag):
        return function(aag, [box if box.is_trusted else Box(0, box.inputs, box.outputs)
                              for box in self.boxes])  # fmt: skip

    def measure(self, aag, found):
        """The area and the arrival of each output. Pins are taken in the order of the file."""
        times = dict(enumerate([0, *self.arrivals]))

        def time(node):
            if node not in times:
                delays = self.library[len(found[node])][1]
                times[node] = self.wire + max(time(f) + d for f, d in zip(found[node], delays))
            return times[node]

        # Yosys spends a table on the complement of an input.
        inverted = inverted_inputs(aag)
        found = {**found, **{-output: [output // 2] for output in inverted}}
        drivers = [-output if output in inverted else output // 2 for output in aag.outputs]
        source, sink = self.inputs, 0
        for box in self.boxes:
            pins = [time(node) for node in drivers[sink : sink + box.inputs]]
            for source, row in enumerate(box.delays, source + 1):
                times[source] = max((t + d for t, d in zip(pins, row) if d is not None), default=0)
            sink += box.inputs
        area = sum(self.library[len(leaves)][0] for leaves in found.values())
        return area, [time(node) for node in drivers]


class Result:
    def __init__(self, design, path):
        self.data = Path(path).read_bytes()
        self.aag, self.records = parse(self.data)
        self.tables = tables(self.aag, self.records["m"])
        self.area, self.times = design.measure(self.aag, self.tables)
        self.delay = max(self.times)
        self.is_in_time = all(map(int.__le__, self.times[::-1], design.required[::-1]))


class RandomTimes(ProgramTest):
    def optimize(self, design, source, options):
        done = self.simresub(f"optimize {source} -o out.aig --lut-library luts --boxes boxes"
                             f" --wire-delay {design.wire} {options} --json -")
        report, result = loads(done.stdout), Result(design, "out.aig")
        self.assertEqual(design.function(result.aag), design.function(design.aag), options)
        written = result.area, result.delay, not result.is_in_time
        said = report["area_after"], report["delay_after"], "required time cannot" in done.stderr
        # In the file, tables take in an input's inverter, and outputs share it.
        compare = self.assertLessEqual if inverted_inputs(result.aag) else self.assertEqual
        for pair in zip(written, said):
            compare(*pair, options)
        result.area, result.delay, result.is_in_time = *said[:2], not said[2]
        return result

    def assert_no_worse(self, later, earlier, bound, options):
        """`bound` is 0 for the least delay."""
        self.assertGreaterEqual(later.is_in_time, earlier.is_in_time, options)
        if earlier.is_in_time or earlier.delay <= bound < NEVER:
            self.assertLessEqual(max(later.delay, bound), max(earlier.delay, bound), options)
        if earlier.is_in_time and max(later.delay, bound) == max(earlier.delay, bound):
            self.assertLessEqual(later.area, earlier.area, options)

    def check(self, seed, reached):
        design = Design(seed)
        rng = design.rng
        design.save_libraries()
        design.save("in.xaig", design.aag)
        common = (f"--lut {rng.randint(2, len(design.library))} --seed {seed}"
                  f" --region-size {rng.choice((2, 5, 20, 1000))}")
        start = self.optimize(design, "in.xaig", f"{common} --objective delay --preset fast")
        if rng.randrange(2):
            design.required = [rng.choice((NEVER, time, time + 2, max(time - 1, 0)))
                               for time in start.times[-len(design.required) :]]  # fmt: skip
        is_mapped = not rng.randrange(3)
        if is_mapped:
            design.save("in.xaig", start.aag, m=start.records["m"])
        else:
            design.save("in.xaig", design.aag)
        bound = rng.choice((0, NEVER, start.delay + rng.randint(1, 3)))
        objectives = {0: "--objective delay", NEVER: "--objective area"}
        goal = objectives.get(bound, f"--max-delay {bound}")
        last = Result(design, "in.xaig") if is_mapped else None
        for preset in "fast", "default", "high":
            options = f"{common} {goal} --preset {preset}"
            result = self.optimize(design, "in.xaig", f"{options} --verify --threads 1")
            if last:
                self.assert_no_worse(result, last, bound, options)
            last = result
        if seed % 4 == 0:
            again = self.optimize(design, "in.xaig", f"{options} --threads 3")
            self.assertEqual(again.data, last.data)
        if seed % 4 == 1:
            limit = rng.randint(1, 20) / 1000
            self.optimize(design, "in.xaig", f"{options} --time-limit {limit} --certificate proof")
            self.simresub("verify in.xaig out.aig --certificate proof")
        reached.update(mapped=is_mapped, late=not last.is_in_time, smaller=last.area < start.area)

    def test_results_are_right_and_only_get_better(self):
        reached = Counter()
        for seed in *range(FIRST, FIRST + DESIGNS), *RARE:
            with self.subTest(seed=seed):
                self.check(seed, reached)
        self.assertTrue(all(reached.values()), reached)
