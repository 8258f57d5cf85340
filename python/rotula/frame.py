"""A checked problem, and the ways to one."""

from __future__ import annotations

import functools
import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, overload

from . import _native
from .diagrams import Diagram, Values, _sample
from .errors import InputError, _warn
from .model import Case, Combination, Limit, Load, Member, Model, Node, Section, Support, Units
from .records import Named, Table, _Origin


class Frame:
    """A checked problem, from a mapping with the shape of the problem file. It cannot change.

    For a variant, change what `to_dict` gives and make another.
    """

    def __init__(self, problem: Mapping[str, Any]) -> None:
        if isinstance(problem, str | bytes | os.PathLike):
            raise InputError("Frame takes a mapping; rotula.load reads a file, and loads its text")
        self._checked = _native.Frame.build(problem)
        _warn(self.warnings)

    @classmethod
    def _of(cls, native: _native.Frame) -> Frame:
        frame = cls.__new__(cls)
        frame._checked = native
        return frame

    @functools.cached_property
    def model(self) -> Model:
        """Every part at once."""
        origin = _Origin(None, self._checked.is_grillage())
        return Model(json.loads(self._checked.model()), origin)

    @property
    def title(self) -> str | None:
        """The heading of its reports."""
        return self.model.title

    @property
    def kind(self) -> str:
        """`frame` or `grillage`."""
        return self.model.kind

    @property
    def units(self) -> Units:
        """The units of every number, here and in its results."""
        return self.model.units

    @property
    def nodes(self) -> Named[Node]:
        """Where each node is."""
        return self.model.nodes

    @property
    def supports(self) -> Named[Support]:
        """The supports, by the names of their nodes."""
        return self.model.supports

    @property
    def sections(self) -> Named[Section]:
        """The strength and stiffness of each section."""
        return self.model.sections

    @property
    def members(self) -> Named[Member]:
        """The members. One of masonry is whole, and a steel arc is its chords, as in results."""
        return self.model.members

    @property
    def loads(self) -> Table[Load]:
        """The loads, case by case. One that names several nodes or members is given for each."""
        return self.model.loads

    @property
    def cases(self) -> Named[Case]:
        """The load cases."""
        return self.model.cases

    @property
    def combinations(self) -> Named[Combination]:
        """The combinations, with those made by a code or by a pattern."""
        return self.model.combinations

    @property
    def limits(self) -> Table[Limit]:
        """The limits on movement."""
        return self.model.limits

    @property
    def warnings(self) -> list[str]:
        """Likely slips in the problem."""
        return self._checked.warnings()

    @overload
    def position(self, member: str | int, distance: float) -> Values[float]: ...
    @overload
    def position(self, member: str | int, distance: Iterable[float]) -> Diagram: ...
    def position(self, member: str | int, distance: Any) -> Any:
        """`x` and `y` at a distance from a member's start, or at each of several."""
        return _sample(functools.partial(self._checked.position, str(member)), distance)

    def with_combination(self, name: str | int) -> Frame:
        """The same problem with one combination only."""
        return self._of(self._checked.with_combination(str(name)))

    def to_dict(self) -> dict[str, Any]:
        """The problem in the shape of its file, with any sizes that a design chose."""
        problem: dict[str, Any] = json.loads(self.to_json())
        return problem

    def to_toml(self) -> str:
        """A problem file that reads as this frame does. Comments are lost."""
        return self._checked.to_toml()

    def to_json(self) -> str:
        """The same as `to_toml`, in JSON."""
        return self._checked.to_json()

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save the problem, in JSON if the name ends in `.json` and otherwise in TOML."""
        self._checked.write(_path(path))

    def svg(self) -> str:
        """A drawing of the frame under each load case."""
        return self._checked.svg()

    def _repr_svg_(self) -> str:
        return self.svg()

    def __repr__(self) -> str:
        title = f" {self.title!r}" if self.title else ""
        return f"<Frame{title}: nodes {len(self.nodes)}, members {len(self.members)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.to_dict(),)

    def __deepcopy__(self, memo: object) -> Frame:
        return self


def _unpickled(problem: dict[str, Any]) -> Frame:
    return Frame._of(_native.Frame.build(problem))


def _path(path: object) -> str:
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"a file is named by its path, not by a `{type(path).__name__}`")
    return os.fsdecode(path)


def _warned(native: _native.Frame) -> Frame:
    _warn(native.warnings())
    return Frame._of(native)


def load(path: str | os.PathLike[str]) -> Frame:
    """Read and check a problem file, in TOML or JSON."""
    return _warned(_native.Frame.read(_path(path)))


def loads(text: str | bytes, name: str = "<text>") -> Frame:
    """Check the text of a problem file. Messages call it `name`."""
    if not isinstance(text, str | bytes):
        raise InputError(f"loads takes a problem's text, not a `{type(text).__name__}`")
    data = text.encode(errors="replace") if isinstance(text, str) else text
    return _warned(_native.Frame.parse(data, name))


def new(
    template: Literal["arch", "beam", "portal", "gable", "grillage", "tower", "truss", "warehouse"],
    *,
    span: float | None = None,
    height: float | None = None,
    rise: float | None = None,
    bays: int | None = None,
    storeys: int | None = None,
    panels: int | None = None,
    blocks: int | None = None,
    load: float | None = None,
    pitch: float | None = None,
    spacing: float | None = None,
    snow: float | None = None,
    wind: float | None = None,
    unsized: bool = False,
) -> Frame:
    """The frame that `rotula new` writes, in kN and m. Each `None` takes a usual value."""
    return loads(_native.template(locals()), f"<{template}>")


def schema() -> dict[str, Any]:
    """The JSON Schema of the problem file, and so of the mapping that `Frame` takes."""
    keys: dict[str, Any] = json.loads(_native.schema())
    return keys
