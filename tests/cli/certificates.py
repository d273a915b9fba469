"""A second checker, written from docs/certificates.md, for circuits of a few inputs.

It ignores the hints, and decides each claim by the signals' whole truth tables.
"""
import struct
import zlib

HEADER = b"simresub certificate 1\n"
START, ROUND, PART, END = range(4)
GATE, COPY, CLAIM, EXPORT = range(4)


class Refused(Exception):
    pass


def require(condition):
    if not condition:
        raise Refused


def split(content):
    """The records' payloads."""
    require(content.startswith(HEADER))
    at, checksum, payloads = len(HEADER), 0, []
    while at < len(content):
        end = at + 4 + int.from_bytes(content[at : at + 4], "little")
        payloads.append(content[at + 4 : end])
        checksum, at = zlib.crc32(payloads[-1], checksum), end + 4
        require(content[end:at] == struct.pack("<I", checksum))
    return payloads


class Record:
    def __init__(self, payload):
        self.left, self.previous = list(reversed(payload)), 0

    def number(self, limit=1 << 32):
        number = 0
        for shift in range(0, 35, 7):
            require(self.left)
            number |= (self.left[-1] & 127) << shift
            if self.left.pop() < 128:
                require(number < limit)
                return number
        raise Refused

    def literal(self, nodes):
        code = self.number()
        self.previous += -(code + 1) // 2 if code % 2 else code // 2
        require(0 <= self.previous < 2 * nodes)
        return self.previous

    def listing(self, inputs):
        """Per node: its two fanins, or None."""
        require(self.number() == inputs)
        nodes = [None] * (1 + inputs)
        for _ in range(self.number()):
            nodes.append((self.literal(len(nodes)), self.literal(len(nodes))))
        return nodes


def image(images, literal):
    require(images[literal // 2] is not None)
    return images[literal // 2] ^ literal % 2


class Forms(dict):
    """Numbers each circuit by its form after hashing, as a literal."""

    def gate(self, images, fanins):
        a, b = sorted(image(images, fanin) for fanin in fanins)
        if a == 0 or a == b ^ 1:
            return 0
        return b if a in (1, b) else self.setdefault((a, b), 2 * ((1 << 32) + len(self)))

    def of(self, nodes, literals):
        images = []
        for node, fanins in enumerate(nodes):
            images.append(self.gate(images, fanins) if fanins else 2 * node)
        return [image(images, literal) for literal in literals]


class Classes(dict):
    def __init__(self, pairs):
        for a, b in pairs:
            self.unite(a, b)

    def find(self, literal):
        while literal in self:
            literal = self[literal]
        return literal

    def unite(self, a, b):
        a, b = sorted((self.find(a), self.find(b)))
        if a // 2 != b // 2:
            self[b], self[b ^ 1] = a, a ^ 1


def replay(record, nodes, run, known):
    """Checks a part's steps, adding its gates to `nodes`. Returns its exports."""
    rows, classes, exports, tables = 1 << nodes.count(None) - 1, Classes(known), [], []

    def signal():
        return record.literal(len(nodes))

    def table(literal):
        while len(tables) <= literal:
            fanins = nodes[node := len(tables) // 2]
            value = tables[fanins[0]] & tables[fanins[1]] if fanins else sum(
                1 << row for row in range(rows) if 2 * row >> node & 1)
            tables.extend((value, value ^ (1 << rows) - 1))
        return tables[literal]

    while record.left:
        step = record.number(4)
        if step == GATE:
            nodes.append((signal(), signal()))
        elif step == COPY:
            old, fanins = signal(), (signal(), signal())
            require(old % 2 == 0 and nodes[old // 2])
            require(sorted(map(classes.find, fanins)) == sorted(map(classes.find, nodes[old // 2])))
            classes.unite(old, 2 * len(nodes))
            nodes.append(fanins)
        elif step == CLAIM:
            for _ in range(record.number()):
                signal()
            for a, b in [(signal(), signal()) for _ in range(record.number())]:
                require(table(a) == table(b))
                classes.unite(a, b)
        else:
            old, new = signal(), signal()
            require(old // 2 in run and classes.find(old) == classes.find(new))
            exports.append((old // 2, new ^ old % 2))
    return exports


def play_round(record, parts, inputs, slots, forms):
    """Returns the new circuit's chain and the forms of its outputs."""
    nodes, views, known = record.listing(inputs), [], []
    while record.left or not views:
        chain, outputs = slots.get(record.number(16)) or require(False)
        view = [record.literal(len(nodes)) for _ in outputs]
        require(forms.of(nodes, view) == outputs and len(views) < 16)
        known += [pair for other, earlier in views if other == chain for pair in zip(earlier, view)]
        views.append((chain, view))
    end = 1 + inputs
    images = [2 * node if node < end else None for node in range(len(nodes))]
    for part in parts:
        run = range(end, end := end + part.number(len(nodes) - end + 1))
        exports = replay(part, signals := list(nodes), run, known)
        for gate in () if exports else run:
            images[gate] = forms.gate(images, nodes[gate])
        own = list(images)
        for fanins in signals[len(nodes):]:
            is_there = all(own[fanin // 2] is not None for fanin in fanins)
            own.append(forms.gate(own, fanins) if is_there else None)
        for gate, literal in exports:
            own[gate] = images[gate] = image(own, literal)
    return views[0][0], [image(images, literal) for literal in views[0][1]]


def check(content, a, b):
    """Raises Refused unless the certificate proves the two Aags equal, output by output."""
    records, slots, forms = [Record(payload) for payload in split(content)], {}, Forms()
    kinds = [record.number(4) for record in records]
    require(kinds and kinds[-1] == END and END not in kinds[:-1])
    for at, (kind, record) in enumerate(zip(kinds[:-1], records)):
        if kind == PART:
            require(kinds[at - 1] in (ROUND, PART))
            continue
        slot = record.number(16)
        if kind == START:
            nodes = record.listing(a.inputs)
            outputs = [record.literal(len(nodes)) for _ in range(record.number())]
            require(not record.left)
            slots[slot] = at, forms.of(nodes, outputs)
        else:
            end = next(later for later in range(at + 1, len(kinds)) if kinds[later] != PART)
            slots[slot] = play_round(record, records[at + 1 : end], a.inputs, slots, forms)
    first, last = (slots.get(records[-1].number(16)) or require(False) for _ in range(2))
    require(first[0] == last[0] and not records[-1].left)
    classes = Classes(zip(first[1], last[1]))
    sides = (forms.of([None] * (1 + aag.inputs) + aag.gates, aag.outputs) for aag in (a, b))
    require(all(classes.find(x) == classes.find(y) for x, y in zip(*sides)))
