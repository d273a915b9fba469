#!/usr/bin/env python3
"""Has Icarus Verilog judge simresub on random designs.

A result must behave as its input does, and `verify` must notice each mutation that Icarus notices.
Cases go in batches, each with one call of simresub's library, the compiler and the simulator.
"""
import argparse
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from designs import CONTROLS, HARMLESS, Design

HERE = Path(__file__).resolve().parent
BATCH, MUTANTS, STEPS, DATA_BITS = 50, 4, 40, 16
SKIPPED = 77
# With one of these warnings, "equivalent" claims no more than it should.
EXCUSES = {"direction": "is reversed", "lost_driver": "no driver", "three_state": "no driver"}
KINDS = """bit_order clock connection default direction edge initial_value inner_parameter
    lost_clock lost_driver macro parameter parameter_list parameter_type reset sign three_state
    type""".split()


class Case:
    def __init__(self, number):
        rng = random.Random(f"options {number}")
        self.number, self.through_blif = number, rng.random() < 0.3
        target = rng.choice(["", "", "lut=3", "library=cells.lib", "library=cells.lib"])
        self.reading = target if "library" in target else ""
        self.design = Design(number, bool(self.reading), self.through_blif)
        self.input, self.result = f"{number}.v", f"{number}.out.v"
        self.mutants = {f"{number}.{i}.v": mutant
                        for i, mutant in enumerate(self.design.mutants(MUTANTS))}
        written = f"{number}.blif" if self.through_blif else self.result
        proof = f"certificate={number}.proof"
        preset = rng.choice(["fast", "default", "default"])
        # Jobs that must succeed, and then two for each mutant.
        self.jobs = [f"optimize {self.input} {written} {proof} threads=1 preset={preset} {target}",
                     self.verify(self.input, written, proof)]
        if self.through_blif:
            self.jobs += [f"convert {written} {self.result} {self.reading}",
                          self.verify(self.input, self.result)]
        self.checks = {name: [self.verify(*rng.sample([self.input, name], 2)),
                              self.verify(self.input, name, proof)] for name in self.mutants}

    def verify(self, a, b, more=""):
        return " ".join(f"verify {a} {b} threads=1 {self.reading} {more}".split())

    def all_jobs(self):
        return self.jobs + [job for pair in self.checks.values() for job in pair]

    def result_text(self, folder):
        text = (folder / self.result).read_text()
        if self.through_blif:  # The boxes have lost their bodies.
            text = text[: text.index("endmodule")] + "endmodule\n" + self.design.box_text()
        return text

    def harness(self, tag, text, ports_are_bits):
        """The design under names of its own, and the lines that the bench needs for it."""
        pins, lines, observed, used = [], [], [], 0
        for port in self.design.top.ports:
            nets = [port.name]
            if port.name not in CONTROLS:
                data = [f"data[{(used + i) % DATA_BITS}]" for i in range(port.width)]
                used += port.width * (port.flow != "output")
                nets = data if port.flow == "input" else [
                    f"{tag}_{port.name}_{i}" for i in range(port.width)]
            if port.flow != "input":
                observed += nets
                lines.append(f"wire {', '.join(nets)};")
            if port.flow == "inout":
                lines += [f"bufif1 (pull0, pull1) ({net}, {bit}, 1'b1);"
                          for net, bit in zip(nets, data)]
            if ports_are_bits:
                pins += [f".\\{bit} ({net})" for bit, net in zip(port.bits, nets)]
            else:
                pins.append(f".{port.name}({{{', '.join(nets)}}})")
        lines += [
            f"top_{tag} {tag} ({', '.join(pins)});",
            f"reg [{STEPS * len(observed) - 1}:0] {tag}_trace;",
            f"always @(sample) {tag}_trace = {{{tag}_trace, {', '.join(observed)}}};",
            f'always @(done) $display("bench.{tag} %b", {tag}_trace);',
        ]
        # A net that loses its only driver must not show as an x where its value does not matter.
        text = re.sub(r"wire (solid[0-9]+);", r"tri0 \1;", text)
        # Icarus passes on the strength of a net if the choice is a constant.
        text = text.replace(" : 1'bz;", " ^ bench.low : 1'bz;")
        return re.sub(r"\b(top|sub[0-9]+|box[0-9]+)\b", rf"\1_{tag}", text), lines


def stimulus():
    """One change at a time. The controls start unknown, so that no edge falls on unsettled data."""
    rng, lines = random.Random(1), ["#1 data = 0; #1 r = 0; #1 g = 0; #1 c0 = 0; #1 c1 = 0;"]
    for step in range(STEPS):
        control = rng.choice(CONTROLS + ["c0", "c1"])
        change = f"{control} = ~{control}" if step % 3 else f"data = {rng.getrandbits(DATA_BITS)}"
        lines.append(f"#1 {change}; #1 -> sample;")
    return ["initial begin", *lines, "#1 -> done; end"]


def simulate(folder, variants):
    """All that each variant shows: its outputs at each step, and its boxes' parameters."""
    texts, lines = [], [f"reg {', '.join(CONTROLS)}; reg [{DATA_BITS - 1}:0] data;",
                        "reg low = 0; event sample, done;"]
    for number, (case, text, ports_are_bits) in enumerate(variants.values()):
        text, own = case.harness(f"v{number}", text, ports_are_bits)
        texts.append(text)
        lines += own
    (folder / "bench.v").write_text(
        "\n".join(["module bench;", *lines, *stimulus(), "endmodule", *texts]))
    subprocess.run(["iverilog", "-gstrict-expr-width", "-s", "bench", "-o", "bench", "bench.v",
                    HERE / "models.v"], cwd=folder, check=True)
    shown, names = defaultdict(list), list(variants)
    for line in subprocess.check_output(["vvp", "-n", "bench"], cwd=folder, text=True,
                                        errors="replace").split("\n"):
        if match := re.match(r"bench\.v([0-9]+)(.*)", line):
            shown[names[int(match[1])]].append(match[2])
    return {name: sorted(shown[name]) for name in names}


def run_jobs(program, folder, jobs):
    """Per job, its status and its messages."""
    done = subprocess.run([program], input="".join(f"{job.strip()}\n" for job in jobs), cwd=folder,
                          stdout=subprocess.PIPE, text=True)
    lines = done.stdout.splitlines()
    if done.returncode:
        raise RuntimeError(f"status {done.returncode} at: {jobs[len(lines):][:1]}")
    return {job: line.rsplit("\t", 1)[::-1] for job, line in zip(jobs, lines, strict=True)}


def faults_of_mutant(case, name, answers, shown, counts):
    kind = case.mutants[name][0]
    (status, said), (certified, _) = (answers[job] for job in case.checks[name])
    is_noticed = name in shown and shown[name] != shown[case.input]
    is_excused = kind in EXCUSES and EXCUSES[kind] in said
    counts[kind].update(mutants=1, refused=status != "ok", simulated=name in shown,
                        noticed=is_noticed, warned=status == "ok" and is_noticed and is_excused)
    if status == "ok" and is_noticed and not is_excused:
        yield f"{name}: verify misses a change of {kind}"
    if status != "ok" and certified == "ok":
        yield f"{name}: a certificate hides a change of {kind}"
    if status not in ("ok", "not_equivalent", "bad_input") or (kind == HARMLESS and status != "ok"):
        yield f"{name}: {status} after a change of {kind}: {said}"


def faults_of_batch(program, folder, numbers, simulates_all, counts):
    cases = [Case(number) for number in numbers]
    shutil.copy(HERE / "cells.lib", folder)
    variants = {}
    for case in cases:
        variants[case.input] = (case, case.design.text(), False)
        (folder / case.input).write_text(variants[case.input][1])
        for name, (_, text) in case.mutants.items():
            (folder / name).write_text(text)
    answers = run_jobs(program, folder, [job for case in cases for job in case.all_jobs()])
    for case in cases:
        if failed := [job for job in case.jobs if answers[job][0] != "ok"]:
            yield f"{failed[0]}: {': '.join(answers[failed[0]])}"
        else:
            variants[case.result] = (case, case.result_text(folder), case.through_blif)
        for name, (_, text) in case.mutants.items():
            status = answers[case.checks[name][0]][0]
            if status == "ok" or (simulates_all and status == "not_equivalent"):
                variants[name] = (case, text, False)
    shown = simulate(folder, variants)
    for case in cases:
        if not shown[case.input] or "x" in shown[case.input][0]:
            yield f"{case.input}: the design itself has unknown outputs"
        if shown.get(case.result, shown[case.input]) != shown[case.input]:
            yield f"{case.result}: it does not behave as {case.input} does"
        for name in case.mutants:
            yield from faults_of_mutant(case, name, answers, shown, counts)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="run_jobs")
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--cases", type=int, default=200)
    parser.add_argument("--reach", action="store_true",
                        help="also simulate what verify refuses; Icarus must notice every kind")
    arguments = parser.parse_args()
    if not shutil.which("iverilog"):
        print("skipped: iverilog is not installed")
        return SKIPPED
    numbers = range(arguments.first, arguments.first + arguments.cases)
    counts, faults = defaultdict(Counter), 0
    for start in range(0, len(numbers), BATCH):
        folder = Path(tempfile.mkdtemp(prefix="icarus-"))
        before = faults
        for fault in faults_of_batch(arguments.program.resolve(), folder,
                                     numbers[start : start + BATCH], arguments.reach, counts):
            print(f"{folder}: {fault}", flush=True)
            faults += 1
        if faults == before:
            shutil.rmtree(folder)
    columns = ["mutants", "refused", "simulated", "noticed", "warned"]
    print(f"{'':16}" + "".join(f"{column:>10}" for column in columns))
    for kind in sorted(counts):
        print(f"{kind:16}" + "".join(f"{counts[kind][column]:10}" for column in columns))
    unseen = [kind for kind in KINDS if arguments.reach and not counts[kind]["noticed"]]
    print(f"{len(numbers)} cases, {faults} faults" + "".join(f"; no {k} showed" for k in unseen))
    return int(bool(faults or unseen))


if __name__ == "__main__":
    sys.exit(main())
