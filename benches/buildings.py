"""Buildings whose profiles are to be chosen, beside those of `problems`. Units are kN and m."""

from __future__ import annotations

from itertools import accumulate, pairwise

from frames import Problem

STOREY = 3.5


def office(storeys: int, bays: list[float], tier: int) -> Problem:
    """A sway frame with outer columns, inner columns and beams for every `tier` storeys."""
    lines = [0.0, *accumulate(bays)]
    members: Problem = {}
    for floor in range(1, storeys + 1):
        group = (floor - 1) // tier + 1
        for line in range(len(lines)):
            column = "outer" if line in (0, len(bays)) else "inner"
            foot, head = f"n{floor - 1}_{line}", f"n{floor}_{line}"
            members[f"c{floor}_{line}"] = {"from": foot, "to": head, "section": f"{column}{group}"}
        for bay in range(len(bays)):
            left, right = f"n{floor}_{bay}", f"n{floor}_{bay + 1}"
            members[f"b{floor}_{bay}"] = {"from": left, "to": right, "section": f"beam{group}"}
    beams = [name for name in members if name.startswith("b")]
    floors = range(1, storeys + 1)
    return {
        "nodes": {
            f"n{floor}_{line}": [x, floor * STOREY]
            for floor in range(storeys + 1)
            for line, x in enumerate(lines)
        },
        "supports": {f"n0_{line}": "fixed" for line in range(len(lines))},
        "sections": {
            name: {"family": "IPE" if name.startswith("beam") else "HEB", "steel": "S355"}
            for name in (member["section"] for member in members.values())
        },
        "members": members,
        "combinations": {
            "live": {"factors": {"dead": 1.35, "live": 1.5, "wind": 0.9}},
            "wind": {"factors": {"dead": 1.35, "live": 1.05, "wind": 1.5}},
            "back": {"factors": {"dead": 1, "wind": -1.5}},
            "floors": {"factors": {"live": 1}, "limit": "service"},
            "sway": {"factors": {"dead": 1, "live": 0.7, "wind": 1}, "limit": "service"},
        },
        "loads": [
            {"case": "dead", "self_weight": True},
            {"case": "dead", "member": beams, "wy": -22},
            {"case": "live", "member": beams, "wy": -15},
            {"case": "wind", "node": [f"n{floor}_0" for floor in floors], "fx": 18},
        ],
        "limits": [
            {"member": beams, "deflection": "L/360", "combinations": ["floors"]},
            {"member": [f"c{k}_0" for k in floors], "drift": "H/300", "combinations": ["sway"]},
        ],
    }


def braced(storeys: int, bays: list[float], tier: int) -> Problem:
    """The same in W shapes, with a hollow brace across the first bay of each storey."""
    problem = office(storeys, bays, tier)
    for name, section in problem["sections"].items():
        section |= {"family": "W", "max_depth": "25 in" if name.startswith("beam") else "16 in"}
    problem["sections"]["braces"] = {"family": "SHS", "steel": "S355"}
    for floor in range(1, storeys + 1):
        ends = {"from": f"n{floor - 1}_0", "to": f"n{floor}_1"}
        problem["members"][f"x{floor}"] = ends | {"section": "braces", "release": "both"}
    return problem


def truss(continuous: bool) -> Problem:
    """A Pratt roof truss of 24 m in hollow sections, with pinned or `continuous` chords."""
    panels, panel, depth = 8, 3.0, 2.0
    upper, lower = ([f"{chord}{joint}" for joint in range(panels + 1)] for chord in "UL")
    diagonals = [
        (upper[k], lower[k + 1]) if 2 * k < panels else (upper[k + 1], lower[k])
        for k in range(panels)
    ]
    bars = {
        "top": list(pairwise(upper)),
        "bottom": list(pairwise(lower)),
        "posts": list(zip(lower, upper, strict=True)),
        "diagonals": diagonals,
    }
    rigid = ("top", "bottom") if continuous else ()
    return {
        "nodes": {name: [k * panel, depth] for k, name in enumerate(upper)}
        | {name: [k * panel, 0] for k, name in enumerate(lower)},
        "supports": {lower[0]: "pinned", lower[-1]: "roller"},
        "sections": {name: {"family": "SHS", "steel": "S355"} for name in bars},
        "members": {
            start + end: {"from": start, "to": end, "section": name}
            | ({} if name in rigid else {"release": "both"})
            for name, own in bars.items()
            for start, end in own
        },
        "combinations": {
            "snow": {"factors": {"dead": 1.35, "snow": 1.5}},
            "sag": {"factors": {"dead": 1, "snow": 1}, "limit": "service"},
        },
        "loads": [
            {"case": "dead", "self_weight": True},
            {"case": "dead", "node": upper[1:-1], "fy": -9},
            {"case": "snow", "node": upper[1:-1], "fy": -14},
        ],
        "limits": [{"span": [a + b for a, b in bars["bottom"]], "deflection": "L/250"}],
    }
