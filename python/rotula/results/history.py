"""The results of `history`."""

from __future__ import annotations

import functools

from ..records import Displacement, Named, Reaction, Record, Table
from .base import Drawn
from .shared import Hinge, MemberForces, Sway, _members_of


class NumberedHinge(Hinge):
    """A hinge, which keeps its number when it travels, unloads or forms again."""

    number: int


class Factored(Record):
    """The state at a load factor of 1."""

    members: Named[MemberForces]
    reactions: Named[Reaction]
    displacements: Named[Displacement]
    hinges: Table[NumberedHinge]


class Event(Record):
    """A load at which hinges form or unload."""

    load_factor: float
    constant_share: float
    hinges: Table[NumberedHinge]
    unloaded: Table[NumberedHinge]
    displacements: Named[Displacement]
    rotations: list[float]
    extensions: list[float]

    @functools.cached_property
    def members(self) -> Named[MemberForces]:
        """The forces at this event. Past 50,000 members times events, only the last has a shape."""
        return _members_of(self)


class Residual(Record):
    """What is left after unloading."""

    members: Named[MemberForces]
    reactions: Named[Reaction]
    displacements: Named[Displacement]
    hinges: Table[Hinge]


class LoadHistory(Record):
    """The path under one combination."""

    load_factor: float | None
    ending: str | None
    collapse_load_factor: float | None
    imperfection: Sway | None
    factored: Factored | None
    events: Table[Event]
    hinges: Table[NumberedHinge]
    members: Named[MemberForces]
    residual: Residual | None


class History(Drawn):
    """The path under each ultimate combination."""

    second_order: bool
    load_factor: float
    governing: str
    combinations: Named[LoadHistory]
