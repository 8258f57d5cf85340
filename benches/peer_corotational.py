"""The second-order peak load of a tower in OpenSees.

Members are chains of corotational force-based elements with elastic-plastic sections. A beam's load
is lumped at its nodes, so it stays vertical and hinges form only at nodes, where the chain can
kink. The load rises until no step finds equilibrium or a beam has hinges at both ends and in its
span. From there the beam would carry more only as a cable.
"""

from __future__ import annotations

import time
from dataclasses import dataclass
from itertools import pairwise

import openseespy.opensees as ops

import frames
from frames import Problem
from peer_opensees import start_analysis, start_model

HARDENING = 1e-6
SYSTEM = "SparseSYM"
# A moment within this share of Mp is a hinge.
AT_YIELD = 1e-4


@dataclass(frozen=True)
class Mesh:
    """The elements to a beam and to a column, and the longest and shortest step of load factor."""

    beam: int
    column: int
    step: float
    least_step: float


@dataclass(frozen=True)
class Beam:
    """A beam's elements from left to right, and its plastic moment."""

    elements: list[int]
    mp: float

    def reserve(self) -> float:
        """The share of Mp that the last of its mechanism's three hinges lacks."""
        moments = [ops.basicForce(tag)[2] for tag in self.elements]
        left = ops.basicForce(self.elements[0])[1]
        return 1 - float(min(left, max(moments), -moments[-1])) / self.mp


def peak(tower: Problem, mesh: Mesh) -> tuple[float, float]:
    """The peak load factor, and the CPU seconds inside `analyze`."""
    beams = _build(tower, mesh)
    start_analysis(SYSTEM, mesh.step)
    factor, seconds, longest = 0.0, 0.0, mesh.step
    step, reserves = longest, [1.0] * len(beams)
    while min(reserves) > AT_YIELD:
        ops.integrator("LoadControl", step)
        start = time.process_time()
        failed = ops.analyze(1)
        seconds += time.process_time() - start
        if failed:
            if step <= mesh.least_step:
                break
            step = longest = max(step / 2, mesh.least_step)
            continue
        factor += step
        before, reserves = reserves, [beam.reserve() for beam in beams]
        # Going half way to the forecast mechanism allows for hinges that hasten it.
        ahead = [step * b / (a - b) / 2 for a, b in zip(before, reserves, strict=True) if b < a]
        longest = min(2 * longest, mesh.step)
        step = max(min([longest, *ahead]), mesh.least_step)
    return factor, seconds


def _build(tower: Problem, mesh: Mesh) -> list[Beam]:
    nodes, sections = start_model(tower, HARDENING)
    ops.geomTransf("Corotational", 1)
    beams, last_node, last_element = [], len(nodes), 0
    for member in frames.members(tower):
        count = mesh.beam if member.wy else mesh.column
        piece, (x, y) = member.length / count, tower["nodes"][member.start]
        inner = range(last_node + 1, last_node + count)
        for k, node in enumerate(inner, 1):
            ops.node(node, x + k * piece * member.cos, y + k * piece * member.sin)
        chain = pairwise([nodes[member.start], *inner, nodes[member.end]])
        elements = dict(enumerate(chain, last_element + 1))
        last_node, last_element = last_node + len(inner), last_element + count
        for tag, ends in elements.items():
            ops.element("forceBeamColumn", tag, *ends, 1, sections[member.section])
            for node in ends if member.wy else ():
                ops.load(node, 0.0, member.wy * piece / 2, 0.0)
        if member.wy:
            beams.append(Beam(list(elements), float(tower["sections"][member.section]["mp"])))
    return beams
