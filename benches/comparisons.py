"""Rotula beside other programs, on the same problems."""

from __future__ import annotations

import math

import frames
import peer_corotational
import peer_highs
import peer_opensees
import peer_pycba
import rolled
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
# The most that Rotula's time may be of tuned HiGHS's, by the number of members.
IN_PROFILES = {630: 0.15}
IN_BENDING = {"collapse": {630: 0.4, 2460: 0.4, 10100: 0.4}, "design": {110: 1.0, 630: 1.0}}
# The same, of its own time on those profiles' plastic moments alone.
OVER_BENDING = {2460: 10.0, 10100: 10.0}
# Larger towers are not given to HiGHS's rounds of tangent cuts: that takes too long.
MOST_FOR_HIGHS = 630


def _ratio(ratio: float, most: float | None) -> str:
    return figures(ratio) + (f"; {target(f'≤ {most:g}', ratio <= most)}" if most else "")


def in_profiles(rotula: Rotula, report: Report, sizes: list[Size]) -> None:
    """Collapse of towers in rolled profiles, with their exact M-N curves."""
    report.table(
        "Members",
        "Rotula",
        "HiGHS, tuned",
        "Ratio",
        "Answers differ by",
        "Over bending alone",
        "With haunches",
    )
    for size in sizes:
        tower = rolled.in_profiles(tables(rotula.tower(size)))
        ours, plain = (rotula.run("collapse", own) for own in (tower, rolled.in_bending(tower)))
        members, peer = len(tower["members"]), ["not run", "", ""]
        haunched = duration(rotula.run("collapse", rolled.haunched(tower)).seconds)
        if members <= MOST_FOR_HIGHS:
            tuned, work = peer_highs.fastest(tower), f"HiGHS, {members} profiles"
            peer = [
                f"{duration(tuned.seconds)} ({tuned.method})",
                _ratio(ours.seconds / tuned.seconds, IN_PROFILES.get(members)),
                report.difference(work, tuned.value, ours["load_factor"], SAME_OPTIMUM),
            ]
        report.row(
            f"{members:,}",
            duration(ours.seconds),
            *peer,
            _ratio(ours.seconds / plain.seconds, OVER_BENDING.get(members)),
            haunched,
        )


def in_bending(rotula: Rotula, report: Report, sizes: list[Size]) -> None:
    """Collapse and design of towers whose sections are plastic moments."""
    report.table("Work", "Members", "Rotula", "HiGHS, tuned", "Ratio", "Answers differ by")
    for command, key, options in (
        ("collapse", "load_factor", []),
        ("design", "weight", ["--unsized"]),
    ):
        for size in sizes:
            text = rotula.tower(size, *options)
            ours, tower = rotula.run(command, text), tables(text)
            members, tuned = len(tower["members"]), peer_highs.fastest(tower)
            report.row(
                f"`{command}`",
                f"{members:,}",
                duration(ours.seconds),
                f"{duration(tuned.seconds)} ({tuned.method})",
                _ratio(ours.seconds / tuned.seconds, IN_BENDING[command].get(members)),
                report.difference(
                    f"HiGHS, {command} of {members}", tuned.value, ours[key], SAME_OPTIMUM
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
