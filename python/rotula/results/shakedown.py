"""The results of `shakedown` and `cycles`."""

from __future__ import annotations

from ..records import Named, Reaction, Record, Table
from .base import Drawn
from .shared import Hinge, MemberForces, Moving, Pattern


class CycleStep(Record):
    """One state of the cycle that limits shakedown, and the hinges that it turns."""

    loads: str
    combination: str
    constant_only: bool
    shares: Named[list[str]]
    hinges: Table[Hinge]


class ResidualForces(Record):
    """Forces in equilibrium with no load."""

    members: Named[MemberForces]
    reactions: Named[Reaction]


class Shakedown(Drawn, Moving):
    """The shakedown load factor. Its `displacement` is what one cycle adds."""

    load_factor: float
    lower_bound: float
    upper_bound: float
    mode: str
    first_yield_load_factor: float | None
    alternating_load_factor: float | None
    collapse_load_factor: float | None
    cycle: Table[CycleStep]
    residual: ResidualForces
    patterns: Table[Pattern]
    moving_loads: list[str]
    not_checked: list[str]


class CycleRun(Record):
    """The cycle repeated at one load factor."""

    load_factor: float
    deflections: list[float]
    rotations: list[float]
    collapsed: bool


class Cycles(Drawn):
    """The cycle that limits shakedown, applied many times."""

    shakedown: Shakedown
    movement: str
    runs: Table[CycleRun]
