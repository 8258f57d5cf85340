"""The results of `thrust`."""

from __future__ import annotations

from ..records import Named, Record, Table
from .base import Drawn
from .shared import Crossing, MasonryJoint


class ThrustRange(Record):
    """The horizontal force that one arch can have at its left springing."""

    least: float | None
    greatest: float | None


class ThrustState(Record):
    """The masonry under one combination. A value that has no limit is `None`."""

    geometric_factor: float | None
    least_depth: Named[float]
    least_thrust: float | None
    greatest_thrust: float | None
    least_friction: float | None
    arches: Named[ThrustRange]
    least_line: Table[MasonryJoint]
    greatest_line: Table[MasonryJoint]
    limiting_line: Table[MasonryJoint]


class Thrust(Drawn):
    """The lowest geometric factor of safety, and the lines of thrust under each combination."""

    geometric_factor: float | None
    combinations: Named[ThrustState]
    moving: Table[Crossing]
