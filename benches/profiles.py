"""The search for rolled profiles, as its time limit grows, beside a genetic algorithm."""

from __future__ import annotations

import math
from pathlib import Path

import peer_genetic
from product import Rotula, tables
from report import Report, duration, figures, target

PROBLEMS = Path(__file__).with_name("problems")
# Seconds: for a first design, a good one, and the bound.
LIMITS = (1, 5, 30)


def search(rotula: Rotula, report: Report, names: list[str], scale: float) -> None:
    """`scale` multiplies every time limit."""
    report.table(
        "Problem",
        "Members, sections",
        "First design",
        f"Given {LIMITS[1] * scale:g} s",
        f"Given {LIMITS[2] * scale:g} s",
        "Gap to the bound",
        f"Genetic, given {10 * LIMITS[1] * scale:g} s",
    )
    for name in names:
        problem = tables((PROBLEMS / f"{name}.toml").read_text("utf-8"))
        first, good, long = (
            rotula.run("design", problem, f"--time-limit={limit * scale}") for limit in LIMITS
        )
        mass, checked = peer_genetic.lightest(rotula.binary, problem, 10 * LIMITS[1] * scale)
        genetic = f"{figures(mass)} kg" if math.isfinite(mass) else "none passed"
        gap = "proved" if long["optimal"] else f"{long['gap']:.0%}"
        report.row(
            name,
            f"{len(problem['members'])}, {len(problem['sections'])}",
            *(
                f"{figures(run['mass'])} kg in {duration(run.seconds)}"
                for run in (first, good, long)
            ),
            f"{gap}; {target('≤ 10%', long['gap'] <= 0.1)}",
            f"{genetic}, of {checked:,} checked",
        )
