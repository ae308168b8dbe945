"""A table with a column of acceleration and, as a rule, one of time."""

import re

import numpy as np

from n2post import units
from n2post.errors import InputError
from n2post.exports.records.motion import Motion
from n2post.exports.tables.table import Column, Table, capped

_EVEN = 0.02
"""Time steps are even within this share of the usual one, which allows for rounded times."""


def _unit(column: Column, dimension: str) -> str:
    """Return the unit in brackets, or else the one that ends the header: "a, cm/s2"."""
    *words, last = re.split(r"[\s,_]+", column.head.label)
    return column.head.unit or (last if words and units.factor(last, dimension) else "")


def _step(table: Table, clock: Column) -> float | None:
    """Return None for a column that only counts the rows."""
    to_seconds = units.factor(_unit(clock, "time"), "time")
    steps = np.diff(capped(table.numbers(clock))) * (to_seconds or 1.0)
    usual = float(np.median(np.nan_to_num(steps)))
    is_uneven = ~(np.abs(steps - usual) <= _EVEN * usual)
    if is_uneven.any():
        raise InputError(
            f"{table.grid.file}, row {table.lines[int(is_uneven.argmax()) + 1]}: the time step is "
            f"uneven; most steps are {usual:g} s. Resample the record at an even step."
        )
    return None if usual == 1 and not to_seconds else float(steps.mean())


def read(table: Table) -> Motion:
    file, named = table.grid.file, table.having("acceleration")
    columns = [c for c in table.columns if c.head.role != "step" and c.numeric[table.rows].any()]
    if len(named) > 1 or not columns or (len(columns) > 2 and not named) or len(table.rows) < 3:
        raise InputError(f"{file}: a record needs one column of time and one of acceleration.")
    motion = named[0] if named else columns[-1]
    values = table.numbers(motion)
    others = [each for each in columns if each is not motion]
    is_missing = np.isnan(values)
    if not others:  # without a time, a blank row is a lost value
        is_missing[1:] |= np.diff(table.rows) > 1
    if is_missing.any():
        row = table.lines[int(is_missing.argmax())]
        raise InputError(f"{file}, row {row}: a value is missing here. Export the record again.")
    clocks = [each for each in others if units.factor(each.head.unit, "time")] or others
    step = _step(table, clocks[0]) if clocks else None
    return Motion(step, values, _unit(motion, "acceleration"))
