"""The results of `check` and `reserve`."""

from __future__ import annotations

from ..records import Named, Record, Table
from .base import Drawn, Result
from .history import Factored
from .shared import Crossing, Envelope, Pattern


class Finding(Record):
    """One check of one thing in one combination."""

    kind: str
    combination: str
    subject: str
    value: float | None
    limit: float | None
    utilisation: float | None
    passed: bool
    within: str | None
    at: float | None
    clause: str
    working: str | None
    remedy: str | None


class LoadFactors(Record):
    """The multiples of one combination that the frame can carry, and its state under it."""

    load_factor: float | None
    critical_load_factor: float | None
    merchant_rankine: float | None
    second_order_load_factor: float | None
    factored: Factored | None


class Concurrent(Record):
    """Forces that act together: `[N, V, M]` at a member's end, or `[Fx, Fy, Mz]` at a support."""

    node: str
    member: str | None
    extremes: str
    combination: str
    forces: list[float]


class ScheduleItem(Record):
    """Like members together."""

    members: list[str]
    profile: str
    steel: str | None
    length: float
    haunch_length: float
    mass: float


class Check(Drawn):
    """The verdict on a frame, with every check behind it and what it leaves out."""

    passed: bool
    in_plane_only: bool
    checks: Table[Finding]
    combinations: Named[LoadFactors]
    envelopes: Named[Envelope]
    connections: Table[Concurrent]
    foundations: Table[Concurrent]
    schedule: Table[ScheduleItem]
    patterns: Table[Pattern]
    moving: Table[Crossing]
    not_checked: list[str]


class Reserve(Result):
    """The most that one case can be multiplied by, and the check that then fails."""

    case: str
    factor: float
    governing: Finding
    in_plane_only: bool
    not_checked: list[str]
    moving: Table[Crossing]
