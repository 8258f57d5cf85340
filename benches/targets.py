"""Rotula's own targets for time and memory. Each function adds rows of work, result and target."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import frames
import rolled
from product import Rotula, Size, tables
from report import Report, duration, figures, target

COMBINATIONS = 6
HAUNCHED_PORTAL = Path(__file__).parent.parent / "problems/haunched-portal.toml"
OFFICE = Path(__file__).parent / "problems/office-60x20.toml"


def _members(size: Size) -> int:
    return size[0] * (2 * size[1] + 1)


def small_frames(rotula: Rotula, report: Report, size: Size) -> None:
    """The textbook portal, and the commands that are meant for frames of modest size."""
    seconds = rotula.run("collapse", rotula.new("portal")).seconds
    report.row("`collapse`, a portal", duration(seconds), target("< 20 ms", seconds < 0.02))
    for command in ("mechanisms", "history"):
        run = rotula.run(command, rotula.tower(size))
        report.row(f"`{command}`, {_members(size)} members", duration(run.seconds), "")


def scaling(rotula: Rotula, report: Report, small: Size, large: Size) -> None:
    """Time and memory on a large tower, and against one with a tenth of the members."""
    plain = [rotula.tower(size) for size in (small, large)]
    works: list[tuple[str, str, Sequence[str | frames.Problem]]] = [
        ("collapse", " on profiles", [rolled.in_profiles(tables(text)) for text in plain]),
        ("collapse", "", plain),
        ("design", "", [rotula.tower(size, "--unsized") for size in (small, large)]),
        ("elastic", "", plain),
    ]
    for command, kind, problems in works:
        less, more = (rotula.run(command, problem) for problem in problems)
        work = f"`{command}`{kind}, {_members(large):,} members"
        if command == "elastic":
            report.row(work, duration(more.seconds), target("< 0.5 s", more.seconds < 0.5))
        memory = f"{figures(more.megabytes)} MB"
        report.row(f"{work}: peak memory", memory, target("< 500 MB", more.megabytes < 500))
        slower, larger = more.seconds / less.seconds, more.megabytes / less.megabytes
        report.row(
            f"{work} over {_members(small):,}: time, memory",
            f"{figures(slower)}×, {figures(larger)}×",
            target("≤ 25×, 12×", slower <= 25 and larger <= 12),
        )


def paths(rotula: Rotula, report: Report, size: Size) -> None:
    """The elastic-plastic path, and the verdict that rests on it."""
    portal = tables(HAUNCHED_PORTAL.read_text("utf-8"))
    count = sum("limit" not in combination for combination in portal["combinations"].values())
    each = rotula.run("history", portal, "--second-order", threads=1).seconds / count
    work = "`history --second-order`, a haunched portal, for each combination on one thread"
    report.row(work, duration(each), target("< 10 ms", each < 0.01))
    seconds = rotula.run("check", frames.with_ten_combinations(portal)).seconds
    work = "`check`, that portal under ten combinations"
    report.row(work, duration(seconds), target("< 100 ms", seconds < 0.1))
    tower, members = rotula.tower(size), f"{_members(size):,} members"
    # That tower peaks just short of its loads, so it is also timed under nine tenths of them.
    for share, outcome in ((0.9, "which it carries"), (1.0, "which bring it down")):
        problem = tables(tower) | {"combinations": {"ULS": {"factors": {"default": share}}}}
        seconds = rotula.run("history", problem, "--second-order", "--until=1").seconds
        work = f"`history --second-order --until 1`, {members}, to loads {outcome}"
        report.row(work, duration(seconds), target("< 2 s", seconds < 2))
    report.row(f"`history`, {members}", duration(rotula.run("history", tower).seconds), "")


def verdict(rotula: Rotula, report: Report) -> None:
    """Every check of a tall office in profiles, which fails them."""
    seconds = rotula.run("check", OFFICE.read_text("utf-8"), status=1).seconds
    work = "`check`, 2,460 members in profiles, five combinations"
    report.row(work, duration(seconds), target("≤ 6 s", seconds <= 6))


def other_structures(rotula: Rotula, report: Report) -> None:
    """A large grillage and a long bridge."""
    deck = rotula.new("grillage", "--bays=51")
    bridge = rotula.new("arch", "--bays=5", "--blocks=100")
    twisting = deck.replace("{ mp =", "{ tp = 9000, mp =")
    for work, run in (
        ("`collapse`, a grillage of 50 by 50 beams", rotula.run("collapse", deck)),
        ("`collapse`, that grillage with `tp`", rotula.run("collapse", twisting)),
        ("`collapse`, five arches of 100 blocks, a moving axle", rotula.run("collapse", bridge)),
        ("`thrust`, that bridge, empty", rotula.run("thrust", bridge, "--combination=empty")),
        ("`thrust`, that bridge, with its axle", rotula.run("thrust", bridge)),
    ):
        report.row(work, duration(run.seconds), target("< 1 s", run.seconds < 1))


def shakedown(rotula: Rotula, report: Report, size: Size) -> None:
    """A tower whose every beam may be loaded or not."""
    seconds = rotula.run("shakedown", frames.with_pattern(tables(rotula.tower(size)))).seconds
    work = f"`shakedown`, {_members(size):,} members, a pattern case on {size[0] * size[1]} beams"
    report.row(work, duration(seconds), target("< 1 s", seconds < 1))


def threads(rotula: Rotula, report: Report, size: Size) -> None:
    """Several combinations on one thread and on two, which must give the same output."""
    problem = frames.with_combinations(tables(rotula.tower(size)), COMBINATIONS)
    one, two = (rotula.run("collapse", problem, threads=count) for count in (1, 2))
    if one.text != two.text:
        report.fault("the output depends on the number of threads")
    gain = one.seconds / two.seconds
    report.row(
        f"`collapse`, {_members(size):,} members, {COMBINATIONS} combinations: 1 thread, 2 threads",
        f"{duration(one.seconds)}, {duration(two.seconds)}: {figures(gain, 3)}×",
        target("≥ 1.6×", gain >= 1.6),
    )


def catalogue(rotula: Rotula, report: Report) -> None:
    """The design of the tutorial's portal."""
    sizes = ("--span=30", "--height=6", "--pitch=6", "--spacing=6", "--snow=0.6", "--wind=0.7")
    run = rotula.run("design", rotula.new("warehouse", *sizes))
    report.row(
        "`design` of the tutorial's portal, with every check",
        f"{duration(run.seconds)}, {'proved optimal' if run['optimal'] else 'not proved'}",
        target("proved in < 2 s", bool(run["optimal"]) and run.seconds < 2),
    )
