"""Times a parameter study of a portal from Python, building each frame included.

Run it where the package is installed: `pip install . && python benches/from_python.py`.
"""

import statistics
import time
from collections.abc import Callable

import rotula

SPANS = [6 + step / 200 for step in range(1000)]
ROUNDS = 5
MP, HEIGHT, WIND, LOAD = 20, 5, 5, 10


def portal(span: float) -> rotula.Builder:
    frame = rotula.Builder().section("frame", mp=MP)
    frame.node("A", 0, 0).node("B", 0, HEIGHT).node("D", span, HEIGHT).node("E", span, 0)
    frame.support("A", "fixed").support("E", "fixed").load(node="B", fx=WIND)
    for start, end in [("A", "B"), ("B", "D"), ("D", "E")]:
        frame.member(start + end, start, end, "frame")
    return frame


def under_a_point_load(span: float) -> float:
    frame = portal(span).load(member="BD", at=span / 2, fy=-LOAD).build()
    return rotula.collapse(frame).load_factor


def under_a_line_load(span: float) -> float:
    frame = portal(span).load(member="BD", wy=-2 * LOAD / span).build()
    return rotula.collapse(frame).load_factor


def by_hand(span: float) -> float:
    """The least of the beam, sway and combined mechanisms under the point load."""
    beam, sway = LOAD * span / 2, WIND * HEIGHT
    return min(4 * MP / beam, 4 * MP / sway, 6 * MP / (beam + sway))


def milliseconds(study: Callable[[float], float]) -> tuple[float, float]:
    """The elapsed and the processor time of one analysis, as medians over the rounds."""
    elapsed, processor = [], []
    for _ in range(ROUNDS):
        started, used = time.perf_counter(), time.process_time()
        for span in SPANS:
            study(span)
        elapsed.append((time.perf_counter() - started) * 1000 / len(SPANS))
        processor.append((time.process_time() - used) * 1000 / len(SPANS))
    return statistics.median(elapsed), statistics.median(processor)


def main() -> None:
    if any(abs(under_a_point_load(span) / by_hand(span) - 1) > 1e-6 for span in SPANS):
        raise SystemExit("a load factor differs from its closed form")
    for study in [under_a_point_load, under_a_line_load]:
        elapsed, processor = milliseconds(study)
        name = study.__name__.replace("_", " ")
        print(f"A portal {name}: {elapsed:.2f} ms, {processor:.2f} ms of processor time")


if __name__ == "__main__":
    main()
