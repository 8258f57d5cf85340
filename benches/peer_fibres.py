"""The peak load of an imperfect frame of I profiles, by a fibre model in OpenSees.

Each member is eight corotational elements of elastic-plastic steel. It is bowed by L/1000 the way
that the loads bend it, and has the residual stresses of rolling. The frame is tilted by the angle of
EN 1993-1-1, 5.3.2, each way in turn. The load rises in steps that are halved wherever equilibrium
is lost, so the peak is approached from below.
"""

from __future__ import annotations

import csv
import itertools
import math
import os
from pathlib import Path

import openseespy.opensees as ops

from verdict_frames import Problem

E, FY = 210e6, 235e3
# Just enough hardening to keep a fully plastic section from being singular.
HARDENING = 1e-4
ELEMENTS, POINTS, STRIPS, LAYERS = 8, 4, 4, 12
BOW = 1 / 1000
# Newton's method can stall short of the peak, so the higher of two runs counts.
STEPS, HALVINGS = (25, 41), 6
# A mechanism has formed once a step, for its load, moves this many times as far as the first did.
SOFTENED = 60
HELD = {"fixed": (1, 1, 1), "pinned": (1, 1, 0), "roller": (0, 1, 0)}
CATALOGUES = Path(__file__).parent.parent / "src/section/catalogue/data"


def peak(problem: Problem, about: float, residual: bool) -> float:
    """The lower peak of the two tilts. `about` is its rough size, which sets the steps."""
    heights = [y for _, y in problem["nodes"].values()]
    columns = sum(1 for support in problem["supports"].values() if support != "roller")
    by_height = min(max(2 / math.sqrt(max(heights)), 2 / 3), 1)
    tilt = by_height * math.sqrt(0.5 * (1 + 1 / columns)) / 200
    peaks = []
    for angle in (tilt, -tilt):
        bows = _bows(problem, angle, about)
        reached = []
        for steps in STEPS:
            _build(problem, angle, bows, residual)
            reached.append(_push(about / steps))
        peaks.append(max(reached))
    return min(peaks)


def _push(step: float) -> float:
    carried, halvings, first, before = 0.0, 0, 0.0, 0.0
    while halvings <= HALVINGS:
        size = step / 2**halvings
        ops.integrator("LoadControl", size)
        if ops.analyze(1) != 0:
            halvings += 1
            continue
        moved = max(math.hypot(*ops.nodeDisp(node)[:2]) for node in ops.getNodeTags())
        flexibility, before = (moved - before) / size, moved
        first = first or flexibility
        if flexibility > SOFTENED * first:
            break
        carried += size
        # Shorter steps as the frame softens, so that none jumps past the peak.
        halvings = max(halvings, min(int(math.log2(max(flexibility / first, 1))) + 1, HALVINGS - 2))
    return carried


def _bows(problem: Problem, angle: float, about: float) -> dict[str, float]:
    """The side to which a small load bends each straight member."""
    chains = _build(problem, angle, {}, residual=False)
    ops.integrator("LoadControl", about / 10)
    ops.analyze(1)
    sides = {}
    for name, chain in chains.items():
        (x0, y0), (x1, y1) = ops.nodeCoord(chain[0]), ops.nodeCoord(chain[-1])
        start, middle, end = (ops.nodeDisp(chain[k]) for k in (0, ELEMENTS // 2, -1))
        dx, dy = (middle[k] - (start[k] + end[k]) / 2 for k in (0, 1))
        sides[name] = math.copysign(BOW, (x1 - x0) * dy - (y1 - y0) * dx)
    return sides


def _section(tag: int, profile: str, residual: bool) -> None:
    with open(CATALOGUES / f"{profile.split()[0].lower()}.csv") as table:
        row = next(row for row in csv.DictReader(table) if row["name"] == profile)
    h, b, tw, tf, r = (float(row[f"{key} (mm)"]) / 1000 for key in ("h", "b", "tw", "tf", "r"))
    # Linear from compression at the flange tips and mid-web to tension where they meet.
    locked = FY * (0.3 if h > 1.2 * b else 0.5) if residual else 0
    web = h - 2 * tf
    fibres = []
    for side in (-1, 1):
        fibres.append((side * (web / 2 - 0.2234 * r), (2 - math.pi / 2) * r * r, 0.0))
        for strip, depth in itertools.product(range(STRIPS), (0.25, 0.75)):
            stress = locked * (1 - 2 * (strip + 0.5) / STRIPS)
            fibres.append((side * (web / 2 + depth * tf), b * tf / STRIPS / 2, stress))
    for layer in range(LAYERS):
        share = (layer + 0.5) / LAYERS - 0.5
        fibres.append((share * web, tw * web / LAYERS, locked * (4 * abs(share) - 1)))
    for k, (_, _, stress) in enumerate(fibres):
        ops.uniaxialMaterial("InitStrainMaterial", 100 * tag + k, 1, stress / E)
    ops.section("Fiber", tag)
    for k, (height, area, _) in enumerate(fibres):
        ops.fiber(height, 0.0, area, 100 * tag + k)
    ops.beamIntegration("Lobatto", tag, tag, POINTS)


def _build(
    problem: Problem, angle: float, bows: dict[str, float], residual: bool
) -> dict[str, list[int]]:
    """Sets up the model, and gives the nodes along each member."""
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Steel01", 1, FY, E, HARDENING)
    ops.geomTransf("Corotational", 1)
    sections = {name: tag for tag, name in enumerate(problem["sections"], 1)}
    for name, tag in sections.items():
        _section(tag, problem["sections"][name]["profile"], residual)
    tags = itertools.count(1)

    def node(x: float, y: float) -> int:
        tag = next(tags)
        ops.node(tag, x + angle * y, y)
        return tag

    nodes = {name: node(x, y) for name, (x, y) in problem["nodes"].items()}
    chains, turned = {}, set()
    for name, member in problem["members"].items():
        ends = [member["from"], member["to"]]
        (x0, y0), (x1, y1) = (problem["nodes"][end] for end in ends)
        chain = []
        for k in range(ELEMENTS + 1):
            t, end = k / ELEMENTS, {0: ends[0], ELEMENTS: ends[1]}.get(k)
            if end and "release" not in member:
                turned.add(end)
                chain.append(nodes[end])
                continue
            bow = bows.get(name, 0) * math.sin(math.pi * t)
            x, y = x0 + t * (x1 - x0) - bow * (y1 - y0), y0 + t * (y1 - y0) + bow * (x1 - x0)
            chain.append(node(x, y))
            if end:
                ops.equalDOF(nodes[end], chain[-1], 1, 2)
        for pair in itertools.pairwise(chain):
            ops.element("forceBeamColumn", next(tags), *pair, 1, sections[member["section"]])
        chains[name] = chain
    for name, tag in nodes.items():
        x, y, rz = HELD.get(problem["supports"].get(name), (0, 0, 0))
        ops.fix(tag, x, y, int(rz or name not in turned))
    _load(problem, nodes, chains)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-7, 25)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    return chains


def _load(problem: Problem, nodes: dict[str, int], chains: dict[str, list[int]]) -> None:
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for load in problem["loads"]:
        if "node" in load:
            ops.load(nodes[load["node"]], float(load["fx"]), float(load["fy"]), 0.0)
            continue
        for pair in itertools.pairwise(chains[load["member"]]):
            length = math.dist(*(ops.nodeCoord(node) for node in pair))
            for node in pair:
                ops.load(node, 0.0, load["wy"] * length / 2, 0.0)
