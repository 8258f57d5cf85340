"""pymoo's genetic algorithm choosing profiles, with `rotula check` as its judge."""

from __future__ import annotations

import csv
import json
import math
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem as Search
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling
from pymoo.problems.static import StaticProblem

from frames import Problem

TABLES = Path(__file__).parent.parent / "src/section/catalogue/data"
POPULATION = 20
# The utilisation and the mass of a design that `check` refuses.
HOPELESS = (100.0, 1e9)


def _profiles(section: Problem) -> list[str]:
    """A family's I or box sections, lightest first. A `max_depth` is in the table's own unit."""
    deepest = float(section.get("max_depth", "inf").split()[0])
    with (TABLES / f"{section['family'].lower()}.csv").open(encoding="utf-8") as file:
        rows = {name: list(map(float, sizes[:4])) for name, *sizes in list(csv.reader(file))[1:]}
    areas = {name: _area(*sizes) for name, sizes in rows.items() if sizes[0] <= deepest}
    return sorted(areas, key=areas.__getitem__)


def _area(h: float, b: float, tw: float, tf: float | None = None) -> float:
    """Without fillets. A box has one thickness."""
    return 2 * tw * (h + b - 2 * tw) if tf is None else 2 * b * tf + (h - 2 * tf) * tw


def lightest(binary: Path, problem: Problem, seconds: float) -> tuple[float, int]:
    """The least mass that passed in about that time, and the number of designs checked."""
    choices = {name: _profiles(section) for name, section in problem["sections"].items()}

    @cache
    def judge(genes: tuple[int, ...]) -> tuple[float, float]:
        sections = {
            name: {**problem["sections"][name], "profile": profiles[gene]}
            for (name, profiles), gene in zip(choices.items(), genes, strict=True)
        }
        done = subprocess.run(
            [binary, "check", "-", "--json"],
            input=json.dumps({**problem, "sections": sections}),
            env={**os.environ, "RAYON_NUM_THREADS": "1"},
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode > 1:
            return HOPELESS
        check = json.loads(done.stdout)
        failed = [row["utilisation"] or HOPELESS[0] for row in check["checks"] if not row["passed"]]
        return max(failed, default=0.0), sum(row["mass"] for row in check["schedule"])

    last = [len(profiles) - 1 for profiles in choices.values()]
    search = Search(n_var=len(last), n_ieq_constr=1, xl=0, xu=np.array(last), vtype=int)
    whole = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}
    algorithm = GA(
        POPULATION, IntegerRandomSampling(), crossover=SBX(**whole), mutation=PM(**whole)
    )
    algorithm.setup(search, termination=("time", seconds), seed=1)
    best = math.inf
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        while algorithm.has_next() and (brood := algorithm.ask()) is not None:
            judged = list(pool.map(judge, (tuple(map(int, genes)) for genes in brood.get("X"))))
            best = min([best, *(mass for excess, mass in judged if excess == 0)])
            excesses, masses = np.array(judged).T[:, :, None]
            algorithm.evaluator.eval(StaticProblem(search, F=masses, G=excesses), brood)
            algorithm.tell(infills=brood)
    return best, judge.cache_info().currsize
