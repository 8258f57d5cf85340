"""One function for each command. Their keyword arguments are its flags.

Every analysis of a frame takes `combination`, to use that one only; `solver`; and `cancel`, an
event that ends the run with `CancelledError` once another thread sets it.
"""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from . import _native, results
from .errors import InputError, _warn
from .frame import Frame

if TYPE_CHECKING:
    from threading import Event

    _Solver = Literal["auto", "simplex", "interior"]

_Result = TypeVar("_Result", bound=results.Result)


def collapse(
    frame: Frame,
    *,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.Collapse:
    """The load factor at collapse, with its mechanism and both bounds."""
    return _analyse("collapse", results.Collapse, **locals())


def design(
    frame: Frame,
    *,
    time_limit: float = 30,
    elastic: bool = False,
    shakedown: bool = False,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.Design:
    """The lightest plastic moments, or profiles from a family. The result's `frame` is sized.

    The search for profiles ends after `time_limit` seconds, with the best design found. `elastic`
    allows no hinge under the factored loads, and `shakedown` finds moments that shake down.
    """
    return _analyse("design", results.Design, **locals())


def check(
    frame: Frame,
    *,
    working: bool = False,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.Check:
    """Every check to EN 1993-1-1. A frame that fails raises nothing: look at `passed`.

    `working` gives each check's formula, with the numbers in.
    """
    return _analyse("check", results.Check, **locals())


def reserve(
    frame: Frame,
    case: str,
    *,
    working: bool = False,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.Reserve:
    """How many times one load case can be multiplied before any check fails."""
    return _analyse("reserve", results.Reserve, **locals())


def mechanisms(
    frame: Frame,
    *,
    midspan: bool = False,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.Mechanisms:
    """The independent mechanisms and their combinations, with their virtual work.

    `midspan` puts the hinge under a line load at mid-span, as the hand method does.
    """
    return _analyse("mechanisms", results.Mechanisms, **locals())


def bounds(
    frame: Frame,
    *,
    hinges: Iterable[str] | None = None,
    moments: Mapping[str, float | str] | Iterable[str] | None = None,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.Bounds:
    """The bounds on the collapse load factor that a guess gives.

    Guess either `hinges`, such as `["B", "BD@4", "D"]`, or `moments`, such as `{"A": 0, "E": 20}`.
    """
    if isinstance(moments, Mapping):
        moments = [f"{place}={_typed(place, value)}" for place, value in moments.items()]
    hinges, moments = _texts(hinges), _texts(moments)
    return _analyse("bounds", results.Bounds, **locals())


def elastic(
    frame: Frame,
    *,
    second_order: bool = False,
    refine: int = 1,
    stations: int | None = None,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.Elastic:
    """Displacements, reactions and member forces under every combination.

    If the frame buckles in second order, the `NoAnswerError` has the shape as `buckled`. `refine`
    divides every internal step, and `stations` lists values at the ends of that many parts.
    """
    return _analyse("elastic", results.Elastic, **locals())


def history(
    frame: Frame,
    *,
    second_order: bool = False,
    refine: int = 1,
    until: float | None = None,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.History:
    """The hinges in order, to collapse and back or, in second order, to the peak.

    It stops at the load factor `until`, if it has not ended by then.
    """
    return _analyse("history", results.History, **locals())


def shakedown(
    frame: Frame,
    *,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.Shakedown:
    """The load factor up to which the frame settles under loads that come and go."""
    return _analyse("shakedown", results.Shakedown, **locals())


def cycles(
    frame: Frame,
    count: int,
    *,
    factors: Iterable[float] = (),
    refine: int = 1,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.Cycles:
    """Apply the cycle that limits shakedown `count` times, as `rotula history --cycles` does.

    It runs at each of the load `factors`, or with none just below and above that limit.
    """
    factors = list(factors) if isinstance(factors, Iterable) else [factors]
    return _analyse("cycles", results.Cycles, **locals())


def thrust(
    frame: Frame,
    *,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.Thrust:
    """For masonry: its geometric factor, its least and greatest thrust, and the friction it needs.

    If it cannot stand, the `NoAnswerError` gives the depth that would.
    """
    return _analyse("thrust", results.Thrust, **locals())


def report(
    frame: Frame,
    *,
    combination: str | None = None,
    solver: _Solver = "auto",
    cancel: Event | None = None,
) -> results.Report:
    """Every analysis that the problem has the data for. Its `html()` is the calculation report."""
    return _analyse("report", results.Report, **locals())


def section(
    subject: Frame | Mapping[str, Any] | str | os.PathLike[str],
    *,
    steel: str | None = None,
    n: float | str | None = None,
    v: float | str | None = None,
    m: float | str | None = None,
    m_minor: float | str | None = None,
    t: float | str | None = None,
) -> results.Sections:
    """The properties of sections, and their stresses under any forces given.

    The subject is a profile such as `"IPE 300"`, in N and mm and with a grade of `steel`; or a
    frame; or a file or a mapping, which may hold sections alone. A force may carry its unit.
    """
    given = {"n": n, "v": v, "m": m, "m_minor": m_minor, "t": t}
    forces = [(key, _typed(key, value)) for key, value in given.items() if value is not None]
    known = subject.warnings if isinstance(subject, Frame) else []
    if isinstance(subject, str) and not _is_file(subject):
        answer = _native.profile(subject, None if steel is None else str(steel), forces)
    elif steel is not None:
        raise InputError(
            "`steel` goes with a profile's name; in a problem, each section has its own"
        )
    else:
        answer = _native.sections(
            subject._checked if isinstance(subject, Frame) else subject, forces
        )
    _warn(own for own in answer.warnings() if own not in known)
    return results.Sections._of(answer, is_grillage=False)


def _analyse(name: str, kind: type[_Result], frame: Frame, **keywords: Any) -> _Result:
    if not isinstance(frame, Frame):
        raise InputError(
            f"{name} takes a Frame, not a `{type(frame).__name__}`: "
            "rotula.load(path), rotula.Frame(mapping) and Builder.build() each give one"
        )
    answer = _native.analyse(name, frame._checked, keywords)
    # The frame's own warnings were given when it was made.
    known = frame.warnings
    _warn(own for own in answer.warnings() if own not in known)
    return kind._of(answer, frame._checked.is_grillage())


def _is_file(subject: str) -> bool:
    return subject.lower().endswith((".toml", ".json")) or os.path.isfile(subject)


def _typed(key: str, value: object) -> str:
    """A quantity as it would be typed on the command line."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"`{key}` must be a number, or text with its unit, not {value!r}")
    return repr(float(value)).removesuffix(".0")


def _texts(given: Any) -> list[str]:
    if given is None:
        return []
    is_several = isinstance(given, Iterable) and not isinstance(given, str)
    return [str(own) for own in (given if is_several else [given])]
