"""The result of `report`."""

from __future__ import annotations

import html
from typing import Literal

from .base import Result
from .check import Check
from .collapse import Collapse
from .design import Design
from .elastic import Elastic
from .history import History
from .mechanisms import Mechanisms
from .thrust import Thrust


class Report(Result):
    """Every analysis that a problem has the data for. `left_out` says why any is `None`."""

    design: Design | None
    collapse: Collapse | None
    mechanisms: Mechanisms | None
    history: History | None
    elastic: Elastic | None
    check: Check | None
    thrust: Thrust | None
    left_out: list[str]

    def html(self, reader: Literal["checker", "class"] | None = None) -> str:
        """The calculation report as one web page: whole, or only what one reader needs."""
        return self._origin.answer.page({"reader": reader})

    def _repr_html_(self) -> str | None:
        if not self._origin.is_live:
            return None
        # In a frame of its own, the page's styles and sliders leave the notebook alone.
        return (
            '<iframe title="Calculation report" sandbox="allow-scripts" width="100%" height="700" '
            f'style="border: 0" srcdoc="{html.escape(self.html())}"></iframe>'
        )
