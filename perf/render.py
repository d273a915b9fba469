"""Turns the profile on standard input into a table (OUT.txt) and a flame graph (OUT.svg)."""

from __future__ import annotations

import argparse
import html
import re
import sys
import zlib
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

from stacks import READERS

Stack = tuple[str, ...]  # outermost function first

WIDTH, MARGIN, ROW, LETTER = 1200, 10, 17, 7.3  # pixels
# Frames that every stack has, and that say nothing about the program.
START_UP = re.compile(r"_start|__libc_start_\w+|_*clone3?|start_thread|scope_try")
# Memory is charged to whoever asked these for it.
ALLOCATOR = re.compile(r"scope_(alloc|zeroed|resize|reserve)|vec_\w+")


@dataclass
class Frame:
    weight: int = 0
    callees: dict[str, Frame] = field(default_factory=dict)


def tidy(names: list[str], unit: str) -> Stack:
    """Also drops the suffixes of symbol versions and of the copies that GCC specialises."""
    names = [re.sub(r"(\.(constprop|isra|part|cold)|@).*", "", name) for name in names]
    names = [name for name in names if not START_UP.fullmatch(name)]
    while unit == "bytes" and names and ALLOCATOR.fullmatch(names[-1]):
        names.pop()
    return tuple(names) or ("[start-up]",)


def table(stacks: Counter[Stack], title: str, unit: str) -> Iterator[str]:
    own: Counter[str] = Counter()
    within: Counter[str] = Counter()
    for stack, weight in stacks.items():
        own[stack[-1]] += weight
        within.update(dict.fromkeys(stack, weight))
    total = sum(stacks.values())
    yield f"{title}\n{total:,} {unit}\n"
    yield f"{unit:>13}    own  with callees  function"
    for name in sorted(within, key=lambda name: (-own[name], -within[name], name)):
        yield f"{own[name]:13,} {own[name] / total:6.1%} {within[name] / total:13.1%}  {name}"


def box(name: str, note: str, x: float, y: int, width: float) -> str:
    shade = zlib.crc32(name.encode())
    letters = int((width - 4) / LETTER)
    label = name if len(name) <= letters else name[: letters - 1] + "…" if letters > 2 else ""
    return (
        f"<g><title>{html.escape(name)}: {note}</title>"
        f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{ROW}" stroke="white" '
        f'stroke-width="0.5" fill="#f8{150 + shade % 70:02x}{80 + shade % 59:02x}"/>'
        f'<text x="{x + 2:.1f}" y="{y + ROW - 5}">{html.escape(label)}</text></g>'
    )


def flame_graph(stacks: Counter[Stack], title: str, unit: str) -> Iterator[str]:
    """Callers lie above their callees, each as wide as its share."""
    total = sum(stacks.values())
    root = Frame(total)
    for stack, weight in stacks.items():
        frame = root
        for name in stack:
            frame = frame.callees.setdefault(name, Frame())
            frame.weight += weight
    scale = (WIDTH - 2 * MARGIN) / total
    boxes, bottom = [], 0
    pending = [(f"all {total:,} {unit}", root, float(MARGIN), 2 * ROW)]
    while pending:
        name, frame, x, y = pending.pop()
        note = f"{frame.weight:,} {unit}, {frame.weight / total:.1%}"
        boxes.append(box(name, note, x, y, frame.weight * scale))
        bottom = max(bottom, y + ROW)
        for callee, inner in sorted(frame.callees.items(), key=lambda item: -item[1].weight):
            if inner.weight * scale >= 1:
                pending.append((callee, inner, x, y + ROW))
                x += inner.weight * scale
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + MARGIN}" '
        'font-family="monospace" font-size="12"><rect width="100%" height="100%" fill="white"/>'
        f'<text x="{MARGIN}" y="{ROW + 3}" font-weight="bold">{html.escape(title)}</text>'
    )
    yield from boxes
    yield "</svg>"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--title", required=True)
    parser.add_argument("kind", choices=READERS)
    parser.add_argument("out", metavar="OUT")
    options = parser.parse_args()
    unit = "bytes" if options.kind == "heap" else "samples"
    stacks: Counter[Stack] = Counter()
    for names, weight in READERS[options.kind](sys.stdin.buffer.read()):
        if weight:
            stacks[tidy(names, unit)] += weight
    if not stacks:
        sys.exit("perf/profile: the profile is empty; the run was too short or too small")
    title = "".join(c if c.isprintable() else "?" for c in options.title)
    for suffix, draw in ((".txt", table), (".svg", flame_graph)):
        text = "\n".join(draw(stacks, title, unit)) + "\n"
        Path(options.out + suffix).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
