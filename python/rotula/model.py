"""A frame as Rotula understood it: in the frame's units, whatever was typed, and by names."""

from __future__ import annotations

from .records import Ends, Named, Record, Table


class Units(Record):
    """The units of every number."""

    force: str
    length: str


class Node(Record):
    """A position in global axes."""

    x: float
    y: float


class BySign(Record):
    """A size under sagging, tension or a positive reaction, and the opposite; `None` is no limit."""

    positive: float | None
    negative: float | None


class Hold(Record):
    """How one movement is held. Without a `spring` it is rigid."""

    spring: float | None
    capacity: BySign


class Support(Record):
    """What holds a node, in axes turned by `angle`. A movement that is free is `None`."""

    angle: float
    x: Hold | None
    y: Hold | None
    rz: Hold | None
    z: Hold | None
    rx: Hold | None
    ry: Hold | None
    nominally_pinned: bool


class Masonry(Record):
    """Rigid blocks. Without `friction` nothing slides, and without `strength` nothing crushes."""

    depth: float
    width: float
    unit_weight: float | None
    friction: float | None
    strength: float | None


class Section(Record):
    """The numbers that the analyses use. `rotula.section` has the properties of the shape."""

    profile: str | None
    steel: str | None
    mp: BySign | None
    np: BySign | None
    ea: float | None
    ei: BySign | None
    tp: float | None
    gj: float | None
    depth: float | None
    mass: float | None
    for_design: bool
    families: list[str]
    masonry: Masonry | None


class Haunch(Record):
    """A tee of a member's own plates."""

    length: float
    depth: float | None
    face: str


class Joint(Record):
    """A connection with a strength or a stiffness of its own."""

    mp: BySign | None
    stiffness: float | None


class MemberEnd(Record):
    """One end of a member."""

    pinned: bool
    haunch: Haunch | None
    joint: Joint | None
    zone: float


class Restraints(Record):
    """The distances at which each face is held sideways; `None` if it is held all along."""

    top: list[float] | None
    bottom: list[float] | None


class Member(Record):
    """A member between two nodes."""

    from_: str
    to: str
    length: float
    rise: float | None
    blocks: int | None
    chord_of: str | None
    section: str
    tapers_to: str | None
    acts: str | None
    start: MemberEnd
    end: MemberEnd
    restraints: Restraints | None


class Axle(Record):
    """One force of a moving load."""

    at: float
    fx: float
    fy: float
    fz: float | None


class Load(Record):
    """One unfactored load. Its `type` decides its keys.

    It is in global axes and per true length, but a line load on masonry keeps its own `axes`.
    """

    case: str
    type: str
    node: str | None
    member: str | None
    at: float | None
    fx: float | None
    fy: float | None
    mz: float | None
    over: Ends | None
    wx: Ends | None
    wy: Ends | None
    ux: float | None
    uy: float | None
    rz: float | None
    fz: float | None
    mx: float | None
    my: float | None
    wz: Ends | None
    uz: float | None
    rx: float | None
    ry: float | None
    top: float | None
    bottom: float | None
    axes: str | None
    level: float | None
    unit_weight: float | None
    path: list[str]
    from_: str | None
    axles: Table[Axle]


class Case(Record):
    """What a load case is."""

    kind: str | None
    psi: float | None
    group: str | None
    pattern: bool


class Combination(Record):
    """A factored sum of cases."""

    factors: Named[float]
    constant: list[str]
    ultimate: bool
    service: bool
    arranges: str | None


class Limit(Record):
    """A limit on movement, as a length."""

    movement: str
    members: list[str]
    nodes: list[str]
    allowed: float
    combinations: list[str]


class Model(Record):
    """Every part of a frame."""

    title: str | None
    kind: str
    units: Units
    nodes: Named[Node]
    supports: Named[Support]
    sections: Named[Section]
    members: Named[Member]
    loads: Table[Load]
    cases: Named[Case]
    combinations: Named[Combination]
    limits: Table[Limit]
