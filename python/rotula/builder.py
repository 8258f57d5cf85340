"""A frame described in code."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Mapping
from typing import Any

from .errors import InputError
from .frame import Frame


class Builder:
    """Collects the parts of a frame, in any order.

    Keyword arguments are the keys of the problem file, and `None` leaves one out. Those here are
    its top-level keys, such as `title`, `units` and `combinations="EN 1990"`. Each method returns
    the builder, and nothing is checked before `build`.
    """

    def __init__(self, **keys: Any) -> None:
        self._problem = _Entries(_given(keys))
        self._parts: dict[str, Any] = {}

    def node(self, name: str | int, x: float | str, y: float | str) -> Builder:
        """Add a node. A quantity is a number in the frame's units, or text such as `"4500 mm"`."""
        return self._name("nodes", name, (x, y))

    def support(self, node: str | int, hold: Any = None, **keys: Any) -> Builder:
        """Support a node: `"fixed"`, `"pinned"`, `"roller"`, or movements such as `["x", "rz"]`."""
        return self._name("supports", node, _given({"hold": hold, **keys}))

    def section(self, name: str | int, /, **keys: Any) -> Builder:
        """Add a section, such as `mp=100` or `profile="IPE 300", steel="S275"`."""
        return self._name("sections", name, _given(keys))

    def member(
        self, name: str | int, from_: str | int, to: str | int, section: Any, **keys: Any
    ) -> Builder:
        """Add a member between two nodes."""
        ends = {"from": from_, "to": to, "section": section}
        return self._name("members", name, _Entries(ends, _given(keys)))

    def load(self, **keys: Any) -> Builder:
        """Add a load, such as `node="B", fx=5` or `member="BC", wy=-10, case="snow"`."""
        return self._list("loads", _given(keys))

    def case(self, name: str | int, /, **keys: Any) -> Builder:
        """Say what a load case is, such as `kind="snow"`."""
        return self._name("cases", name, _given(keys))

    def combination(self, name: str | int, factors: Mapping[str, Any], **keys: Any) -> Builder:
        """Add a combination. With none, every case acts once, in one named `default`."""
        return self._name("combinations", name, _given({"factors": factors, **keys}))

    def limit(self, **keys: Any) -> Builder:
        """Limit a movement, such as `member="BC", deflection="L/360"`."""
        return self._list("limits", _given(keys))

    def restraint(self, member: Any, **keys: Any) -> Builder:
        """Hold one member or several out of the plane, such as `face="top", every=1.8`."""
        return self._list("restraints", _given({"member": member, **keys}))

    def build(self) -> Frame:
        """Check the problem as a file is checked, and give its frame."""
        return Frame(self._problem)

    def _name(self, table: str, name: str | int, value: object) -> Builder:
        self._part(table, _Entries).pairs.append((name, value))
        return self

    def _list(self, table: str, value: object) -> Builder:
        self._part(table, list).append(value)
        return self

    def _part(self, table: str, kind: type) -> Any:
        if table not in self._parts:
            if table in self._problem:
                raise InputError(f"`{table}` was given whole, so no more can be added to it")
            self._parts[table] = kind()
            self._problem.pairs.append((table, self._parts[table]))
        return self._parts[table]


class _Entries(Mapping[Any, Any]):
    """A table that keeps a name given twice, so that it is refused as it is in a file."""

    def __init__(self, *tables: dict[str, Any]) -> None:
        self.pairs: list[tuple[Any, Any]] = [pair for own in tables for pair in own.items()]

    def items(self) -> Any:
        return self.pairs

    def __getitem__(self, key: Any) -> Any:
        return dict(self.pairs)[key]

    def __iter__(self) -> Iterator[Any]:
        return (key for key, _ in self.pairs)

    def __len__(self) -> int:
        return len(self.pairs)


def _given(keys: dict[str, Any]) -> dict[str, Any]:
    """Copied, since a loop may go on to change a list or an array that it has handed in."""
    return {
        key: value if isinstance(value, str | float | int) else _kept(value)
        for key, value in keys.items()
        if value is not None
    }


def _kept(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _kept(own) for key, own in value.items()}
    return copy.deepcopy(value) if isinstance(value, list) or hasattr(value, "shape") else value
