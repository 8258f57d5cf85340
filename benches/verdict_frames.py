"""Seeded frames of class 1 profiles, of many kinds, as Rotula's problem files in kN and m."""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import Any

Problem = dict[str, Any]

COLUMNS = [f"HEB {size}" for size in (140, 160, 180, 200, 220, 240)]
BEAMS = [f"IPE {size}" for size in (220, 240, 270, 300, 330, 360)]
BARS = [f"HEB {size}" for size in (100, 120, 140)]


class Sketch:
    """A frame as it is put together. A member is named after its nodes."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        kinds = {"column": COLUMNS, "beam": BEAMS, "bar": BARS}
        sections = {
            name: {"profile": self.random.choice(profiles), "steel": "S235"}
            for name, profiles in kinds.items()
        }
        self.base = self.random.choice(["pinned", "fixed"])
        self.problem: Problem = {
            "nodes": {},
            "supports": {},
            "sections": sections,
            "members": {},
            "loads": [],
        }

    def between(self, low: float, high: float) -> float:
        return round(self.random.uniform(low, high), 2)

    def node(self, name: str, x: float, y: float, support: str | None = None) -> None:
        self.problem["nodes"][name] = [x, y]
        if support:
            self.problem["supports"][name] = support

    def member(self, start: str, end: str, section: str, wy: float = 0, pins: bool = False) -> None:
        member = {"from": start, "to": end, "section": section}
        self.problem["members"][start + end] = member | ({"release": "both"} if pins else {})
        if wy:
            self.problem["loads"].append({"member": start + end, "wy": wy})

    def load(self, node: str, fx: float = 0, fy: float = 0) -> None:
        self.problem["loads"].append({"node": node, "fx": fx, "fy": fy})


def storeys(s: Sketch, bays: int, floors: int) -> tuple[float, float]:
    span, height, w = s.between(5, 9), s.between(3, 5.5), s.between(8, 25)
    heavy, wind = s.random.choice([0, 100, 300]), s.random.choice([0, 4, 15])
    for line in range(bays + 1):
        s.node(f"n{line}0", line * span, 0, s.base)
        for floor in range(1, floors + 1):
            s.node(f"n{line}{floor}", line * span, floor * height)
            s.member(f"n{line}{floor - 1}", f"n{line}{floor}", "column")
            if line:
                s.member(f"n{line - 1}{floor}", f"n{line}{floor}", "beam", -w)
            else:
                s.load(f"n0{floor}", fx=wind)
        s.load(f"n{line}{floors}", fy=-heavy)
    return span, height


def sway(s: Sketch) -> None:
    storeys(s, 1, 1)


def multi_storey(s: Sketch) -> None:
    storeys(s, s.random.choice([1, 2]), s.random.choice([2, 3]))


def leaning(s: Sketch) -> None:
    span, height = storeys(s, 1, 1)
    s.node("foot", 2 * span, 0, "pinned")
    s.node("head", 2 * span, height)
    s.member("foot", "head", "column", pins=True)
    s.member("n11", "head", "beam", pins=True)
    s.load("head", fy=-s.between(150, 600))


def braced(s: Sketch) -> None:
    storeys(s, 1, 1)
    s.member("n00", "n11", "bar", pins=True)
    s.load("n01", fy=-s.between(200, 600))


def gables(s: Sketch, spans: int, pitch: float, is_tied: bool = False) -> None:
    span, height, w = s.between(10, 18), s.between(4, 7), s.between(4, 9)
    for line in range(spans + 1):
        s.node(f"f{line}", line * span, 0, s.base)
        s.node(f"e{line}", line * span, height)
        s.member(f"f{line}", f"e{line}", "column")
        if line:
            s.node(f"a{line}", (line - 0.5) * span, height + pitch * span / 2)
            s.member(f"e{line - 1}", f"a{line}", "beam", -w)
            s.member(f"a{line}", f"e{line}", "beam", -w)
    if is_tied:
        s.member("e0", "e1", "bar", pins=True)
    s.load("e0", fx=s.random.choice([0, 5, 15]))


def pitched(s: Sketch) -> None:
    gables(s, 1, s.between(0.1, 0.4))


def tied(s: Sketch) -> None:
    gables(s, 1, s.between(0.15, 0.4), is_tied=True)


def multi_span(s: Sketch) -> None:
    gables(s, s.random.choice([2, 3]), s.between(0.1, 0.3))


def truss(s: Sketch) -> None:
    """A Warren girder, with pins or with rigid joints."""
    panels, width, depth = s.random.choice([2, 3, 4]), s.between(3, 6), s.between(1.5, 3)
    pins = s.random.random() < 0.5
    for k in range(panels + 1):
        s.node(f"b{k}", k * width, 0, {0: "pinned", panels: "roller"}.get(k))
    for k in range(panels):
        s.node(f"t{k}", (k + 0.5) * width, depth)
        s.load(f"t{k}", fy=-100)
        ends = [(f"b{k}", f"b{k + 1}"), (f"b{k}", f"t{k}"), (f"t{k}", f"b{k + 1}")]
        for start, end in ends + ([(f"t{k - 1}", f"t{k}")] if k else []):
            s.member(start, end, "bar", pins=pins)


KINDS: list[Callable[[Sketch], None]] = [
    sway,
    multi_storey,
    leaning,
    braced,
    pitched,
    tied,
    multi_span,
    truss,
]


def frame(seed: int) -> tuple[str, Problem]:
    """The kind of frame that a seed gives, and the frame."""
    kind, sketch = KINDS[seed % len(KINDS)], Sketch(seed)
    kind(sketch)
    return kind.__name__.replace("_", "-"), sketch.problem
