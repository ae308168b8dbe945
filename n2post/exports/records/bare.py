"""Accelerations with no column of time: one to a line, or several across."""

import re

import numpy as np

from n2post.arrays import Array
from n2post.cells import is_number, readings
from n2post.errors import InputError
from n2post.exports.records.motion import REAL, Motion, cells_of, unit_in
from n2post.exports.tables.table import capped

_STEP = re.compile(
    rf"\b(?:dt|time.?step|sampling.?interval)\s*(?:[(\[]s(?:ec)?[)\]])?\s*[:=]?\s*{REAL}"
    r"(?![\d.]|,\d|\s*(?:ms|milli))",
    re.IGNORECASE,
)
_HEADER_LINES = 100
_LEAST_ROWS = 4
_SMOOTHER = 0.9
"""Values run across the lines if they change that way by less than this share of downwards."""
_RISING = 0.9
"""A column that rises in more than this share of its rows is the time."""


def _numbers(rows: list[list[str]]) -> Array | None:
    """Return all the cells in the order of reading, with a decimal point or else a comma."""
    both = np.array([readings(cell) for row in rows for cell in row]).reshape(-1, 2).T
    return next((values for values in both if np.isfinite(values).all()), None)


def _counted_step(rows: list[list[str]]) -> float | None:
    """Return the step of a first line such as "200 0.01", if that many values follow."""
    is_counted = len(rows[0]) == 2 and rows[0][0] == str(sum(map(len, rows[1:])))
    numbers = _numbers(rows[:1]) if is_counted else None
    return None if numbers is None else float(numbers[1])


def _runs_across(block: Array) -> bool:
    """A motion changes less from one value to the next than over several."""
    along, down = np.diff(block.ravel()), np.diff(block, axis=0)
    return bool(np.abs(along).mean() < _SMOOTHER * np.abs(down).mean())


def read(lines: list[str], file: str) -> Motion | None:
    """Return None for a table that has a column of time, or other separators than blanks."""
    top = [cells_of(line[:300]) for line in lines[:_HEADER_LINES]]
    start = max((n for n, row in enumerate(top, 1) if not all(map(is_number, row))), default=0)
    rows = [row for row in map(cells_of, lines[start:]) if row]
    if len(rows) < _LEAST_ROWS:
        return None
    step = _counted_step(rows)
    rows = rows if step is None else rows[1:]
    values, width = _numbers(rows), len(rows[0])
    if values is None or {len(row) for row in rows[:-1]} != {width}:
        return None
    block = capped(values[: width * (len(rows) - 1)]).reshape(-1, width)
    if np.any((np.diff(block, axis=0) > 0).mean(axis=0) > _RISING):
        return None
    if width > 1 and not _runs_across(block):
        raise InputError(
            f"{file}: its {width} columns look like several motions side by side. Save each in a "
            "file of its own."
        )
    stated = _STEP.search(" ".join(line[:300] for line in lines[:start]))
    if not step:
        step = float(stated[1]) if stated else None
    return Motion(step, values, unit_in(lines[:start]))
