"""Towers in rolled profiles, and the M-N curve of an I section, worked out apart from Rotula."""

from __future__ import annotations

import csv
from collections import defaultdict
from functools import cache
from pathlib import Path

import numpy as np

import frames
from frames import Problem

TABLES = Path(__file__).parent.parent / "src/section/catalogue/data"
METRES = {"(mm)": 0.001, "(in)": 0.0254}
FY = 355e3
# Enough to leave the curve within 1e-8 of the exact one.
STRIPS = 8000


class Curve:
    """With a band of half-depth z given to N, the rest of the section carries M."""

    def __init__(self, h: float, b: float, tw: float, tf: float, r: float) -> None:
        # Each part has strips of its own, so that none straddles a corner.
        toe, root = h / 2 - tf - r, h / 2 - tf
        turns = np.linspace(0, np.pi / 2, STRIPS)
        parts = (np.linspace(0, toe, STRIPS), toe + r * np.sin(turns))
        self.z = np.unique(np.concatenate([*parts, np.linspace(root, h / 2, STRIPS)]))
        middles, depths = (self.z[1:] + self.z[:-1]) / 2, np.diff(self.z)
        fillets = 2 * (r - np.sqrt(np.maximum(r**2 - np.maximum(middles - toe, 0) ** 2, 0)))
        areas = np.where(middles < root, tw + fillets, b) * depths
        self.n = 2 * FY * np.concatenate([[0], np.cumsum(areas)])
        lost = 2 * FY * np.concatenate([[0], np.cumsum(areas * middles)])
        self.m = lost[-1] - lost
        self.np, self.mp = float(self.n[-1]), float(self.m[0])
        self._slopes = np.arctan2(self.n / self.np, self.m / self.mp)

    def moment(self, n: float) -> float:
        """The greatest moment that goes with an axial force."""
        return float(np.interp(abs(n), self.n, self.m))

    def tangent(self, n: float, m: float) -> tuple[float, float]:
        """The a and b of the tangent a N + b M = 1 in the direction of these forces."""
        k = min(
            int(self._slopes.searchsorted(np.arctan2(abs(n) / self.np, abs(m) / self.mp))),
            len(self.z) - 1,
        )
        reach = float(self.z[k] * self.n[k] + self.m[k])
        return float(np.copysign(self.z[k], n)) / reach, float(np.copysign(1, m)) / reach


@cache
def family(table: str, prefix: str) -> dict[str, Curve]:
    """The profiles of a table whose names start so, lightest first."""
    with (TABLES / f"{table}.csv").open(encoding="utf-8") as file:
        heading, *rows = csv.reader(file)
    unit = METRES[heading[1].split()[1]]
    curves = {
        name: Curve(*(float(size) * unit for size in sizes[:5]))
        for name, *sizes in rows
        if name.startswith(prefix)
    }
    return dict(sorted(curves.items(), key=lambda pair: pair[1].np))


def curve(profile: str) -> Curve:
    """That of a profile which `in_profiles` chooses."""
    return (family("ipe", "IPE") | family("w", "W14X"))[profile]


def in_profiles(tower: Problem) -> Problem:
    """The tower with IPE beams and W14 columns: the lightest that keep each section's Mp, the
    columns under the floors above them."""
    members, thrust = frames.members(tower), defaultdict[str, float](float)
    needed = defaultdict[str, float](float)
    for member in reversed(members):
        if member.wy:
            for node in (member.start, member.end):
                thrust[node] -= member.wy * member.length / 2
        else:
            thrust[member.start] += thrust[member.end]
            needed[member.section] = max(needed[member.section], thrust[member.end])
    sections = {}
    for name, section in tower["sections"].items():
        profiles = family("w", "W14X") if name in needed else family("ipe", "IPE")
        enough = (p for p, own in profiles.items() if own.moment(needed[name]) >= section["mp"])
        sections[name] = {"profile": next(enough, list(profiles)[-1]), "fy": FY}
    return {**tower, "sections": sections}


def in_bending(tower: Problem) -> Problem:
    """A tower in profiles, with their plastic moments alone."""
    sections = {name: {"mp": curve(own["profile"]).mp} for name, own in tower["sections"].items()}
    return {**tower, "sections": sections}


def haunched(tower: Problem) -> Problem:
    """A tower in profiles, with a haunch over a tenth of each end of each beam."""
    members = dict(tower["members"])
    for name, member in zip(tower["members"], frames.members(tower), strict=True):
        if member.wy:
            haunch = {"length": member.length / 10}
            members[name] = members[name] | {"haunch": {"start": haunch, "end": haunch}}
    return {**tower, "members": members}
