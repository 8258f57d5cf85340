"""The search for rolled profiles, as its time limit grows, beside a genetic algorithm."""

from __future__ import annotations

import math
from pathlib import Path

import buildings
import peer_genetic
from frames import Problem
from product import Rotula, Run, tables
from report import Report, duration, figures, target

PROBLEMS = Path(__file__).with_name("problems")
STORED = ("office-3x2", "office-10x3", "office-24x3", "us-frame")
# Seconds: for a first design, a good one, and the bound.
LIMITS = (1, 5, 30)
# Up to so many sections, a design is to be proved in so many seconds.
PROOFS = ((4, 2), (9, 15))


def search(rotula: Rotula, report: Report, quick: bool) -> None:
    """Each problem under each time limit. If `quick`, just the first, with a tenth of the time."""
    scale = 0.1 if quick else 1
    seconds = 10 * LIMITS[1] * scale
    given = [f"Given {limit * scale:g} s" for limit in LIMITS]
    report.table(
        "Problem", "Members, sections", *given, "Gap to the bound", f"Genetic, given {seconds:g} s"
    )
    for name, problem in list(_problems(rotula).items())[: 1 if quick else None]:
        cells = _cells(rotula, problem, scale)
        mass, checked = peer_genetic.lightest(rotula.binary, problem, seconds)
        genetic = f"{figures(mass)} kg" if math.isfinite(mass) else "none passed"
        report.row(name, *cells, f"{genetic}, of {checked:,} checked")


def _problems(rotula: Rotula) -> dict[str, Problem]:
    stored = {name: tables((PROBLEMS / f"{name}.toml").read_text("utf-8")) for name in STORED}
    return stored | {
        "6 storeys, unequal bays": buildings.office(6, [6, 7.5, 5], 2),
        "10 storeys, unequal bays": buildings.office(10, [6, 7.5, 5], 2),
        "24 storeys, unequal bays": buildings.office(24, [6, 7.5, 5], 3),
        "12 storeys, four bays": buildings.office(12, [6, 6, 6, 6], 3),
        "6 storeys, braced, in W shapes": buildings.braced(6, [6, 6, 6], 3),
        "Twin-span warehouse": tables(rotula.new("warehouse", "--bays=2")),
        "Truss, pinned": buildings.truss(continuous=False),
        "Truss, continuous chords": buildings.truss(continuous=True),
    }


def _cells(rotula: Rotula, problem: Problem, scale: float) -> list[str]:
    runs = [rotula.run("design", problem, f"--time-limit={limit * scale}") for limit in LIMITS]
    sections = len(problem["sections"])
    return [
        f"{len(problem['members'])}, {sections}",
        *(f"{figures(run['mass'])} kg in {duration(run.seconds)}" for run in runs),
        _gap(runs[-1], sections),
    ]


def _gap(run: Run, sections: int) -> str:
    is_proved = bool(run["optimal"])
    cells = ["proved"] if is_proved else [f"{run['gap']:.0%}", target("≤ 10%", run["gap"] <= 0.1)]
    allowed = next((seconds for most, seconds in PROOFS if sections <= most), None)
    if allowed is not None:
        cells.append(target(f"proved in {allowed} s", is_proved and run.seconds <= allowed))
    return "; ".join(cells)
