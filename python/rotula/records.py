"""The read-only containers that results and frames are made of.

A `Record` class only declares the keys of one JSON object. Its annotations say what each value
becomes, and that happens when the value is first asked for.
"""

from __future__ import annotations

import copy
import difflib
import functools
import json
import keyword
import types
import typing
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, TypeVar

from .errors import Error

if TYPE_CHECKING:
    import pandas

    from . import _native

__all__ = ["Components", "Displacement", "Ends", "Named", "Reaction", "Record", "Table"]

_T = TypeVar("_T")
_Path = tuple[str, ...]


class _Origin:
    """The answer that a record is part of, which holds more than its JSON does."""

    def __init__(self, answer: _native.Answer | None, is_grillage: bool) -> None:
        self._answer = answer
        self.is_grillage = is_grillage
        self._members: dict[_Path, _native.Members] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return _Origin, (None, self.is_grillage)

    def __deepcopy__(self, memo: object) -> _Origin:
        return self

    @property
    def is_live(self) -> bool:
        return self._answer is not None

    @property
    def answer(self) -> _native.Answer:
        if self._answer is None:
            raise Error("a result that was pickled keeps only its numbers; run the analysis again")
        return self._answer

    def members(self, path: _Path) -> _native.Members:
        if path not in self._members:
            self._members[path] = self.answer.members(path)
        return self._members[path]


class Record:
    """A JSON object whose keys are attributes. `from` and `class` are `from_` and `class_`.

    A key that the JSON leaves out is `None`, `False` or empty here.
    """

    if TYPE_CHECKING:
        _data: dict[str, Any]
        _origin: _Origin
        _path: _Path

    def __init__(self, data: dict[str, Any], origin: _Origin, path: _Path = ()) -> None:
        self.__dict__.update(_data=data, _origin=origin, _path=path)

    # Hidden, so that a type checker still reports a misspelt key.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            makers = _makers(type(self))
            if name not in makers:
                near = difflib.get_close_matches(name, makers, 1)
                hint = f"; did you mean {near[0]!r}?" if near else ""
                raise AttributeError(f"{type(self).__name__} has no {name!r}{hint}")
            key = name.removesuffix("_")
            value = makers[name](self._data.get(key), self._origin, (*self._path, key))
            return self.__dict__.setdefault(name, value)

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *_makers(type(self))}

    @classmethod
    def _within(cls, data: dict[str, Any], origin: _Origin, path: _Path) -> Record:
        return cls(data, origin, path)

    def to_dict(self) -> dict[str, Any]:
        """A copy in plain dictionaries and lists, exactly as `--json` has it."""
        return copy.deepcopy(self._data)

    def __getitem__(self, key: str) -> Any:
        name = f"{key}_" if keyword.iskeyword(key) else key
        if name not in _makers(type(self)):
            raise KeyError(key)
        return getattr(self, name)

    def __contains__(self, key: str) -> bool:
        return key in self._data

    # Otherwise `__getitem__` would make a record pass for a sequence.
    __iter__ = None

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} is read-only")

    def __eq__(self, other: object) -> bool:
        return self._data == (other._data if isinstance(other, Record) else other)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._data, self._origin, self._path)

    def __repr__(self) -> str:
        def is_brief(value: object) -> bool:
            return isinstance(value, str | float | int | Components)

        values = ((key, self[key]) for key in self._data if not isinstance(self._data[key], dict))
        shown = [f"{key}={value!r}" for key, value in values if is_brief(value)]
        rest = ["…"] * (len(shown) < len(self._data))
        return f"{type(self).__name__}({', '.join(shown + rest)})"


class Named(Mapping[str, _T]):
    """Values by name, in the order of the problem."""

    def __init__(self, values: dict[str, _T]) -> None:
        self._values = values

    def __getitem__(self, name: str | int) -> _T:
        try:
            return self._values[str(name)]
        except KeyError:
            near = difflib.get_close_matches(str(name), self, 8, 0)
            raise KeyError(f"there is no {name!r} here; the nearest names are {near}") from None

    def __contains__(self, name: object) -> bool:
        return str(name) in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)

    def _ipython_key_completions_(self) -> list[str]:
        return list(self)

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each name, with nested keys spread over columns."""
        return _data_frame(_rows(self.values()), index=list(self))


class _Fixed(list[_T]):
    """A list that refuses a change which the frame or the result would never see."""

    def _refuse(self, *arguments: object, **keywords: object) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} is read-only; list() makes a copy to change")

    def clear(self) -> NoReturn:
        self._refuse()

    def reverse(self) -> NoReturn:
        self._refuse()

    def sort(self, *, key: object = None, reverse: bool = False) -> NoReturn:
        self._refuse()

    if not TYPE_CHECKING:
        append = extend = insert = remove = pop = _refuse
        __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (list(self),), self.__dict__


class Table(_Fixed[_T]):
    """A list of records."""

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each record, with nested keys spread over columns."""
        return _data_frame(_rows(self))


class Components(_Fixed[float]):
    """A short list of numbers, which also have names."""

    _IN_FRAME: ClassVar[tuple[str, ...]]
    _IN_GRILLAGE: ClassVar[tuple[str, ...]]
    names: tuple[str, ...] = ()

    def __getattr__(self, name: str) -> float:
        if name not in self.names:
            raise AttributeError(f"a {type(self).__name__} has {self.names}, and no {name!r}")
        return self[self.names.index(name)]


class Ends(Components):
    """`[start, end]`."""

    _IN_FRAME = _IN_GRILLAGE = ("start", "end")


class Reaction(Components):
    """`[fx, fy, mz]`, or in a grillage `[fz, mx, my]`."""

    _IN_FRAME = ("fx", "fy", "mz")
    _IN_GRILLAGE = ("fz", "mx", "my")


class Displacement(Components):
    """`[ux, uy, rz]`, or in a grillage `[uz, rx, ry]`."""

    _IN_FRAME = ("ux", "uy", "rz")
    _IN_GRILLAGE = ("uz", "rx", "ry")


_Maker = Callable[[Any, _Origin, _Path], Any]


_MAKERS: dict[type, dict[str, _Maker]] = {}


def _makers(kind: type) -> dict[str, _Maker]:
    if kind not in _MAKERS:
        _MAKERS[kind] = {name: _maker(hint) for name, hint in typing.get_type_hints(kind).items()}
    return _MAKERS[kind]


def _maker(hint: Any) -> _Maker:
    """What turns a JSON value, or `None` for an absent one, into the type `hint`."""
    kind, inner = typing.get_origin(hint) or hint, typing.get_args(hint)
    if kind in (types.UnionType, typing.Union):
        present = _maker(inner[0])
        return lambda data, origin, path: None if data is None else present(data, origin, path)
    if kind is Named:
        each = _maker(inner[0])
        return lambda data, origin, path: Named(
            {name: each(own, origin, (*path, name)) for name, own in (data or {}).items()}
        )
    if kind is Table:
        each = _maker(inner[0])
        return lambda data, origin, path: Table(
            each(own, origin, (*path, str(index))) for index, own in enumerate(data or ())
        )
    if kind is list:
        return lambda data, origin, path: json.loads(json.dumps(data or []))
    if kind is bool:
        return lambda data, origin, path: bool(data)
    if isinstance(kind, type) and issubclass(kind, Record):
        return kind._within
    if isinstance(kind, type) and issubclass(kind, Components):
        return functools.partial(_components, kind)
    return lambda data, origin, path: data


def _components(
    kind: type[Components], data: list[float], origin: _Origin, path: _Path
) -> Components:
    numbers = kind(data)
    numbers.names = (kind._IN_GRILLAGE if origin.is_grillage else kind._IN_FRAME)[: len(data)]
    return numbers


def _rows(values: Iterable[object]) -> list[dict[str, object]]:
    return [dict(_cells(value, ())) for value in values]


def _cells(value: object, keys: _Path) -> Iterator[tuple[str, object]]:
    """The columns of one row. A table inside it has its own `to_pandas`, and is left out."""
    inner: Iterable[tuple[str, object]]
    if isinstance(value, Record):
        inner = ((key, value[key]) for key in value._data)
    elif isinstance(value, Components):
        inner = zip(value.names, value, strict=True)
    elif isinstance(value, Named):
        inner = value.items() if not keys or _is_flat(value) else ()
    else:
        if not isinstance(value, Table):
            yield "_".join(keys) or "value", value
        return
    for key, own in inner:
        yield from _cells(own, (*keys, key))


def _is_flat(values: Named[object]) -> bool:
    return all(isinstance(own, float | int) for own in values.values())


def _data_frame(data: Any, **keywords: Any) -> pandas.DataFrame:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_pandas needs pandas: pip install pandas") from error
    return pandas.DataFrame(data, **keywords)
