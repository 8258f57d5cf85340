"""Values at points along a member."""

from __future__ import annotations

import array
import numbers
import operator
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from .errors import InputError
from .records import _data_frame

if TYPE_CHECKING:
    import pandas
    from numpy import float64  # noqa: F401
    from numpy.typing import NDArray  # noqa: F401

__all__ = ["Diagram", "Values"]

_T = TypeVar("_T")
_Sampler = Callable[[list[float]], list[tuple[str, list[float]]]]


class Values(Generic[_T]):
    """Quantities by name, such as `at`, `n`, `v`, `m`, `ux` and `uy`, at one point of a member."""

    def __init__(self, values: dict[str, _T]) -> None:
        self.__dict__.update(values)

    def __getattr__(self, name: str) -> _T:
        raise AttributeError(f"there is no {name!r} here, only {', '.join(self.__dict__)}")

    def __getitem__(self, name: str) -> _T:
        return self.to_dict()[name]

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={value!r}" for name, value in self.__dict__.items())
        return f"{type(self).__name__}({shown})"

    def to_dict(self) -> dict[str, _T]:
        """Each quantity, by its name."""
        return dict(self.__dict__)


class Diagram(Values["NDArray[float64]"]):
    """The same at many points, as NumPy's arrays or, where it is not installed, `array`'s."""

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each point."""
        return _data_frame(self.to_dict())


def _sample(sampler: _Sampler, distance: Any) -> Any:
    """`Values` at one distance, or a `Diagram` at several."""
    is_several = isinstance(distance, Iterable) and getattr(distance, "ndim", 1) > 0
    at = [_distance(own) for own in (distance if is_several else [distance])]
    # With no points there are no values to take the names from.
    columns = sampler(at) if at else [(name, []) for name, _ in sampler([0.0])]
    if is_several:
        return Diagram({name: _array(values) for name, values in [("at", at), *columns]})
    return Values({name: values[0] for name, values in [("at", at), *columns]})


def _distance(given: Any) -> float:
    number = given.item() if getattr(given, "ndim", None) == 0 else given
    if not isinstance(number, numbers.Real):
        raise InputError(f"a distance must be a number in the frame's units, not {given!r}")
    return float(number)


def _parts(given: Any) -> int:
    try:
        return operator.index(given)
    except TypeError:
        raise InputError(f"`parts` must be a whole number, not {given!r}") from None


def _array(values: list[float]) -> Any:
    try:
        import numpy
    except ImportError:
        return array.array("d", values)
    return numpy.array(values)
