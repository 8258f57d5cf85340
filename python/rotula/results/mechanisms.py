"""The results of `mechanisms` and `bounds`."""

from __future__ import annotations

import functools

from ..records import Named, Reaction, Record, Table
from .base import Drawn
from .shared import Hinge, MemberForces, Moving, _members_of


class CriticalSection(Record):
    """A place where a hinge can form."""

    name: str
    member: str
    at: float
    x: float
    y: float
    cause: str
    capacity: float | None
    capacities: list[float | None] | None
    force: float | None


class Link(Record):
    """A rigid part of a mechanism."""

    parts: list[str]
    rotation: float
    centre: list[float] | None
    movement: list[float]


class Mechanism(Moving):
    """A mechanism and its virtual work, with θ = 1."""

    name: str
    type: str
    hinges: Table[Hinge]
    internal_work: float | None
    external_work: float
    constant_work: float
    load_factor: float | None
    of: Named[float] | None
    coefficients: Named[float] | None
    work: float | None
    mp: float | None
    links: Table[Link]


class Stretch(Record):
    """Part of a member's length."""

    member: str
    from_: float
    to: float


class SpanMoments(Record):
    """A span's free and reactant moments."""

    span: str
    ends: list[float]
    section: str
    free: float
    reactant: float


class TravellingHinge(Record):
    """The load factor against the place of a hinge under a line load."""

    member: str
    at: float
    curve: list[list[float]]


class MechanismSet(Record):
    """The working for one combination."""

    load_factor: float | None
    governing: str | None
    critical_sections: Table[CriticalSection]
    redundancy: int
    bending_redundancy: int
    independent: Table[Mechanism]
    combined: Table[Mechanism]
    exhaustive: bool
    mp: float | None
    sized: Named[float] | None
    formula: str | None
    spans: Table[SpanMoments]
    travelling_hinges: Table[TravellingHinge]
    plastic_zones: Table[Stretch]

    @functools.cached_property
    def members(self) -> Named[MemberForces]:
        """The forces at collapse. There are none if hinges at mid-span miss the collapse load."""
        return _members_of(self)


class Mechanisms(Drawn):
    """The method of combining mechanisms, for each ultimate combination."""

    bending_only: bool
    combinations: Named[MechanismSet]


class Breach(Record):
    """A section that a trial mechanism leaves past yield."""

    section: str
    member: str
    at: float
    force: float
    utilisation: float | None


class Misplaced(Record):
    """A hinge put in the stronger member at a joint."""

    hinge: str
    mp: float
    weaker: list[str]
    weaker_mp: float


class Move(Record):
    """The hinges to close and to open for a lower upper bound."""

    from_: list[str]
    to: list[str]
    hinges: list[str]
    upper_bound: float


class Trial(Record):
    """A guessed mechanism, with the forces that go with it."""

    mechanism: Mechanism
    redundancy_left: int
    members: Named[MemberForces]
    utilisation: float | None
    breaches: Table[Breach]
    misplaced: Table[Misplaced]
    past_yield: Table[Stretch]
    freedoms: int
    next: Move | None


class Bound(Record):
    """What a guess proves in one combination. `members` are the forces of the lower bound."""

    upper_bound: float | None
    lower_bound: float | None
    exact: bool
    mp: float | None
    safe_mp: float | None
    sized: Named[float] | None
    members: Named[MemberForces]
    reactions: Named[Reaction]
    trial: Trial | None


class Bounds(Drawn):
    """The bounds from a guess, for each ultimate combination."""

    bending_only: bool
    combinations: Named[Bound]
