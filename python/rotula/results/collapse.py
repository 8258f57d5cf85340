"""The results of `collapse`."""

from __future__ import annotations

from ..records import Named, Reaction, Record, Table
from .base import Drawn
from .shared import Crossing, Hinge, MasonryJoint, MemberForces, Pattern


class CollapseState(Record):
    """One combination at collapse. Its factors are `None` if it cannot collapse the frame."""

    load_factor: float | None
    lower_bound: float | None
    upper_bound: float | None
    kind: str | None
    unique_moments: bool
    hinges: Table[Hinge]
    at_yield: list[str]
    sliding: bool
    joints: Table[MasonryJoint]
    members: Named[MemberForces]
    reactions: Named[Reaction]


class Collapse(Drawn):
    """The lowest collapse load factor, and the state under each ultimate combination."""

    load_factor: float
    formula: str | None
    governing: str
    combinations: Named[CollapseState]
    patterns: Table[Pattern]
    moving: Table[Crossing]
