"""The parts that several results have."""

from __future__ import annotations

import functools
import json
from collections.abc import Iterable
from typing import Any, overload

from ..diagrams import Diagram, Values, _parts, _sample, _Sampler
from ..records import Ends, Named, Record


class Sampled(Record):
    """A member's values, which can be had at any point."""

    def _sampler(self) -> _Sampler:
        raise NotImplementedError

    def _stations(self, parts: int) -> list[float]:
        raise NotImplementedError

    @overload
    def at(self, distance: float) -> Values[float]: ...
    @overload
    def at(self, distance: Iterable[float]) -> Diagram: ...
    def at(self, distance: Any) -> Any:
        """The exact values at a distance from the member's start, or at each of several.

        At a load they are those just before it.
        """
        return _sample(self._sampler(), distance)

    def diagram(self, parts: int = 20) -> Diagram:
        """Arrays to plot: at the ends of equal parts, at each peak, and on both sides of a jump."""
        return self.at(self._stations(_parts(parts)))


class MemberForces(Sampled):
    """The forces in a member. A point has `n`, `v` and `m`, and where there is a shape `ux`, `uy`.

    In a rigid-plastic result the shape is the mechanism, at the scale of its hinges. A grillage
    has `t`, and `uz`.
    """

    n: Ends
    v: Ends
    m: Ends
    t: Ends | None
    largest_moment: float
    largest_moment_at: float

    def _sampler(self) -> _Sampler:
        return functools.partial(self._origin.members(self._path[:-2]).at, self._path[-1])

    def _stations(self, parts: int) -> list[float]:
        return self._origin.members(self._path[:-2]).stations(self._path[-1], parts)


def _members_of(state: Record) -> Named[MemberForces]:
    """The forces of a state whose JSON leaves them out."""
    origin, path = state._origin, (*state._path, "members")
    members = json.loads(origin.members(state._path).json())
    return Named({name: MemberForces(own, origin, (*path, name)) for name, own in members.items()})


class Moving(Record):
    """A mechanism or a buckled shape."""

    @overload
    def displacement(self, member: str | int, distance: float) -> Values[float]: ...
    @overload
    def displacement(self, member: str | int, distance: Iterable[float]) -> Diagram: ...
    def displacement(self, member: str | int, distance: Any) -> Any:
        """`ux` and `uy` at a distance from a member's start, or at each of several."""
        sampler = functools.partial(self._origin.answer.displacement, self._path, str(member))
        return _sample(sampler, distance)


class Hinge(Record):
    """A place that yields: a hinge, a bar, a connection or a support."""

    name: str | None
    member: str
    at: float
    x: float
    y: float
    moment: float
    axial: float
    rotation: float
    extension: float
    torque: float | None
    twist: float | None
    face: str | None
    slip: float | None
    joint: bool
    support: str | None
    movement: str | None
    slack: bool


class MasonryJoint(Record):
    """The forces across one joint of masonry, and where the line of thrust crosses it."""

    member: str
    at: float
    n: float
    v: float
    m: float
    eccentricity: float
    x: float
    y: float
    face: str | None
    sliding: bool


class Reading(Record):
    """A value, where it is, and the combination that gives it."""

    value: float
    at: float
    combination: str


class Extremes(Record):
    """The two ends of a range."""

    least: Reading
    greatest: Reading


class Envelope(Sampled):
    """A member's extremes over the combinations. A point has `m_least`, `m_greatest` and so on."""

    n: Extremes
    v: Extremes
    m: Extremes
    t: Extremes | None
    deflection: Extremes | None

    def _sampler(self) -> _Sampler:
        return functools.partial(self._origin.answer.envelope(self._path).at, self._path[-1])

    def _stations(self, parts: int) -> list[float]:
        return self._origin.answer.envelope(self._path).stations(parts)


class Sway(Record):
    """The tilt of an imperfect frame."""

    angle: float
    height: float | None
    columns: int | None


class Pattern(Record):
    """How a pattern case was tried."""

    case: str
    shares: int
    exhaustive: bool


class Crossing(Record):
    """How the worst position of a moving load was found."""

    load: str
    from_: str
    worst_for: str
    tried: int
    step: float
    within: float
    change: float
