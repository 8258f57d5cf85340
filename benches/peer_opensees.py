"""The collapse load of a tower by a first-order pushover in OpenSees.

Force-based elements keep equilibrium exactly under a line load, and have an elastic-plastic section
at each Lobatto point. A column is one element. A beam is two, so that its own mechanism moves a
node. An untimed pilot under load control finds the freedom that the mechanism moves most. The timed
pushover then drives that freedom until the load factor stops rising.
"""

from __future__ import annotations

import os
import time

import openseespy.opensees as ops

import frames
from frames import Problem

# Just enough hardening to keep a joint whose members have all yielded from being singular.
HARDENING = 1e-8
BEAM_POINTS = 5
COLUMN_POINTS = 3
PILOT_STEP = 0.02
# Movement beyond this many metres rides on the hardening alone.
RUNAWAY = 10.0
# The pushover takes so many steps to the pilot's last sound movement, and goes on at that pace.
STEPS = 20
# It ends when a step raises the load factor by less than this share, or cannot be halved again.
PLATEAU = 1e-5
MOST_HALVINGS = 10
# Kilonewtons and metres in each unit that `rotula new tower` writes.
UNITS = {"GPa": 1e6, "cm2": 1e-4, "cm4": 1e-8}

Tags = dict[str, int]


def pushover(tower: Problem) -> tuple[float, float]:
    """The highest load factor carried, and the seconds of analysis."""
    node, freedom, movement = _pilot(tower)
    _begin(tower)
    carried, halvings, start = 0.0, 0, time.perf_counter()
    while halvings <= MOST_HALVINGS:
        ops.integrator("DisplacementControl", node, freedom, movement / STEPS / 2**halvings)
        if ops.analyze(1) != 0:
            halvings += 1
            continue
        before, carried = carried, ops.getLoadFactor(1)
        if carried - before < PLATEAU * carried / 2**halvings:
            break
        halvings = max(halvings - 1, 0)
    return carried, time.perf_counter() - start


def _pilot(tower: Problem) -> tuple[int, int, float]:
    """The node and freedom that move fastest as collapse nears, and how far they had moved."""
    _begin(tower)
    freedoms = [(node, freedom) for node in ops.getNodeTags() for freedom in (1, 2)]
    before = after = [0.0] * len(freedoms)
    while max(map(abs, after)) < RUNAWAY and ops.analyze(1) == 0:
        before, after = after, [ops.nodeDisp(*freedom) for freedom in freedoms]
    fastest = max(range(len(freedoms)), key=lambda k: abs(after[k] - before[k]))
    return (*freedoms[fastest], before[fastest])


def _begin(tower: Problem) -> None:
    _build(tower, *start_model(tower))
    start_analysis("BandSPD", PILOT_STEP)


def start_analysis(system: str, step: float) -> None:
    """Sets up Newton's method under load control, with this solver of equations."""
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormUnbalance", 1e-3, 20)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", step)
    ops.analysis("Static")


def _quantity(text: str) -> float:
    number, unit = text.split()
    return float(number) * UNITS[unit]


def start_model(tower: Problem, hardening: float = HARDENING) -> tuple[Tags, Tags]:
    """Defines the joints, supports, sections and wind. Returns the tags of joints and sections.

    A section's tag also names its rule of `COLUMN_POINTS`, and the next tag that of `BEAM_POINTS`.
    """
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    nodes = {name: tag for tag, name in enumerate(tower["nodes"], 1)}
    for name, (x, y) in tower["nodes"].items():
        ops.node(nodes[name], float(x), float(y))
    for name in tower["supports"]:
        ops.fix(nodes[name], 1, 1, 1)
    sections = {name: 2 * k for k, name in enumerate(tower["sections"], 1)}
    for name, tag in sections.items():
        section = tower["sections"][name]
        e, a, i = (_quantity(section[key]) for key in "eai")
        ops.uniaxialMaterial("Elastic", tag, e * a)
        ops.uniaxialMaterial("Steel01", tag + 1, float(section["mp"]), e * i, hardening)
        ops.section("Aggregator", tag, tag, "P", tag + 1, "Mz")
        ops.beamIntegration("Lobatto", tag, tag, COLUMN_POINTS)
        ops.beamIntegration("Lobatto", tag + 1, tag, BEAM_POINTS)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for name, fx in frames.wind(tower).items():
        ops.load(nodes[name], float(fx), 0.0, 0.0)
    return nodes, sections


def _build(tower: Problem, nodes: Tags, sections: Tags) -> None:
    ops.geomTransf("Linear", 1)
    for k, member in enumerate(frames.members(tower), 1):
        start, end, section = nodes[member.start], nodes[member.end], sections[member.section]
        if not member.wy:
            ops.element("forceBeamColumn", 2 * k, start, end, 1, section)
            continue
        middle, (x, y) = len(nodes) + k, tower["nodes"][member.start]
        ops.node(middle, x + member.length / 2, float(y))
        for tag, ends in ((2 * k, (start, middle)), (2 * k + 1, (middle, end))):
            ops.element("forceBeamColumn", tag, *ends, 1, section + 1)
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", float(member.wy))
