"""Plastic analysis and minimum-weight design of plane frames, grillages and masonry arches.

A frame comes from `load`, `loads`, `new`, `Frame` or `Builder`. Each command is a function of it,
whose result has the keys of the command's JSON as attributes.

    >>> import rotula
    >>> beam = rotula.Builder().node("A", 0, 0).node("B", 4, 0).support("A", "fixed")
    >>> beam = beam.section("beam", mp=100).member("AB", "A", "B", "beam").load(node="B", fy=-5)
    >>> round(rotula.collapse(beam.build()).load_factor, 6)
    5.0
"""

from . import _native, diagrams, model, records, results
from .analyses import (
    bounds,
    check,
    collapse,
    cycles,
    design,
    elastic,
    history,
    mechanisms,
    report,
    reserve,
    section,
    shakedown,
    thrust,
)
from .builder import Builder
from .errors import (
    CancelledError,
    Diagnostic,
    Error,
    InputError,
    InternalError,
    NoAnswerError,
    RotulaWarning,
    UnprovenError,
)
from .frame import Frame, load, loads, new, schema

__version__: str = _native.VERSION

__all__ = [
    "Builder",
    "CancelledError",
    "Diagnostic",
    "Error",
    "Frame",
    "InputError",
    "InternalError",
    "NoAnswerError",
    "RotulaWarning",
    "UnprovenError",
    "bounds",
    "check",
    "collapse",
    "cycles",
    "design",
    "diagrams",
    "elastic",
    "history",
    "load",
    "loads",
    "mechanisms",
    "model",
    "new",
    "records",
    "report",
    "reserve",
    "results",
    "schema",
    "section",
    "shakedown",
    "thrust",
]
