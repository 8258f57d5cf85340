"""Compares the highest load that `rotula check` passes with the peak of a fibre model."""

from __future__ import annotations

import argparse
import json
import statistics
import subprocess
from collections import defaultdict
from typing import Any

import peer_fibres
from verdict_frames import Problem, frame

# The range that the ratio should keep to, and the wider one in which it is looked for.
BAR = (0.80, 1.05)
BRACKET = (0.56, 1.2)
HALVINGS = 7


def run(binary: str, command: str, problem: Problem, factor: float) -> dict[str, Any]:
    factored = problem | {"combinations": {"ULS": {"factors": {"default": factor}}}}
    arguments = [binary, command, "-", "--json"]
    done = subprocess.run(
        arguments, check=False, input=json.dumps(factored), capture_output=True, text=True
    )
    if done.returncode > 1:
        raise RuntimeError(done.stderr)
    return dict(json.loads(done.stdout))


def highest_share(binary: str, problem: Problem, peak: float) -> tuple[float, str]:
    """The share of the peak that passes, and the kind of check that fails just above it."""
    (low, high), limit = BRACKET, "nothing"
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        failed = [
            c for c in run(binary, "check", problem, middle * peak)["checks"] if not c["passed"]
        ]
        if failed:
            high, limit = middle, failed[0]["kind"]
        else:
            low = middle
    return low, limit


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", required=True, help="the rotula binary")
    parser.add_argument("--frames", type=int, default=208)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--no-residual", action="store_true", help="leave out residual stresses")
    options = parser.parse_args()
    shares = defaultdict(list)
    for seed in range(options.first, options.frames):
        kind, problem = frame(seed)
        about = run(options.bin, "collapse", problem, 1)["load_factor"]
        peak = peer_fibres.peak(problem, about, not options.no_residual)
        share, limit = highest_share(options.bin, problem, peak)
        print(f"{seed:3} {kind:12} peak {peak:7.4f}  share {share:.3f}  {limit}", flush=True)
        shares[kind].append(share)
    shares["all"] = [share for own in shares.values() for share in own]
    print("\n| Kind | Frames | Least | Median | Greatest |\n|---|---|---|---|---|")
    for kind, own in shares.items():
        figures = (f"{x:.2f}" for x in (min(own), statistics.median(own), max(own)))
        print(f"| {kind} | {len(own)} | {' | '.join(figures)} |")
    return int(min(shares["all"]) < BAR[0] or max(shares["all"]) > BAR[1])


if __name__ == "__main__":
    raise SystemExit(main())
