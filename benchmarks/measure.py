"""Timing and memory, and the line that each benchmark reports."""

import time
import tracemalloc
from collections.abc import Callable
from typing import NamedTuple


def _short(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"


class Line(NamedTuple):
    """A ratio that should be at most, or at least, its aim."""

    work: str
    against: str
    ours: float
    theirs: float
    aim: float
    unit: str = "s"
    faster: bool = False

    def __str__(self) -> str:
        ratio = self.theirs / self.ours if self.faster else self.ours / self.theirs
        holds = ratio >= self.aim if self.faster else ratio <= self.aim
        aim = f"{self.aim:g} times faster" if self.faster else f"at most {self.aim:g}"
        sizes = f"{_short(self.ours)} {self.unit} / {_short(self.theirs)} {self.unit}"
        shown = f"{ratio:,.0f}" if ratio > 100 else f"{ratio:.3g}"
        cells = self.work, self.against, sizes, shown, aim, "yes" if holds else "no"
        return f"| {' | '.join(cells)} |"


HEADER = "| Work | Against | Ours / theirs | Ratio | Aim | Holds |\n|---|---|---|---|---|---|"


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """Return the best of several runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def megabytes(work: Callable[[], object]) -> float:
    """Return the most memory that Python and NumPy held for the work."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
