"""The benchmark's results as Markdown, printed as they come."""

from __future__ import annotations

import math
import os
import platform
import sys
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path


@dataclass
class Report:
    """Prints tables, and keeps what went wrong for the exit status."""

    faults: list[str] = field(default_factory=list)

    def table(self, *titles: str) -> None:
        """Starts a table."""
        print()
        self.row(*titles)
        self.row(*["---"] * len(titles))

    def row(self, *cells: str) -> None:
        """Adds a row to the table."""
        print("| " + " | ".join(cells) + " |", flush=True)

    def fault(self, message: str) -> None:
        """Notes a refusal or a disagreement."""
        self.faults.append(message)
        print(f"fault: {message}", file=sys.stderr)

    def difference(self, what: str, value: float, reference: float, allowed: float) -> str:
        """The relative difference as text. It is a fault if it exceeds `allowed`."""
        share = value / reference - 1
        if not abs(share) <= allowed:
            self.fault(f"{what}: {value} against {reference}")
        return f"{share:+.2%}" if abs(share) >= 1e-4 else f"{abs(share):.0e}" if share else "0"


def figures(value: float, digits: int = 2) -> str:
    """`value` to so many significant figures, keeping all its whole digits."""
    decimals = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    return f"{value:,.{max(decimals, 0)}f}"


def duration(seconds: float) -> str:
    """A time with its unit."""
    return f"{figures(seconds * 1e3)} ms" if seconds < 1 else f"{figures(seconds)} s"


def target(text: str, met: bool) -> str:
    """A target and how it fared."""
    return f"{text}: {'met' if met else '**missed**'}"


def machine() -> str:
    """The hardware and the peers' versions."""
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    names = ("highspy", "openseespy", "pycba", "pymoo")
    peers = ", ".join(f"{name} {version(name)}" for name in names)
    processor = next(models, platform.machine())
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}; {peers}."
