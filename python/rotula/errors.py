"""Why there is no result, and the category of Rotula's warnings."""

from __future__ import annotations

import json
import os
import sys
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from . import _native
    from .results import Buckled


class RotulaWarning(UserWarning):
    """A likely slip in the problem, or a caveat on a result."""


class Diagnostic(NamedTuple):
    """One fault. It has a place only if the problem came from text."""

    message: str
    hint: str | None = None
    file: str | None = None
    line: int | None = None
    column: int | None = None
    text: str | None = None
    """The line at fault."""
    span: slice | None = None
    """The characters at fault, in the problem's text with its line endings as they were."""


class Error(Exception):
    """A refusal. It has every fault in `diagnostics`, and the first one's keys as its own."""

    def __init__(self, text: str, diagnostics: Iterable[Diagnostic] = ()) -> None:
        super().__init__(text)
        self.diagnostics: list[Diagnostic] = list(diagnostics) or [Diagnostic(text)]
        first = self.diagnostics[0]
        self.message: str = first.message
        self.hint: str | None = first.hint
        self.file: str | None = first.file
        self.line: int | None = first.line
        self.column: int | None = first.column
        self.span: slice | None = first.span


class InputError(Error, ValueError):
    """The problem or an argument is wrong. The command exits with 2."""


class NoAnswerError(Error):
    """The problem is valid but has no answer. The command exits with 3."""

    buckled: Buckled | None = None
    """If the frame buckled in second order, the factor that it reached and its shape."""


class UnprovenError(Error):
    """An answer was found but not proved, so it is withheld. The command exits with 4."""


class CancelledError(Error):
    """The event given as `cancel` was set."""


class InternalError(Error):
    """A fault in Rotula itself."""


_KINDS = {
    "input": InputError,
    "no_answer": NoAnswerError,
    "unproven": UnprovenError,
    "cancelled": CancelledError,
}


def _refusal(about: str, buckled: _native.Answer | None) -> Error:
    """The exception that the native module raises."""
    refusal = json.loads(about)
    kind = _KINDS.get(refusal["kind"], InternalError)
    error = kind(refusal["text"], map(_diagnostic, refusal["faults"]))
    if buckled and isinstance(error, NoAnswerError):
        from .results import Buckled  # Results raise these errors, so they are imported last.

        error.buckled = Buckled._of(buckled, is_grillage=False)
    return error


def _diagnostic(fault: dict[str, Any]) -> Diagnostic:
    place = fault.get("place") or {}
    if place:
        place["span"] = slice(place["span"]["start"], place["span"]["end"])
    return Diagnostic(fault["message"], fault.get("hint"), **place)


def _warn(messages: Iterable[str]) -> None:
    """Warn, in the name of the first caller outside this package."""
    package = os.path.dirname(__file__)
    for message in messages:
        level = 1
        while os.path.dirname(sys._getframe(level - 1).f_code.co_filename) == package:
            level += 1
        warnings.warn(message, RotulaWarning, stacklevel=level)
