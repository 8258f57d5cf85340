"""The problems of the benchmark, as the tables of a problem file in kN and m."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

Problem = dict[str, Any]


@dataclass(frozen=True)
class Member:
    """A member of a tower. Only the beams, which run left to right, carry a load."""

    start: str
    end: str
    section: str
    length: float
    cos: float
    sin: float
    wy: float


def members(tower: Problem) -> list[Member]:
    """The members of a frame from `rotula new tower`, for the peers to model."""
    loads = {load["member"]: load["wy"] for load in tower["loads"] if "member" in load}
    found = []
    for name, member in tower["members"].items():
        start, end = member["from"], member["to"]
        (x0, y0), (x1, y1) = tower["nodes"][start], tower["nodes"][end]
        length = math.hypot(x1 - x0, y1 - y0)
        cos, sin, wy = (x1 - x0) / length, (y1 - y0) / length, loads.get(name, 0.0)
        if wy > 0 or (wy and cos != 1):
            raise ValueError(f"the peers' models do not cover the load on {name}")
        found.append(Member(start, end, member["section"], length, cos, sin, wy))
    return found


def wind(tower: Problem) -> dict[str, float]:
    """The horizontal force on each loaded node."""
    return {load["node"]: load["fx"] for load in tower["loads"] if "node" in load}


def with_cases(tower: Problem) -> list[Problem]:
    """The tower's loads, in the cases `gravity` and `wind`."""
    return [{**load, "case": "wind" if "node" in load else "gravity"} for load in tower["loads"]]


def with_combinations(tower: Problem, count: int) -> Problem:
    """The tower under `count` mixes of gravity and wind."""
    combinations = {
        f"C{k}": {"factors": {"gravity": 1 - 0.03 * k, "wind": (-1) ** k * (0.8 + 0.05 * k)}}
        for k in range(count)
    }
    return {**tower, "loads": with_cases(tower), "combinations": combinations}


def with_pattern(tower: Problem) -> Problem:
    """The tower with half of each beam's load in a pattern case."""
    halves = [
        {**load, "wy": load["wy"] / 2, "case": case}
        for load in tower["loads"]
        if "member" in load
        for case in ("dead", "live")
    ]
    gusts = [{**load, "case": "wind"} for load in tower["loads"] if "node" in load]
    return {**tower, "loads": halves + gusts, "cases": {"live": {"pattern": True}}}


def with_ten_combinations(portal: Problem) -> Problem:
    """A portal's dead load, snow and wind in eight ultimate mixes, and its two in service."""
    service = {name: mix for name, mix in portal["combinations"].items() if "limit" in mix}
    mixes = [(1.5, 0), (1.5, 0.9), (0.75, 1.5), (0, 1.5)]
    ultimate = {
        f"C{dead}-{snow}-{wind}": {"factors": {"dead": dead, "snow": snow, "wind": wind}}
        for dead in (1.35, 1)
        for snow, wind in mixes
    }
    return {**portal, "combinations": ultimate | service}


def two_span_beam(span: float, mp: float, load: float) -> Problem:
    """A beam over three simple supports under a uniform load."""
    return {
        "nodes": {"A": [0, 0], "B": [span, 0], "C": [2 * span, 0]},
        "supports": {"A": "pinned", "B": "roller", "C": "roller"},
        "sections": {"beam": {"mp": mp}},
        "members": {name: _member(name, "beam") for name in ("AB", "BC")},
        "loads": [{"member": ["AB", "BC"], "wy": -load}],
    }


def _member(name: str, section: str) -> Problem:
    return {"from": name[0], "to": name[1], "section": section}
