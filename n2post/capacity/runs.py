"""Several runs of one analysis in one export."""

from dataclasses import replace

import numpy as np

from n2post.arrays import Array, Index
from n2post.model import RawCurve

LEAST_ROWS = 3
BACK_AT_START = 0.25
"""A run starts anew where, in one step, u falls from its furthest to under this share of it."""
SHORTEST_RUN = 0.1
"""Rows that get less than this share as far as the export are gravity's steps, not a run."""
AT_ITS_END = 0.9
"""A run ends beyond this share of its furthest point; an unloading comes back by steps."""


def _in_sequence(u: Array, v: Array) -> list[Index]:
    starts = [0]
    for row in np.flatnonzero(u[1:] <= BACK_AT_START * u[:-1]) + 1:
        before = slice(starts[-1], row)
        if min(row - starts[-1], len(u) - row) < LEAST_ROWS or u[row - 1] < SHORTEST_RUN * u.max():
            continue
        from_the_end = u[row - 1] >= AT_ITS_END * u[before].max()
        reloads = 2 * v[row] < min(v[before].max(), v[row:].max())
        if from_the_end and reloads:
            starts.append(int(row))
    return list(np.split(np.arange(len(u)), starts[1:]))


def _interleaved(step: Array, u: Array, v: Array) -> list[Index] | None:
    """Part two runs that sorting by step has shuffled together; the longer has the last rows."""
    pairs = np.count_nonzero(np.diff(step) == 0)
    first, second = np.arange(0, 2 * pairs, 2), np.arange(1, 2 * pairs, 2)
    if pairs < LEAST_ROWS or 2 * pairs > len(step) or (step[first] != step[second]).any():
        return None
    if np.array_equal([u[first], v[first]], [u[second], v[second]]):
        return None  # mere repeated rows
    runs, rest = [first, second], np.arange(2 * pairs, len(step))
    if rest.size:
        gaps = [
            abs(u[rest[0]] - u[run[-1]]) / u.max() + abs(v[rest[0]] - v[run[-1]]) / v.max()
            for run in runs
        ]
        longer = int(np.argmin(gaps))
        runs[longer] = np.append(runs[longer], rest)
    return list(runs)


def runs_of(curve: RawCurve) -> list[Index]:
    """Return the indices of each run."""
    u, v = np.abs(curve.u - curve.u[0]), np.abs(curve.v)
    if curve.step is not None and curve.iteration is None:
        return _interleaved(curve.step, u, v) or _in_sequence(u, v)
    return _in_sequence(u, v)


def furthest(curve: RawCurve, runs: list[Index]) -> int:
    """Return the run that goes furthest; of equals, the last."""
    reaches = [np.ptp(curve.u[run]).round(6) for run in runs]
    return len(runs) - 1 - int(np.argmax(reaches[::-1]))


def only(curve: RawCurve, run: Index) -> RawCurve:
    """Return the rows of one run."""
    return replace(
        curve,
        u=curve.u[run],
        v=curve.v[run],
        rows=curve.rows[run],
        step=None if curve.step is None else curve.step[run],
        iteration=None if curve.iteration is None else curve.iteration[run],
        load_factor=None if curve.load_factor is None else curve.load_factor[run],
        hinges=curve.hinges and curve.hinges.at(run),
    )
