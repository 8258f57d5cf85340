"""Rotula beside other programs, on the same problems."""

from __future__ import annotations

import math

import frames
import peer_corotational
import peer_highs
import peer_opensees
import peer_pycba
from product import Rotula, Size, tables
from report import Report, duration, figures, target

# Both sides solve the same convex problem, to about a tenth of this.
SAME_OPTIMUM = 2e-6
# An incremental analysis places its hinges on a mesh and ends between two steps.
SAME_COLLAPSE = 0.02
# OpenSees is timed at two accuracies of its peak. The second is the one that Rotula keeps to.
SAME_PEAKS = (0.005, 0.001)
# OpenSees's models, from the cheapest. The first that is accurate enough is the one timed.
MESHES = [
    peer_corotational.Mesh(beam, column, step=0.1, least_step=0.002)
    for beam, column in ((2, 1), (4, 1), (6, 1), (8, 2), (12, 2))
]
# The most that Rotula's time may be of HiGHS's, by the number of members.
RATIO_TARGETS = {2460: 0.5, 10100: 0.25}


def against_highs(rotula: Rotula, report: Report, sizes: list[Size]) -> None:
    """Collapse and design of towers."""
    report.table(
        "Work",
        "Members",
        "Rotula",
        "HiGHS",
        "Ratio",
        "Target",
        "HiGHS, tuned",
        "Ratio",
        "Answers differ by",
    )
    for command, key, options in (
        ("collapse", "load_factor", []),
        ("design", "weight", ["--unsized"]),
    ):
        for size in sizes:
            text = rotula.tower(size, *options)
            ours, tower = rotula.run(command, text), tables(text)
            shipped = peer_highs.fastest(tower, peer_highs.AS_SHIPPED)
            tuned = peer_highs.fastest(tower, peer_highs.TUNED)
            members, ratio = len(tower["members"]), ours.seconds / shipped.seconds
            most = RATIO_TARGETS.get(members)
            farther = max(shipped.value, tuned.value, key=lambda value: abs(value - ours[key]))
            report.row(
                f"`{command}`",
                f"{members:,}",
                duration(ours.seconds),
                f"{duration(shipped.seconds)} ({shipped.method})",
                figures(ratio),
                target(f"≤ {most}", ratio <= most) if most else "",
                f"{duration(tuned.seconds)} ({tuned.method})",
                figures(ours.seconds / tuned.seconds),
                report.difference(
                    f"HiGHS, {command} of {members}", farther, ours[key], SAME_OPTIMUM
                ),
            )


def against_incremental(rotula: Rotula, report: Report, sizes: list[Size]) -> None:
    """Collapse loads by the programs that raise the load step by step."""
    report.table("Problem", "Load factor", "Rotula", "Peer", "Its time", "Its error")

    def compare(name: str, problem: frames.Problem, peer: str, found: tuple[float, float]) -> float:
        ours = rotula.run("collapse", problem)
        factor = ours["load_factor"]
        error = report.difference(f"{peer}, {name}", found[0], factor, SAME_COLLAPSE)
        report.row(
            name, figures(factor, 6), duration(ours.seconds), peer, duration(found[1]), error
        )
        return factor

    span, mp, load = 8.0, 300.0, 35.0
    beam = frames.two_span_beam(span, mp, load)
    factor = compare("Two-span beam", beam, "PyCBA", peer_pycba.two_spans(span, mp, load))
    exact = (6 + 4 * math.sqrt(2)) * mp / (load * span**2)
    report.difference("the two-span beam's closed form", factor, exact, SAME_OPTIMUM)
    for size in sizes:
        tower = tables(rotula.tower(size))
        name = f"Tower of {len(tower['members']):,} members"
        compare(name, tower, "OpenSees", peer_opensees.pushover(tower))


def in_second_order(rotula: Rotula, report: Report, sizes: list[Size]) -> None:
    """Peak loads of towers, beside the cheapest OpenSees model that is as accurate."""
    report.table(
        "Members",
        "Peak",
        "Moves, refined",
        "Rotula",
        "OpenSees",
        "Its elements to a beam, a column",
        "Its error",
        "Ratio",
        "Target",
    )
    for size in sizes:
        text = rotula.tower(size)
        ours, tower = rotula.run("history", text, "--second-order"), tables(text)
        refined = rotula.run("history", text, "--second-order", "--refine=2")["load_factor"]
        moves = report.difference("refining", ours["load_factor"], refined, SAME_PEAKS[-1])
        members, meshes, peak = len(tower["members"]), iter(MESHES), math.inf
        for accuracy in SAME_PEAKS:
            while abs(peak / refined - 1) > accuracy and (finer := next(meshes, None)):
                mesh = finer
                peak, seconds = peer_corotational.peak(tower, mesh)
            ratio, is_aimed_at = (
                ours.seconds / seconds,
                (members, accuracy) == (630, SAME_PEAKS[-1]),
            )
            report.row(
                f"{members:,}",
                figures(ours["load_factor"], 5),
                moves,
                duration(ours.seconds),
                duration(seconds),
                f"{mesh.beam}, {mesh.column}",
                report.difference(f"OpenSees, peak of {members}", peak, refined, SAME_COLLAPSE),
                figures(ratio),
                target("≤ 0.1", ratio <= 0.1) if is_aimed_at else "",
            )
