"""Frames with closed forms, and the command line to compare with."""

import os
import shlex
import subprocess
import sys
import typing

import rotula
from rotula.records import Components, Named, Record

SPAN, MP, EI = 6, 36, 1000
# Cargo's own binary, where ROTULA_BIN names it.
COMMAND = (
    [os.environ["ROTULA_BIN"]] if "ROTULA_BIN" in os.environ else [sys.executable, "-m", "rotula"]
)
EXITS = {rotula.InputError: 2, rotula.NoAnswerError: 3, rotula.UnprovenError: 4}


def beam(left="fixed", right="fixed"):
    builder = rotula.Builder().node("A", 0, 0).node("B", SPAN, 0)
    builder.support("A", left).support("B", right).section("beam", mp=MP, ei=EI, ea=1e9)
    return builder.member("AB", "A", "B", "beam")


def fixed_beam(w):
    return beam().load(member="AB", wy=-w).build()


def command(*arguments):
    return subprocess.run(
        [*COMMAND, *arguments], capture_output=True, encoding="utf-8", check=False
    )


def call(line):
    """What a command line says, done through Python."""
    name, subject, *flags = shlex.split(line) if isinstance(line, str) else line
    keywords = {}
    while flags:
        key = flags.pop(0).removeprefix("--").replace("-", "_")
        value = flags.pop(0) if flags and not flags[0].startswith("--") else True
        if key in ("hinge", "moment", "factor"):
            keywords.setdefault(key + "s", []).append(float(value) if key == "factor" else value)
        else:
            kind = {"stations": int, "refine": int, "cycles": int, "until": float}.get(key)
            keywords[key] = kind(value) if kind else value
    if name == "section":
        return rotula.section(subject, **keywords)
    if "cycles" in keywords:
        return rotula.cycles(rotula.load(subject), keywords.pop("cycles"), **keywords)
    return getattr(rotula, name)(rotula.load(subject), **keywords)


def assert_typed(value, hint=None, where=""):
    """Every key of the JSON is declared, and every attribute is of its declared type."""
    hint = hint or type(value)
    kind, inner = typing.get_origin(hint) or hint, typing.get_args(hint)
    if type(None) in inner or kind is type(int | str):
        if not isinstance(value, (str, type(None))) or type(value) not in inner:
            assert_typed(value, next(own for own in inner if own is not str), where)
        return
    assert isinstance(value, kind), f"{where} is {value!r}, not {hint}"
    if isinstance(value, Record):
        hints = typing.get_type_hints(kind)
        undeclared = set(value._data) - {name.removesuffix("_") for name in hints}
        assert not undeclared, f"{kind.__name__} lacks {undeclared}"
        for name, own in hints.items():
            assert_typed(getattr(value, name), own, f"{kind.__name__}.{name}")
    elif isinstance(value, Components):
        assert len(value.names) == len(value), where
    elif inner:
        for own in value.values() if isinstance(value, Named) else value:
            assert_typed(own, inner[0], where)
