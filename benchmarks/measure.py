"""Timing and memory, and the line that each benchmark reports."""

import time
import tracemalloc
from collections.abc import Callable
from typing import NamedTuple


def _short(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"


class Line(NamedTuple):
    """A ratio that should be at most, or at least, its aim, if it has one."""

    work: str
    against: str
    ours: float
    theirs: float
    aim: float | None
    unit: str = "s"
    faster: bool = False

    def __str__(self) -> str:
        ratio = self.theirs / self.ours if self.faster else self.ours / self.theirs
        sizes = f"{_short(self.ours)} {self.unit} / {_short(self.theirs)} {self.unit}"
        shown = f"{ratio:,.0f}" if ratio > 100 else f"{ratio:.3g}"
        cells = self.work, self.against, sizes, shown, *self._aim_and_verdict(ratio)
        return f"| {' | '.join(cells)} |"

    def _aim_and_verdict(self, ratio: float) -> tuple[str, str]:
        if self.aim is None:
            return "none", ""
        if self.faster:
            return f"{self.aim:g} times faster", "yes" if ratio >= self.aim else "no"
        return f"at most {self.aim:g}", "yes" if ratio <= self.aim else "no"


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
