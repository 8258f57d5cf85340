"""What every whole result can do."""

from __future__ import annotations

import functools
import json
from typing import TYPE_CHECKING, Any

from ..model import Units
from ..records import Named, Record, _data_frame, _Origin, _Path

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Self

    from .. import _native

# It leaves colours to the notebook's theme.
_STYLE = """<style>
.rotula .verdict { padding: 0.4em 0.8em; border-left: 4px solid #0b5cad; font-weight: 600; }
.rotula .verdict.good { border-color: #17703f; }
.rotula .verdict.bad { border-color: #c1272d; }
.rotula .warnings { padding: 0.4em 0.8em; border-left: 4px dotted #b06f00; list-style: none; }
.rotula pre { font-family: monospace; }
.rotula svg { max-width: 100%; height: auto; }
.rotula .table { margin: 0.8em 0; overflow-x: auto; }
.rotula table { margin: 0; font-variant-numeric: tabular-nums; }
.rotula caption { caption-side: top; font-weight: 600; text-align: left; white-space: nowrap; }
.rotula th, .rotula td { padding: 0.15em 0.6em; text-align: right; }
.rotula th small { display: block; font-weight: normal; }
.rotula th.t, .rotula td.t { text-align: left; }
</style>"""


class ReportTable(Record):
    """One table of a report, as `--csv` writes it, with the rows of every combination."""

    columns: list[str]
    rows: list[list[str | float | None]]

    def to_pandas(self) -> pandas.DataFrame:
        """The same rows and columns."""
        return _data_frame(self.rows, columns=self.columns)


class Result(Record):
    """The answer of one command. `print` gives its report, and a notebook its picture too."""

    units: Units
    warnings: list[str]

    @classmethod
    def _of(cls, answer: _native.Answer, is_grillage: bool) -> Self:
        result = cls.__new__(cls)
        result.__dict__.update(_origin=_Origin(answer, is_grillage), _path=())
        return result

    @classmethod
    def _within(cls, data: dict[str, Any], origin: _Origin, path: _Path) -> Record:
        if origin.is_live:
            origin = _Origin(origin.answer.part(path), origin.is_grillage)
        return cls(data, origin)

    if not TYPE_CHECKING:

        @functools.cached_property
        def _data(self) -> dict[str, Any]:
            return json.loads(self._origin.answer.json())

    def to_json(self) -> str:
        """What `--json` prints, on one line."""
        return json.dumps(self._data, ensure_ascii=False)

    def text(self, top: int | None = None) -> str:
        """The report that the command prints, with `top` entries of each ranked list."""
        return self._origin.answer.text({"top": top})

    @functools.cached_property
    def tables(self) -> Named[ReportTable]:
        """The report's tables by name, at full precision."""
        tables = json.loads(self._origin.answer.tables())
        return Named({name: ReportTable(own, self._origin) for name, own in tables.items()})

    def to_pandas(self, table: str) -> pandas.DataFrame:
        """One of `tables`, such as `"hinges"`."""
        return self.tables[table].to_pandas()

    def csv(self) -> dict[str, str]:
        """The text of each file that `--csv` writes, by its name."""
        return dict(self._origin.answer.csv())

    def __str__(self) -> str:
        return self.text() if self._origin.is_live else repr(self)

    def _repr_html_(self) -> str | None:
        if not self._origin.is_live:
            return None
        # MathJax would take the dollar signs in a title or a name for a formula.
        classes = "rotula tex2jax_ignore mathjax_ignore"
        return f'<div class="{classes}">{_STYLE}\n{self._origin.answer.fragment()}</div>'


class Drawn(Result):
    """A result that has a picture."""

    def svg(self, top: int | None = None) -> str:
        """The picture that `--svg` writes."""
        return self._origin.answer.svg({"top": top})
