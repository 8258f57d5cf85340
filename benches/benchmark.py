"""Times Rotula beside its peers, checks their answers and prints Markdown tables.

The exit status is 1 if an answer is refused or disagrees. A missed target only shows in its table.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import comparisons
import profiles
import targets
from product import Refusal, Rotula
from report import Report, machine


def stages(rotula: Rotula, report: Report, quick: bool) -> list[Callable[[], None]]:
    """The work, in the order of the tables. Sizes are storeys and bays."""
    towers = [(5, 3), (10, 5)] if quick else [(10, 5), (30, 10), (60, 20), (100, 50)]
    modest, tenth = ((3, 2), (2, 2)) if quick else ((10, 5), (32, 15))
    return [
        lambda: comparisons.in_profiles(rotula, report, towers),
        lambda: comparisons.in_bending(rotula, report, towers),
        lambda: comparisons.against_incremental(rotula, report, towers[:2]),
        lambda: comparisons.in_second_order(rotula, report, towers[:2]),
        lambda: report.table("Work", "Measured", "Target"),
        lambda: targets.small_frames(rotula, report, modest),
        lambda: targets.scaling(rotula, report, tenth, towers[-1]),
        lambda: targets.paths(rotula, report, towers[-2]),
        lambda: None if quick else targets.verdict(rotula, report),
        lambda: targets.other_structures(rotula, report),
        lambda: targets.shakedown(rotula, report, towers[1]),
        lambda: targets.threads(rotula, report, towers[-2]),
        lambda: targets.catalogue(rotula, report),
        lambda: profiles.search(rotula, report, quick),
    ]


def main() -> int:
    """Runs every stage, even after one has failed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, required=True, help="the rotula binary to measure")
    parser.add_argument("--quick", action="store_true", help="small sizes, to try the benchmark")
    arguments = parser.parse_args()
    if not arguments.bin.is_file():
        parser.error(f"there is no binary at {arguments.bin}")
    report = Report()
    print(machine())
    with tempfile.TemporaryDirectory() as folder:
        for stage in stages(Rotula(arguments.bin.resolve(), Path(folder)), report, arguments.quick):
            try:
                stage()
            except Refusal as refusal:
                report.fault(str(refusal))
    return 1 if report.faults else 0


if __name__ == "__main__":
    sys.exit(main())
