"""The results of `elastic`."""

from __future__ import annotations

from ..records import Displacement, Named, Reaction, Record, Table
from .base import Drawn
from .check import Finding
from .shared import Crossing, Envelope, MemberForces, Moving, Sway


class Station(Record):
    """The state at one point of a member."""

    at: float
    n: float
    v: float
    m: float
    t: float | None
    ux: float
    uy: float
    uz: float | None


class ElasticMember(MemberForces):
    """The forces in a member, and its largest distance from its chord."""

    deflection: float
    deflection_at: float
    stations: Table[Station]


class ElasticState(Record):
    """The frame under one combination."""

    displacements: Named[Displacement]
    reactions: Named[Reaction]
    members: Named[ElasticMember]
    imperfection: Sway | None
    slack: list[str]
    lifted: list[str]


class InfluenceLine(Record):
    """One effect, at each position of a moving load."""

    effect: str
    subject: str
    at: float | None
    values: list[float]


class Influence(Record):
    """The influence lines of one moving load."""

    from_: str
    positions: list[float]
    lines: Table[InfluenceLine]


class Elastic(Drawn):
    """The elastic state under each combination."""

    second_order: bool
    combinations: Named[ElasticState]
    envelopes: Named[Envelope]
    case_reactions: Named[Named[Reaction]]
    limits: Table[Finding]
    moving: Table[Crossing]
    influence: Named[Influence]


class Buckled(Drawn, Moving):
    """How far a frame got in second order, and the shape in which it buckled."""

    combination: str
    load_factor: float
    ending: str
    shape: Named[Displacement]
