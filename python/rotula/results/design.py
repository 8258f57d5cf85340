"""The results of `design`."""

from __future__ import annotations

import functools

from ..frame import Frame
from ..records import Named, Record, Table
from .base import Drawn
from .check import Check, Finding
from .collapse import Collapse
from .shakedown import Shakedown
from .shared import Crossing


class SizedSection(Record):
    """One section, sized or given."""

    mp: float | None
    profile: str | None
    mass: float | None
    next_lighter: str | None
    governing: Finding | None
    undecided: bool
    np: float | None
    elastic_profile: str | None
    length: float
    weight: float
    sized: bool


class ChosenHaunch(Record):
    """A haunch whose length was chosen from a list."""

    member: str
    end: str
    length: float


class ConstraintHinge(Record):
    """A hinge of the mechanism behind an inequality."""

    name: str
    member: str
    at: float
    rotation: float
    extension: float
    support: str | None


class Constraint(Record):
    """The inequality Σ coefficients × Mp ≥ work."""

    combination: str
    constant_only: bool
    coefficients: Named[float]
    work: float
    active: bool
    multiplier: float
    hinges: Table[ConstraintHinge]
    curve: int | None


class Design(Drawn):
    """The lightest design, with its proof."""

    weight: float
    lower_bound: float
    gap: float | None
    optimal: bool
    settled: bool
    screened: bool
    haunches: Table[ChosenHaunch]
    mass: float | None
    cost: float | None
    elastic_mass: float | None
    saving: float | None
    check: Check | None
    load_factor: float | None
    sections: Named[SizedSection]
    constraints: Table[Constraint]
    unique: bool | None
    alternative: Named[float] | None
    shakedown: Shakedown | None
    moving: Table[Crossing]

    @functools.cached_property
    def frame(self) -> Frame:
        """The sized frame, to analyse or to write."""
        return Frame._of(self._origin.answer.frame())

    @functools.cached_property
    def collapse(self) -> Collapse:
        """The collapse analysis of the sized frame."""
        return Collapse._of(self._origin.answer.part(["collapse"]), self._origin.is_grillage)
