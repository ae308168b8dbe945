"""A series: one quantity over the steps of one case, storey and joint."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, Index, floats
from n2post.errors import InputError
from n2post.exports.tables.table import Column, Table, capped

MASS_CENTRE, AVERAGE, PLAIN = 3, 2, 1
"""Ranks: of two series for the same place, the higher is taken."""
_SAME_VALUE = 1e-4
"""Two shears are the same, but for rounding, within this share of the peak."""
_SAME_PEAK = 0.02
"""The peaks of two exports of one push differ by no more than this share."""
_MOSTLY_SHARED = 0.9
"""And at least this share of the shorter one's shears are in the longer one."""


class Guess(NamedTuple):
    """Why a series may be the wrong one; it becomes a question."""

    kind: str
    asks: str
    assumed: str
    others: Mapping[str, "Series | None"]
    cure: str
    is_blind: bool = False
    """Whether nothing makes the assumed reading the likelier."""


@dataclass(frozen=True, eq=False)
class Series:
    """`rows` are positions among the table's rows, in the order of the steps."""

    table: Table
    columns: tuple[Column, ...]
    """Several columns are summed."""
    rows: Index
    step: Array | None = None
    case: str = ""
    storey: str = ""
    joint: str = ""
    axis: str | None = None
    rank: int = PLAIN
    sign: float = 1.0
    sums: Index | None = None
    """Where several rows are summed into one step: the step's position, for each row."""
    plus: tuple["Series", ...] = ()
    """Series of other files that are added to it."""
    same_floor: tuple["Series", ...] = ()
    """The nodes that it stands for, since they move as it does."""
    guess: Guess | None = None
    notes: tuple[str, ...] = ()

    def _combined(self, values: list[Array]) -> Array:
        total: Array = self.sign * np.sum(capped(values), axis=0)
        return total if self.sums is None else floats(np.bincount(self.sums, total))

    def values(self) -> Array:
        """Return the numbers in the table's unit, or raise for a cell that is none."""
        own = self._combined([self.table.numbers(column, self.rows) for column in self.columns])
        return sum((each.values() for each in self.plus), own)

    def sketch(self) -> Array:
        """Return the numbers for telling what they are, with zero for any other cell."""
        rows = self.table.rows[self.rows]
        own = self._combined([np.nan_to_num(column.rough[rows]) for column in self.columns])
        return sum((each.sketch() for each in self.plus), own)

    def reach(self) -> float:
        """Return roughly how far the values get from the first, with its sign."""
        values = self.sketch()
        moved = values - values[0]
        return float(moved[np.abs(moved).argmax()])

    @property
    def parts(self) -> list["Series"]:
        """The series of each file."""
        return [self, *(part for each in self.plus for part in each.parts)]

    @property
    def label(self) -> str:
        return self.columns[0].label

    @property
    def name(self) -> str:
        return " + ".join(column.name for column in self.columns)


def added(parts: Sequence[Series]) -> Series:
    """Return the sum of series over the same steps, of one table or of several."""
    first = parts[0]
    if len({column.head.unit for part in parts for column in part.columns}) > 1:
        names = " and ".join(part.name for part in parts)
        raise InputError(f"{first.table.grid.source}: {names} differ in unit. Export them in one.")
    columns = tuple(c for part in parts if part.table is first.table for c in part.columns)
    elsewhere = [part for part in parts if part.table is not first.table]
    for part in elsewhere:
        if len(part.rows) != len(first.rows):
            raise unequal_lengths(first, part)
    return replace(first, columns=columns, plus=(added(elsewhere),) if elsewhere else ())


def taken_as_whole(shear: Series, asks: str, cure: str, with_rest: Series | None = None) -> Series:
    """Return a shear that may be only a part; `with_rest` is the whole, if that can be summed."""
    guess = Guess(
        kind="all-supports",
        asks=asks,
        assumed="the whole base shear",
        others={"one support's": with_rest} if with_rest else {"a part of it": None},
        cure=cure,
    )
    return replace(shear, guess=guess)


def unequal_lengths(first: Series, second: Series) -> InputError:
    return InputError(
        f"{first.table.grid.source} has {len(first.rows)} rows and {second.table.grid.source} has "
        f"{len(second.rows)}: files of unequal length cannot be paired by row. The run may "
        "have stopped early; run it again, closing the recorders (wipe) at its end."
    )


def same_shears(first: Array, second: Array) -> bool:
    """Return whether two lists of shears are of one push, whatever rows either repeats."""
    fewer, more = sorted((np.unique(np.abs(np.nan_to_num(x))) for x in (first, second)), key=len)
    tolerance = _SAME_VALUE * more[-1]
    above = np.minimum(np.searchsorted(more, fewer - tolerance), len(more) - 1)
    shared = np.abs(more[above] - fewer) <= tolerance
    has_same_peak = abs(fewer[-1] - more[-1]) <= _SAME_PEAK * more[-1]
    return bool(has_same_peak and shared.mean() >= _MOSTLY_SHARED)
