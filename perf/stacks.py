"""Reads the call stacks of a profile, each as its function names from the outside in and a weight.

gperftools writes addresses and the process's memory map. The script that it shipped to read them is
gone since 2.17, so the names come from addr2line.
"""

from __future__ import annotations

import array
import re
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Iterator

Sample = tuple[list[str], int]
RawSample = tuple[list[int], int]  # addresses, from the inside out

MAP_LINE = re.compile(r"^([0-9a-f]+)-([0-9a-f]+) \S+ ([0-9a-f]+) \S+ \d+ +(/.*)$", re.MULTILINE)
ELF_TYPE_AT, FIXED_ADDRESSES = 16, 2


def is_relocated(path: str) -> bool:
    with open(path, "rb") as file:
        return file.read(ELF_TYPE_AT + 1)[-1] != FIXED_ADDRESSES


def functions_in(path: str, offsets: list[int]) -> list[list[str]]:
    """For each offset: the function, and then those that are inlined there."""
    text = subprocess.run(
        ["addr2line", "--addresses", "--functions", "--inlines", "--demangle", "--exe", path],
        input="".join(f"{offset:#x}\n" for offset in offsets),
        stdout=subprocess.PIPE, text=True, errors="replace", check=True,
    ).stdout
    answers = re.split(r"^0x[0-9a-f]+\n", text, flags=re.MULTILINE)[1:]
    unknown = f"[{Path(path).name}]"
    return [
        [unknown if name == "??" else name for name in reversed(answer.splitlines()[::2])]
        for answer in answers
    ]


def named(samples: list[RawSample], memory_map: str) -> Iterator[Sample]:
    addresses = {address for stack, _ in samples for address in stack}
    starts: dict[str, int] = {}
    inside: dict[str, list[int]] = defaultdict(list)
    for start, end, offset, path in MAP_LINE.findall(memory_map):
        span = range(int(start, 16), int(end, 16))
        starts.setdefault(path, span.start - int(offset, 16))
        inside[path] += [address for address in addresses if address in span]
    names: dict[int, list[str]] = {}
    for path, found in inside.items():
        if found and Path(path).is_file():
            base = starts[path] if is_relocated(path) else 0
            names.update(zip(found, functions_in(path, [address - base for address in found])))
    for stack, weight in samples:
        yield [name for address in stack[::-1] for name in names.get(address, ["[?]"])], weight


def read_cpu(content: bytes) -> Iterator[Sample]:
    """Each record is words: a count, a length and addresses. The first and the last count 0."""
    words = array.array("L")
    words.frombytes(content[: len(content) - len(content) % words.itemsize])
    samples, at = [], 2 + words[1] if words else 0
    while at < len(words) and words[at]:
        count, length = words[at : at + 2]
        # All but the first are return addresses, which may lie in the next function already.
        stack = [address - (i > 0) for i, address in enumerate(words[at + 2 : at + 2 + length])]
        samples.append((stack, count))
        at += 2 + length
    return named(samples, content[(at + 3) * words.itemsize :].decode(errors="replace"))


def read_heap(content: bytes) -> Iterator[Sample]:
    """Each line has the blocks and bytes in use, those ever allocated, and return addresses."""
    text, _, memory_map = content.decode(errors="replace").partition("MAPPED_LIBRARIES:")
    lines = re.findall(r"^ *\d+: +(\d+) \[.*\] @((?: 0x[0-9a-f]+)+)$", text, re.MULTILINE)
    samples = [([int(word, 16) - 1 for word in stack.split()], int(size)) for size, stack in lines]
    return named(samples, memory_map)


def read_perf_script(content: bytes) -> Iterator[Sample]:
    """perf writes a paragraph for each sample, with `address name` lines from the inside out."""
    for sample in content.decode(errors="replace").split("\n\n"):
        names = re.findall(r"^\t *[0-9a-f]+ (.+)$", sample, re.MULTILINE)
        if names:
            yield names[::-1], 1


READERS = {"cpu": read_cpu, "heap": read_heap, "record": read_perf_script}
