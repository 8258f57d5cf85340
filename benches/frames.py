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


def warehouse() -> Problem:
    """A 25 m pitched portal with two sections to choose and ten combinations."""
    ultimate: dict[str, dict[str, float]] = {"snow": {"dead": 1.35, "snow": 1.5}}
    service: dict[str, dict[str, float]] = {"service snow": {"snow": 1}}
    for side in ("left", "right"):
        ultimate[f"snow, {side}"] = {"dead": 1.35, "snow": 1.5, side: 0.9}
        ultimate[f"{side}, snow"] = {"dead": 1.35, "snow": 0.75, side: 1.5}
        ultimate[f"{side}, uplift"] = {"dead": 1, side: 1.5}
        service[f"service {side}"] = {side: 1}
    rafters = ["BC", "CD"]
    return {
        "nodes": {"A": [0, 0], "B": [0, 6], "C": [12.5, 8.2], "D": [25, 6], "E": [25, 0]},
        "supports": {"A": "pinned", "E": "pinned"},
        "sections": {name: {"family": "UB", "steel": "S355"} for name in ("columns", "rafters")},
        "members": {
            **{name: _member(name, "columns") for name in ("AB", "DE")},
            **{name: _member(name, "rafters") for name in rafters},
        },
        "loads": [
            {"case": "dead", "self_weight": True},
            {"case": "dead", "member": rafters, "wy": -2.1},
            {"case": "snow", "member": rafters, "wy": -3.6, "axes": "projected"},
            {"case": "left", "member": "AB", "wx": 2.9},
            {"case": "left", "member": "DE", "wx": 1.3},
            {"case": "left", "member": rafters, "wy": 1.8, "axes": "local"},
            {"case": "right", "member": "DE", "wx": -2.9},
            {"case": "right", "member": "AB", "wx": -1.3},
            {"case": "right", "member": rafters, "wy": 1.8, "axes": "local"},
        ],
        "combinations": {
            **{name: {"factors": factors} for name, factors in ultimate.items()},
            **{name: {"factors": factors, "limit": "service"} for name, factors in service.items()},
        },
        "limits": [
            {"span": rafters, "deflection": "L/200"},
            {"member": ["AB", "DE"], "drift": "H/150"},
        ],
    }


def from_catalogue(tower: Problem) -> Problem:
    """The tower with drift limits and nine sections: three kinds of member in three bands."""
    xs, ys = zip(*tower["nodes"].values(), strict=True)
    sections, regrouped, columns = {}, {}, []
    for name, member in tower["members"].items():
        (x0, _), (x1, y1) = tower["nodes"][member["from"]], tower["nodes"][member["to"]]
        kind = "beams" if x0 != x1 else "outer" if x0 in (min(xs), max(xs)) else "inner"
        section = f"{kind} {math.ceil(3 * y1 / max(ys))}"
        sections[section] = {"family": "IPE" if kind == "beams" else "HEB", "steel": "S355"}
        regrouped[name] = {**member, "section": section}
        if kind != "beams":
            columns.append(name)
    return {
        **tower,
        "sections": sections,
        "members": regrouped,
        "loads": [*with_cases(tower), {"case": "gravity", "self_weight": True}],
        "combinations": {
            "ULS": {"factors": {"gravity": 1, "wind": 1}},
            "SLS": {"factors": {"gravity": 0.7, "wind": 0.7}, "limit": "service"},
        },
        "limits": [{"member": columns, "drift": "H/300"}],
    }


def _member(name: str, section: str) -> Problem:
    return {"from": name[0], "to": name[1], "section": section}
