"""Collapse and minimum-weight design of a tower as static linear programs in HiGHS.

Each member has the unknowns N, M at its start and M at its end. After them comes the load factor
(collapse) or each section's Mp (design). A loaded span starts with a cut at its middle, and gains
one at its peak whenever that exceeds Mp. In profiles, each end and each peak that passes the M-N
curve gains the tangent there.
"""

from __future__ import annotations

import math
import time
from collections import defaultdict
from dataclasses import dataclass

import highspy
import numpy as np

import frames
import rolled
from frames import Problem

YIELD_TOLERANCE = 1e-7
CURVE_TOLERANCE = 1e-6
# A time shorter than this is the best of several tries.
STEADY_SECONDS = 1.0
TRIES = 3
INF = math.inf

# The dual simplex with either pricing suits rounds of cuts better than HiGHS's default does, and
# better than its interior-point method, which cannot start from the last basis.
PRICINGS = {"Devex": 1, "Dantzig": 0}

Row = tuple[float, float, dict[int, float]]


@dataclass(frozen=True)
class Solved:
    """The load factor or the weight, and the time spent inside the solver."""

    value: float
    seconds: float
    method: str


def fastest(tower: Problem) -> Solved:
    """The quickest method's result. Each is stopped once it has taken longer than the best."""
    best = Solved(math.nan, INF, "")
    for _ in range(TRIES):
        for method, pricing in PRICINGS.items():
            solved = _Program(tower, pricing).solve(method, best.seconds)
            if solved is not None and solved.seconds < best.seconds:
                best = solved
        if best.seconds > STEADY_SECONDS:
            break
    return best


class _Program:
    def __init__(self, tower: Problem, pricing: int) -> None:
        self.tower = tower
        self.members = frames.members(tower)
        self.loaded = [k for k, member in enumerate(self.members) if member.wy]
        self.last = 3 * len(self.members)
        sections = tower["sections"]
        self.curves = {k: rolled.curve(s["profile"]) for k, s in sections.items() if "profile" in s}
        self.is_design = not self.curves and all("mp" not in own for own in sections.values())
        self.mp_column = {name: self.last + k for k, name in enumerate(tower["sections"])}
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("solver", "simplex")
        self.highs.setOptionValue("simplex_dual_edge_weight_strategy", pricing)
        self._add_unknowns()
        self._add_rows(self._equilibrium() + [self._cut(k, 0.5) for k in self.loaded])
        if self.is_design:
            self._add_rows(self._end_limits())

    def solve(self, method: str, allowed: float) -> Solved | None:
        # HiGHS counts this limit over all the rounds.
        self.highs.setOptionValue("time_limit", allowed)
        seconds = 0.0
        while seconds < allowed:
            start = time.perf_counter()
            self.highs.run()
            seconds += time.perf_counter() - start
            status = self.highs.getModelStatus()
            if status == highspy.HighsModelStatus.kTimeLimit:
                break
            if status != highspy.HighsModelStatus.kOptimal:
                raise RuntimeError(f"HiGHS ended with {status} by {method}")
            values = list(self.highs.getSolution().col_value)
            cuts = self._tangents(values) if self.curves else self._cuts(values)
            if not cuts:
                return Solved(abs(self.highs.getObjectiveValue()), seconds, method)
            self._add_rows(cuts)
        return None

    def _mp(self, k: int) -> float:
        name = self.members[k].section
        if self.curves:
            return self.curves[name].mp
        return float(self.tower["sections"][name].get("mp", INF))

    def _np(self, k: int) -> float:
        return self.curves[self.members[k].section].np if self.curves else INF

    def _add_unknowns(self) -> None:
        each = ((self._np(k), self._mp(k), self._mp(k)) for k in range(len(self.members)))
        sizes = [size for own in each for size in own]
        extra = len(self.mp_column) if self.is_design else 1
        lower, upper = [-size for size in sizes] + [0.0] * extra, sizes + [INF] * extra
        costs = np.zeros(len(lower))
        if self.is_design:
            for member in self.members:
                costs[self.mp_column[member.section]] += member.length
        else:
            costs[self.last] = -1
        self.highs.addVars(len(lower), np.array(lower), np.array(upper))
        self.highs.changeColsCost(len(lower), np.arange(len(lower), dtype=np.int32), costs)

    def _add_rows(self, rows: list[Row]) -> None:
        lower, upper, terms = zip(*rows, strict=True)
        starts = np.cumsum([0, *map(len, terms[:-1])], dtype=np.int32)
        columns = np.array([column for row in terms for column in row], dtype=np.int32)
        values = np.array([value for row in terms for value in row.values()])
        self.highs.addRows(
            len(rows), np.array(lower), np.array(upper), len(values), starts, columns, values
        )

    def _equilibrium(self) -> list[Row]:
        """At each free node, the forces on the members' ends add up to the load."""
        terms: dict[tuple[str, int], dict[int, float]] = defaultdict(dict)
        loads: dict[tuple[str, int], float] = defaultdict(float)
        for k, m in enumerate(self.members):
            for node, sign, moment in ((m.start, -1, 3 * k + 1), (m.end, 1, 3 * k + 2)):
                for axis, along, across in ((0, m.cos, -m.sin), (1, m.sin, m.cos)):
                    shear = sign * across / m.length
                    forces = {3 * k: sign * along, 3 * k + 1: shear, 3 * k + 2: -shear}
                    terms[node, axis] |= {column: v for column, v in forces.items() if v}
                terms[node, 2][moment] = sign
                loads[node, 1] += m.wy * m.length / 2
        for node, fx in frames.wind(self.tower).items():
            loads[node, 0] += fx
        free = [
            (row, loads[key]) for key, row in terms.items() if key[0] not in self.tower["supports"]
        ]
        if self.is_design:
            return [(load, load, row) for row, load in free]
        return [(0, 0, row | {self.last: -load} if load else row) for row, load in free]

    def _end_limits(self) -> list[Row]:
        return [
            (-INF, 0, {3 * k + end: sign, self.mp_column[member.section]: -1})
            for k, member in enumerate(self.members)
            for end in (1, 2)
            for sign in (1, -1)
        ]

    def _sag(self, k: int) -> float:
        """The w for which the span's own load adds w t (1 - t) to the moment."""
        return -self.members[k].wy * self.members[k].length ** 2 / 2

    def _cut(self, k: int, t: float) -> Row:
        ends, free = {3 * k + 1: 1 - t, 3 * k + 2: t}, self._sag(k) * t * (1 - t)
        if self.is_design:
            return (-INF, -free, ends | {self.mp_column[self.members[k].section]: -1})
        return (-INF, self._mp(k), ends | {self.last: free})

    def _cuts(self, values: list[float]) -> list[Row]:
        return [self._cut(k, at) for k in self.loaded if (at := self._excess_at(k, values))]

    def _tangents(self, values: list[float]) -> list[Row]:
        rows: list[Row] = []
        for k, member in enumerate(self.members):
            (n, a, b), w = values[3 * k : 3 * k + 3], self._sag(k) * values[self.last]
            peak = 0.5 + (b - a) / (2 * w) if w else 0
            for t in (0, 1, peak) if 0 < peak < 1 else (0, 1):
                m = a * (1 - t) + b * t + w * t * (1 - t)
                by_n, by_m = self.curves[member.section].tangent(n, m)
                if by_n * n + by_m * m > 1 + CURVE_TOLERANCE:
                    sizes = (by_n / by_m, 1 - t, t, self._sag(k) * t * (1 - t))
                    terms = zip((3 * k, 3 * k + 1, 3 * k + 2, self.last), sizes, strict=True)
                    limits = (-INF, 1 / by_m) if by_m > 0 else (1 / by_m, INF)
                    rows.append((*limits, {column: size for column, size in terms if size}))
        return rows

    def _excess_at(self, k: int, values: list[float]) -> float | None:
        """The share of the span at which its moment peaks above Mp."""
        a, b = values[3 * k + 1], values[3 * k + 2]
        w = self._sag(k) * (1 if self.is_design else values[self.last])
        mp = values[self.mp_column[self.members[k].section]] if self.is_design else self._mp(k)
        t = 0.5 + (b - a) / (2 * w)
        peak = a * (1 - t) + b * t + w * t * (1 - t)
        return t if 0 < t < 1 and peak > mp * (1 + YIELD_TOLERANCE) else None
