"""Random Verilog designs, with the places where each can be mutated.

Simulation must not depend on the order of events or on the structure of the logic. So clocks,
resets and latches' enables come from ports of their own, every register has an initial value, and
logic reads no net that can float. Loops go only through flip-flops.
"""
import random
import re

CONTROLS = ["c0", "c1", "r", "g"]
# The spellings in one row mean the same.
VALUES = [
    ["5", "32'sd5", "2 + 3"], ["32'd5", "'h5"], ["4'd5", "4'b0101"], ["4'sd5"], ["8'd5"],
    ["-3", "32'shfffffffd"], ["32'hfffffffd"], ["4'sb1101", "-4'sd3"], ["4'b1101", "{2'd3, 2'd1}"],
    ["4'b1x01"], ["0"], ["1'b0"], ["1"], ["5.0", "0.5e1", "50e-1"], ["1.5", "1.50"], ["-1.5"],
    ["1e3", "1_000.0"], ['"1.5"'], ['"5"'], ["8'h35"], ['"a #b"'], ['"1.500000"'],
]
WHOLE_VALUES = [row for row in VALUES if not re.search('[".x]|1e3', row[0])]
TYPES = ["", "[3:0]", "signed [3:0]", "[7:0]", "integer", "real"]
MACROS = "`define MIX(a, b) (( a ) ^ ~( b ))\n`ifndef MIX\n`define WRONG\n`endif\n"
# A mutation of this kind changes nothing.
HARMLESS = "spelling"


class Design:
    def __init__(self, seed, has_library, goes_through_blif):
        self.rng = random.Random(seed)
        self.has_library, self.goes_through_blif = has_library, goes_through_blif
        self.slots, self.triggers, self.count = [], set(), 0
        self.modules, self.boxes = [], []
        self.macros = MACROS + self.choose("macro", ["`define FAST\n", "`define SLOW\n"])
        self.top = Module(self, "top", depth=0)

    def fresh(self, stem):
        self.count += 1
        return f"{stem}{self.count}"

    def slot(self, text, **mutations):
        """Stands for `text`. Each keyword is a kind of mutation, and lists what it puts there."""
        options = [(kind, new) for kind, news in mutations.items() for new in news if new != text]
        self.slots.append((text, options))
        return f"\0{len(self.slots) - 1}\0"

    def choose(self, kind, options):
        return self.slot(self.rng.choice(options), **{kind: options})

    def value(self, kind, rows):
        row = self.rng.choice(rows)
        near = rows.index(row)
        others = [other[0] for other in rows[max(near - 2, 0) : near + 3] if other is not row]
        return self.slot(self.rng.choice(row), **{kind: others, HARMLESS: row})

    def concatenation(self, nets):
        return self.slot(f"{{{', '.join(nets)}}}", bit_order=[f"{{{', '.join(nets[::-1])}}}"])

    def render(self, text, changes):
        def fill(match):
            number = int(match[1])
            return self.render(changes.get(number, self.slots[number][0]), changes)

        return re.sub("\0([0-9]+)\0", fill, text)

    def box_text(self):
        return self.render("".join(box.text for box in self.boxes), {})

    def text(self, changes=None):
        """It leaves no macro behind, since many designs are simulated as one file."""
        parts = [self.macros] + [part.text for part in self.modules + self.boxes]
        return self.render("".join(parts), changes or {}) + "`undef MIX\n`undef FAST\n`undef SLOW\n"

    def has_one_trigger(self):
        """A cell's edge is None, as simresub does not know it."""
        edges = {edge for _, edge in self.triggers} - {None}
        return len({clock for clock, _ in self.triggers}) == 1 and len(edges) == 1

    def mutants(self, count):
        """Pairs of a kind and a text. Rare kinds are as likely as common ones."""
        kinds = {}
        for number, (_, options) in enumerate(self.slots):
            for kind, new in options:
                kinds.setdefault(kind, []).append({number: new})
        if self.has_one_trigger():  # A latch without a clock then stands for one on that clock.
            kinds.pop("lost_clock", None)
        chosen = self.rng.sample(sorted(kinds), min(count, len(kinds)))
        return [(kind, self.text(self.rng.choice(kinds[kind]))) for kind in chosen]


class Port:
    def __init__(self, design, flow, name, width, may_rise=True):
        self.flow, self.name, self.width = flow, name, width
        self.bits, self.declaration = [name], f"{flow} {name}"
        if width > 1:
            low = design.rng.choice([0, 0, 1, 3])
            ends = [low + width - 1, low][:: -1 if may_rise and design.rng.random() < 0.3 else 1]
            step = 1 if ends[0] < ends[1] else -1
            self.bits = [f"{name}[{i}]" for i in range(ends[0], ends[1] + step, step)]
            bounds = design.slot("[{}:{}]".format(*ends), direction=["[{1}:{0}]".format(*ends)])
            self.declaration = f"{flow} {bounds} {name}"
        self.nets, self.listed = self.bits, name

    def split(self, design):
        """Makes it a concatenation of scalars, for a port list that has only names."""
        self.bits = [f"{self.name}[{i}]" for i in reversed(range(self.width))]
        self.nets = [f"{self.name}_{i}" for i in range(self.width)]
        self.declaration = f"{self.flow} {', '.join(self.nets)}"
        self.listed = f".{self.name}({design.concatenation(self.nets)})"


class Box:
    """A module that is marked as a black box. Its body is there for the simulator."""

    def __init__(self, design):
        rng, self.name = design.rng, design.fresh("box")
        # BLIF does not say which way a bus runs.
        self.ports = [Port(design, flow, name, rng.randint(1, 3), not design.goes_through_blif)
                      for flow, name in (("input", "a"), ("input", "b"), ("output", "y"))]
        self.is_typed = rng.random() < 0.4
        self.values = WHOLE_VALUES if self.is_typed else VALUES
        second = design.value("default", VALUES)
        if self.is_typed and rng.random() < 0.5:  # simresub does no arithmetic on real numbers.
            kind = design.choose("parameter_type", TYPES[:-1])
            second = design.choose("default", ["P + P", "P * P", "P", "10"])
        else:
            kind = design.choose("parameter_type", TYPES) if self.is_typed else ""
        self.text = (
            f"(* blackbox *) module {self.name} #(parameter {kind} P ="
            f" {design.value('default', self.values)}, parameter Q = {second})\n"
            f"  ({', '.join(port.declaration for port in self.ports)});\n"
            "  assign y = a - b;\n"
            '  initial $display("%m ", P, " ", P / 2, " ", Q, " ", Q / 2);\n'
            "endmodule\n"
        )


class Module:
    def __init__(self, design, name, depth):
        self.design, self.rng, self.name, self.depth = design, design.rng, name, depth
        self.lines, self.pending = [], []
        rng = self.rng
        self.ports = [Port(design, "input", control, 1) for control in CONTROLS]
        self.lists_names = rng.random() < 0.4
        self.ports += [self.data_port("input", f"i{i}") for i in range(2)]
        if not depth and self.ports[-1].width > 1 and not design.goes_through_blif:
            self.ports.append(Port(design, "input", f"\\{rng.choice(self.ports[-1].bits)} ", 1))
        self.signals = [bit for port in self.ports[len(CONTROLS) :] for bit in port.nets]
        self.signals += ["K[0]", "K[2]"]
        self.unread = []
        steps = [self.logic] * 3 + [self.flip_flop, self.flip_flop_cell, self.latch, self.box,
                                    self.unknown_box, self.bus, self.shared_net, self.floating_net]
        steps += [self.inner] * (depth < 2) + [self.pad] * (not depth)
        for _ in range(rng.randint(2, 4) if depth else rng.randint(4, 9)):
            rng.choice(steps)()
        for finish in self.pending:
            finish()
        self.outputs()
        rng.shuffle(self.ports)
        default = design.choose("inner_parameter", ["0", "1", "2'sb10", "2'b10", "5"])
        listed = [port.listed if self.lists_names else port.declaration for port in self.ports]
        self.lines[:0] = [f"{port.declaration};" for port in self.ports if self.lists_names]
        self.text = (
            f"module {name} #(parameter [2:0] K = {default})\n  ({', '.join(listed)});\n"
            + "".join(f"  {line}\n" for line in self.lines) + "endmodule\n"
        )
        design.modules.append(self)

    def data_port(self, flow, name):
        port = Port(self.design, flow, name, self.rng.randint(1, 3))
        if self.lists_names and port.width > 1 and self.rng.random() < 0.4:
            port.split(self.design)
        return port

    def mark(self):
        return self.rng.choice(["(* keep *) ", '(* dont_touch = "true" *) '] + [""] * 25)

    def signal(self):
        if self.unread and self.rng.random() < 0.4:
            return self.unread.pop(self.rng.randrange(len(self.unread)))
        return self.rng.choice(self.signals)

    def enable(self):
        """Not a constant, with which a three-state driver would be a plain connection."""
        return self.rng.choice([net for net in self.signals if not net.startswith("K")])

    def expression(self, depth=2):
        if not depth or self.rng.random() < 0.3:
            return self.rng.choice(["", "", "~"]) + self.signal()
        a, b = self.expression(depth - 1), self.expression(depth - 1)
        form = self.rng.choice(["({0} & {1})", "({0} | {1})", "({0} ^ {1})", "({0} | {0} & {1})",
                                "({0} ? {1} : {2})", "`MIX({0}, {1})"])
        return form.format(a, b, self.rng.choice(self.signals))

    def wire(self, stem="w"):
        name = self.design.fresh(stem)
        self.lines.append(f"{self.mark()}wire {name};")
        return name

    def offer(self, *nets):
        self.signals += nets
        self.unread += nets

    def feed(self):
        """What an input pin gets: a net, or one that logic makes a copy of."""
        net = self.signal()
        if self.rng.random() < 0.3:
            copy = self.wire()
            self.lines.append(f"assign {copy} = {net} | {net} & {self.rng.choice(self.signals)};")
            net = copy
        return self.design.slot(net, connection=[self.rng.choice(self.signals), f"~{net}"])

    def instance(self, kind, pins, parameters="", by_position=False):
        name = self.design.fresh("u")
        listed = pins.values() if by_position else [f".{pin}({net})" for pin, net in pins.items()]
        self.lines.append(f"{self.mark()}{kind} {parameters} {name} ({', '.join(listed)});")
        return name

    def logic(self):
        net, way = self.wire(), self.rng.randrange(4)
        pins = {"A": self.signal(), "B": self.signal(), "Y": net}
        if way == 0:
            gate = self.rng.choice(["nand", "xor"])
            self.lines.append(f"{gate} ({net}, {pins['A']}, {pins['B']});")
        elif way == 1 and self.design.has_library:
            cell = self.rng.choice(["NAND", "NOR", "XOR"])
            self.instance(cell, pins, by_position=self.rng.random() < 0.3)
        elif way == 1:
            self.instance("\\$_MUX_ ", {**pins, "S": self.signal()})
        else:
            self.lines.append(f"assign {net} = {self.expression()};")
        self.offer(net)

    def bus(self):
        narrow, wide = self.design.fresh("w"), self.design.fresh("w")
        sign = self.design.choose("sign", ["", "signed"])
        self.lines += [
            f"{self.mark()}wire {sign} [0:1] {narrow};",
            f"assign {narrow} = {{{self.signal()}, {self.signal()}}};",
            f"`ifdef FAST\n  wire [3:1] {wide} = {narrow};",
            f"`elsif SLOW\n  wire [3:1] {wide} = ~{narrow};\n  `endif",
        ]
        self.offer(f"{wide}[1]", f"{wide}[3]")

    def clock(self, edge):
        """Returns a slot for a clock that has this edge."""
        clock = self.rng.choice(["c0", "c0", "c1"])
        slot = self.design.slot(clock, clock=["c0", "c1"])
        if self.rng.random() < 0.15:
            inverse = self.wire()
            self.lines.append(f"assign {inverse} = ~{slot};")
            slot, edge = inverse, {"posedge": "negedge", "negedge": "posedge"}.get(edge)
        self.design.triggers.add((clock, edge))
        return slot

    def register(self):
        name, value = self.design.fresh("q"), self.rng.choice("01")
        start = self.design.slot(f" = {value}", initial_value=[" = 0", " = 1", ""])
        self.lines.append(f"reg {name}{start};")
        return name

    def flip_flop(self):
        design, rng, state = self.design, self.rng, self.register()
        edge = rng.choice(["posedge", "negedge"])
        events = f"{design.slot(edge, edge=['posedge', 'negedge'])} {self.clock(edge)}"
        head = f"always @({events})"
        if rng.random() < 0.4:
            reset = design.choose("reset", [", posedge r) if (r)", ", negedge r) if (!r)"])
            head = f"always @({events}{reset} {state} <= {design.choose('reset', ['0', '1'])}; else"
        if rng.random() < 0.3:
            head += f" if ({self.signal()})"
        self.pending.append(lambda: self.lines.append(f"{head} {state} <= {self.expression()};"))
        self.offer(state)

    def flip_flop_cell(self):
        design, state = self.design, self.wire()
        kinds = {"\\$_DFF_P_ ": "posedge", "\\$_DFF_N_ ": "negedge"}
        kind = self.rng.choice([*kinds] + ["DFF"] * design.has_library)
        clock, name = self.clock(kinds.get(kind)), design.fresh("u")
        head = f"{kind} {name} (.C({clock}), "
        if kind in kinds:
            head = design.slot(head, lost_clock=[f"\\$_FF_ {name} ("],
                               edge=[head.replace(kind, other) for other in kinds])
        self.pending.append(lambda: self.lines.append(f"{head}.D({self.feed()}), .Q({state}));"))
        self.offer(state)

    def latch(self):
        state, level = self.register(), self.design.choose("edge", ["g", "!g"])
        self.lines.append(f"always @* if ({level}) {state} <= {self.signal_that_changes()};")
        self.design.triggers.add(("g", "level"))
        self.offer(state)

    def signal_that_changes(self):
        return f"{self.expression(1)} ^ {self.signals[0]}"

    def connect(self, ports):
        """The nets for the ports of a module, and those of them that it drives."""
        pins, driven = {}, []
        for port in ports:
            if port.name in CONTROLS:
                pins[port.name] = port.name
                continue
            bits = [self.feed() if port.flow == "input" else self.wire() for _ in port.bits]
            driven += bits * (port.flow != "input")
            pins[port.name] = self.design.concatenation(bits)
        return pins, driven

    def with_parameters(self, kind, pins, values, by_position=False):
        design, way = self.design, self.rng.randrange(5)
        first, second = design.value("parameter", values), design.value("parameter", VALUES)
        listed = ["", f"#(.P({first}))", f"#(.Q({second}), .P({first}))", f"#({first})", ""][way]
        listed = design.slot(listed, parameter_list=["", f"#(.Q({first}))", "#(.P(7))"])
        name = self.instance(kind, pins, listed, by_position)
        if way >= 3 and self.rng.random() < 0.7:
            self.lines.append(f"defparam {name}.Q = {second};")

    def box(self):
        design = self.design
        if not design.boxes or self.rng.random() < 0.4:
            design.boxes.append(Box(design))
        box = self.rng.choice(design.boxes)
        pins, driven = self.connect(box.ports)
        self.with_parameters(box.name, pins, box.values, self.rng.random() < 0.3)
        self.offer(*driven)

    def output_pin(self, net):
        """A mutant has the pin on another net, which a buffer drives from this one."""
        other = self.wire()
        self.lines.append(f"buf ({other}, {net});")
        return self.design.slot(net, lost_driver=[other, ""])

    def unknown_box(self):
        net = self.wire("solid")
        pins = {"a": self.feed(), "b": self.feed(), "y": self.output_pin(net)}
        self.with_parameters(self.design.choose("type", ["ext_and", "ext_or"]), pins, VALUES)
        self.offer(net)

    def three_state(self, net, enable):
        design, data, way = self.design, self.signal(), self.rng.randrange(3)
        if way == 0:
            self.lines.append(design.slot(
                f"assign {net} = {enable} ? {data} : 1'bz;",
                three_state=[f"assign {net} = {enable} ? 1'bz : {data};",
                             f"assign {net} = {data} ? {enable} : 1'bz;", ""]))
        elif way == 1:
            gate = design.slot(self.rng.choice(["bufif1", "notif1"]),
                               three_state=["bufif0", "bufif1", "notif0", "notif1"])
            self.lines.append(f"{gate} ({net}, {data}, {enable});")
        else:
            self.instance("TRI" if design.has_library else "\\$_TBUF_ ",
                          {"A": data, "E": enable, "Y": self.output_pin(net)})

    def shared_net(self):
        net, enable = self.wire(), self.enable()
        self.three_state(net, enable)
        if self.rng.random() < 0.5:
            self.three_state(net, f"~{enable}")
        else:
            self.instance("ext_pull", {"a": self.feed(), "y": self.output_pin(net)})
        self.offer(net)

    def floating_net(self):
        net, seen = self.wire(), self.wire("solid")
        self.three_state(net, self.enable())
        self.instance("ext_floats", {"a": net, "y": self.output_pin(seen)})
        self.offer(seen)
        for _ in range(0 if self.depth else self.rng.randrange(3)):
            self.ports.append(Port(self.design, "output", self.design.fresh("z"), 1))
            self.lines.append(f"assign {self.ports[-1].name} = {net};")

    def pad(self):
        port = Port(self.design, "inout", self.design.fresh("p"), self.rng.randint(1, 2))
        self.ports.append(port)
        for bit in port.bits:
            if self.rng.random() < 0.8:
                self.three_state(bit, self.enable())
        self.offer(*port.bits)

    def inner(self):
        design = self.design
        done = [module for module in design.modules if module.depth > self.depth]
        if done and self.rng.random() < 0.4:
            module = self.rng.choice(done)
        else:
            module = Module(design, design.fresh("sub"), self.depth + 1)
        pins, driven = self.connect(module.ports)
        given = design.choose("inner_parameter", ["", "#(4)", "#(.K(2'sb11))", "#(.K(2'b11))"])
        self.instance(module.name, pins, given, self.rng.random() < 0.3)
        self.offer(*driven)

    def outputs(self):
        for i in range(2):
            port = self.data_port("output", f"o{i}")
            self.ports.append(port)
            for bit in port.nets:
                value = self.unread.pop() if self.unread else self.expression(1)
                if self.unread and self.rng.random() < 0.5:
                    value += " ^ " + self.unread.pop()
                self.lines.append(f"assign {bit} = {value};")
