"""Runs Rotula as a user does, and measures the whole process."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

from frames import Problem

# A command is repeated until it has had this long or this many runs.
ENOUGH_SECONDS = 3.0
MOST_RUNS = 9

# Storeys and bays.
Size = tuple[int, int]


class Refusal(Exception):
    """Rotula gave no answer."""


@dataclass(frozen=True)
class Run:
    """The median time, the highest peak of memory and the JSON of a command."""

    seconds: float
    megabytes: float
    text: str

    def __getitem__(self, key: str) -> float:
        """A number of the JSON's top level. True is 1."""
        return float(json.loads(self.text)[key])


@dataclass(frozen=True)
class Rotula:
    """The binary, and a folder for its files."""

    binary: Path
    folder: Path

    def new(self, *arguments: str) -> str:
        """The text that `rotula new` writes."""
        return subprocess.check_output([self.binary, "new", *arguments], encoding="utf-8")

    def tower(self, size: Size, *options: str) -> str:
        """A tower of so many storeys and bays."""
        return self.new("tower", f"--storeys={size[0]}", f"--bays={size[1]}", *options)

    def run(
        self, command: str, problem: str | Problem, *options: str, threads: int = 0, status: int = 0
    ) -> Run:
        """Times a command on TOML text or on tables, which must exit with `status`. Zero `threads`
        means one for each core."""
        source, output = self.folder / "problem", self.folder / "output"
        source.write_text(problem if isinstance(problem, str) else json.dumps(problem), "utf-8")
        launch = [sys.executable, "-I", "-S", str(Path(__file__).with_name("launch.py"))]
        launch += [str(output), str(self.binary), command, str(source), "--json", *options]
        environment = {**os.environ, "RAYON_NUM_THREADS": str(threads)}
        times: list[float] = []
        peak = 0
        while sum(times) < ENOUGH_SECONDS and len(times) < MOST_RUNS:
            done = subprocess.run(
                launch, env=environment, capture_output=True, text=True, check=True
            )
            exited, seconds, used = done.stdout.split()
            if int(exited) != status:
                raise Refusal(f"`{command}` exited with {exited}: {done.stderr.strip()}")
            times.append(float(seconds))
            peak = max(peak, int(used))
        return Run(statistics.median(times), peak / 1e6, output.read_text("utf-8"))


def tables(text: str) -> Problem:
    """A problem's TOML as tables."""
    return tomllib.loads(text)
