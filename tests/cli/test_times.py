"""Optimising under real times: arrivals, required times, pins, and what white boxes compute."""
from pathlib import Path

from support import ROOT, Aag
from test_xaiger import FAMILY, XaigerTest, half_adder, random_design, with_sum
from xaiger import function, parse, tables

INPUTS = [f"x{i}" for i in range(12)]
TARGETS = ["", "--lut 3", f"--library {ROOT}/libraries/and-count.genlib"]


def chain(times):
    """The AND of twelve inputs, in which x0 passes through every gate."""
    nets = ["x0", *(f"n{i}" for i in range(1, 11)), "y"]
    gates = "".join(f".names {a} {x} {b}\n11 1\n" for a, x, b in zip(nets, INPUTS[1:], nets[1:]))
    return f".model m\n.inputs {' '.join(INPUTS)}\n.outputs y\n{times}\n{gates}.end\n"


def gates_on_path(path, source):
    depths = {source: 0}
    lines = [line.split() for line in Path(path).read_text().splitlines()]
    gates = [[word.split("=")[-1] for word in words[1 + (words[0] == ".gate") :]]
             for words in lines if words and words[0] in (".names", ".gate")]  # fmt: skip
    for _ in gates:
        for *inputs, output in gates:
            if reached := [depths[net] for net in inputs if net in depths]:
                depths[output] = max(reached) + (len(inputs) > 1)
    return depths["y"]


class PortTimes(XaigerTest):
    def test_a_late_input_comes_last(self):
        self.put("in.blif", chain(".input_arrival x0 20 20"))
        for target in TARGETS:
            self.simresub(f"optimize in.blif -o out.blif {target} --objective delay --verify")
            self.assertEqual(gates_on_path("out.blif", "x0"), 1, target)

    def test_a_required_time_is_met_for_the_smallest_result(self):
        self.put("in.blif", chain(".output_required y 4 4"))
        for target in TARGETS:
            self.simresub(f"optimize in.blif -o out.blif {target} --objective area --verify")
            self.assertLessEqual(max(gates_on_path("out.blif", x) for x in INPUTS), 4, target)

    def test_a_time_that_cannot_be_met_is_named(self):
        self.put("in.blif", chain(".output_required y 1 1"))
        for target in TARGETS:
            self.simresub(f"optimize in.blif -o out.blif {target}", says="required time cannot")

    def test_a_mapped_input_keeps_a_required_time(self):
        self.put("in.blif", chain(".input_arrival x0 20 20\n.output_required y 21 21"))
        for target in TARGETS[1:]:
            self.simresub(f"optimize in.blif -o once.blif {target} --objective area")
            self.simresub(f"optimize once.blif -o out.blif {target} --objective area --verify")
            self.assertEqual(gates_on_path("out.blif", "x0"), 1, target)


class Boxes(XaigerTest):
    def test_the_output_of_a_white_box_replaces_logic(self):
        self.save("in.xaig", with_sum(False), [half_adder()])
        self.simresub(f"optimize in.xaig -o out.aig {FAMILY} --verify")
        result, records = parse(Path("out.aig").read_bytes())
        self.assertEqual(list(tables(result, records["m"]).values()), [[4, 3]])

    def test_a_white_box_shows_what_cannot_happen(self):
        aag = Aag(5)
        aag.outputs = [2, 4, aag.either(aag.gate(8, 10), 6)]  # A sum and a carry are never both 1.
        self.save("in.xaig", aag, [half_adder()])
        self.assertEqual(self.report(f"optimize in.xaig -o out.aig {FAMILY}")["area_after"], 0)

    def test_the_delay_runs_through_the_box_and_stats_agrees(self):
        self.save("in.xaig", with_sum(True), [half_adder()])
        self.assertEqual(self.report(f"optimize in.xaig -o out.aig {FAMILY}")["delay_after"], 640)
        self.assertEqual(self.report(f"stats out.aig {FAMILY}")["delay"], 640)

    def test_a_wire_into_a_box_counts_but_not_into_its_carry(self):
        self.put("luts", "1 1 1\n2 1 1\n")
        self.save("in.xaig", with_sum(True), [half_adder()])
        self.simresub("optimize in.xaig -o out.aig --lut-library luts --boxes boxes")
        header = Path("boxes").read_text().splitlines()[0]
        stats = "stats out.aig --lut-library luts --boxes boxes --box-wire-delay"
        for delays, wire in ("100 10", 20), ("10 100", 0):
            self.put("boxes", f"{header}\n{delays}\n{delays}\n")
            without, wired = (self.report(f"{stats} {x}")["delay"] for x in (0, 20))
            self.assertEqual(wired - without, wire)
        self.simresub("optimize in.xaig -o out.aig --lut 2 --box-wire-delay 20", 2, "needs boxes")

    def test_no_search_breaks_the_order_of_the_boxes(self):
        for seed in range(10, 22):
            aag, boxes = random_design(seed)
            self.save("in.xaig", aag, boxes)
            objective = ("area", "delay")[seed % 2]
            self.simresub(f"optimize in.xaig -o out.aig {FAMILY} --preset high --passes 6"
                          f" --objective {objective} --region-size {3 + seed % 3 * 20} --verify")
            result = parse(Path("out.aig").read_bytes())[0]
            self.assertEqual(function(result, boxes), function(aag, boxes))
