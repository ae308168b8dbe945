"""A table of an export: its columns, its rows, and its numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from n2post.arrays import Array, Index, Mask, floats
from n2post.cells import EMPTY_MARKS, Cell, as_text, column_letter, fold, readings
from n2post.errors import InputError
from n2post.exports.files.grid import Grid
from n2post.exports.tables.headers import Head
from n2post.exports.tables.vocabulary import key, split_unit

_POINT, _COMMA = 0, 1
"""The rows of `Column.both`."""
_JUMP = 20
"""Beside a number this many times as large, 1.234 may well mean 1234."""
_LARGEST = 1e100


def capped(values: ArrayLike) -> Array:
    """Return numbers that can be added and multiplied without overflow, whatever a file holds."""
    return floats(values).clip(-_LARGEST, _LARGEST)


@dataclass(frozen=True, eq=False)
class Column:
    """A column's cells, from the table's first row to the end of the sheet."""

    index: int
    head: Head
    cells: Sequence[Cell]
    apart: bool = False
    """Whether an empty column lies between it and the table's first columns."""

    @property
    def label(self) -> str:
        return f"{self.head.group} {self.head.label}".strip()

    @property
    def name(self) -> str:
        letter = column_letter(self.index)
        return f'"{self.label}" ({letter})' if self.label else f"column {letter}"

    def with_head(self, head: Head) -> "Column":
        other = replace(self, head=head)
        vars(other).update(vars(self) | {"head": head})  # keeps the numbers already read
        return other

    @cached_property
    def both(self) -> Array:
        """The numbers with a decimal point and with a decimal comma, 2 × cells."""
        if isinstance(self.cells, np.ndarray) or set(map(type, self.cells)) <= {float}:
            values = floats(self.cells)
            return np.tile(np.where(np.isfinite(values), values, np.nan), (2, 1))
        return np.fromiter(map(readings, self.cells), (float, 2), len(self.cells)).T

    @cached_property
    def numeric(self) -> Mask:
        return np.asarray(np.isfinite(self.both).any(axis=0))

    @cached_property
    def wordy(self) -> Mask:
        """Where a cell holds something that is neither a number nor a mark for none."""
        found = np.zeros(len(self.cells), dtype=bool)
        others = np.flatnonzero(~self.numeric)
        found[others] = [self.cells[row] not in EMPTY_MARKS for row in others.tolist()]
        return found

    @cached_property
    def rough(self) -> Array:
        """The numbers in whichever notation reads them: good for finding where a table ends."""
        point, comma = self.both
        return floats(np.where(np.isnan(point), comma, point))


@dataclass(frozen=True, eq=False)
class Table:
    """`rows` are those of the columns' cells that belong to the table."""

    grid: Grid
    heading: str
    start: int
    columns: tuple[Column, ...]
    rows: Index
    decimal: str | None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    program: str = "unknown"
    part: str = ""
    """The name of its curve, where the sheet has several."""

    @property
    def is_titled(self) -> bool:
        return self.heading.upper().startswith("TABLE:")

    @property
    def title(self) -> str:
        """The heading, without the "TABLE:" that CSI's programs put before it."""
        return (self.heading[len("TABLE:") :] if self.is_titled else self.heading).strip('" ')

    @cached_property
    def lines(self) -> Index:
        """Each row's number in its file."""
        if self.grid.lines:
            return np.asarray(self.grid.lines)[self.start + self.rows]
        return self.start + self.rows + 1

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.head.role in roles]

    def texts(self, role: str) -> list[str]:
        """Return the first such column as text; blanks if there is none."""
        columns = self.having(role)
        return self.texts_of(columns[0]) if columns else [""] * len(self.rows)

    def texts_of(self, column: Column) -> list[str]:
        return [as_text(column.cells[row]) for row in self.rows.tolist()]

    def sketch(self, column: Column) -> Array:
        """Return a column's numbers for telling what it is, with zero for any other cell."""
        values = column.rough[self.rows]
        # Several times quicker than nan_to_num, on each column of each file.
        return capped(np.where(np.isnan(values), 0.0, values))

    def with_heads(self, heads: Mapping[Column, Head], *notes: str) -> "Table":
        """Return the table with other headers for some columns."""
        columns = tuple(c.with_head(heads[c]) if c in heads else c for c in self.columns)
        return replace(self, columns=columns, notes=(*self.notes, *notes)) if heads else self

    def with_roles(self, roles: Mapping[Column, str], *notes: str) -> "Table":
        return self.with_heads({c: c.head._replace(role=role) for c, role in roles.items()}, *notes)

    def named(self, text: str) -> Column | None:
        """Return the column with this header or letter; an exact match beats a loose one."""
        label = key(split_unit(text)[0])
        for matches in (
            lambda c: fold(text) == fold(f"{c.label}[{c.head.unit}]"),
            lambda c: text in (c.label, c.head.label),
            lambda c: text == column_letter(c.index),
            lambda c: label and label in (key(c.label), key(c.head.label)),
            lambda c: text.strip().upper() == column_letter(c.index),
            lambda c: label and label == key(c.head.group),
        ):
            if found := next(filter(matches, self.columns), None):
                return found
        return None

    def _marks_seen(self, columns: list[Column]) -> set[int]:
        """Return which decimal marks the columns prove."""
        valid = np.hstack([np.isfinite(column.both[:, self.rows]) for column in columns])
        return {mark for mark in (_POINT, _COMMA) if np.any(valid[mark] & ~valid[1 - mark])}

    def _mark(self, column: Column, unclear: Index) -> int:
        seen = self._marks_seen([column])
        if len(seen) != 1 and self.decimal:
            return _COMMA if self.decimal == "comma" else _POINT
        seen = seen or self._marks_seen(
            [each for each in self.columns if not each.wordy[self.rows].any()]
        )
        if len(seen) == 1:
            return seen.pop()
        point, comma = column.both[:, self.rows]
        dotted = np.abs(point[unclear]) < np.abs(comma[unclear])
        # 1.234 is what it seems, unless it follows whole hundreds as a thousand would.
        is_far_larger = np.abs(point) > _JUMP * np.abs(point[unclear]).min()
        if not seen and dotted.all() and not np.any((point == comma) & is_far_larger):
            return _POINT
        row = int(self.rows[unclear[0]])
        low, high = sorted(column.both[:, row], key=abs)
        raise InputError(
            f'{self.grid.place(self.start + row, column.index)}: "{column.cells[row]}" could be '
            f'{low:g} or {high:g}. Set "Decimal mark" to point or comma in project.xlsx, sheet '
            "Settings (for inspect: --decimal)."
        )

    def numbers(self, column: Column, wanted: Index | None = None) -> Array:
        """Return a column's numbers in the wanted rows, with NaN for an empty cell."""
        rows = self.rows if wanted is None else self.rows[wanted]
        if column.wordy[rows].any():
            row = int(rows[column.wordy[rows]][0])
            raise InputError(
                f'{self.grid.place(self.start + row, column.index)}: "{column.cells[row]}" is not '
                "a number. Correct the cell, or export the table again."
            )
        both = column.both[:, rows]
        mark = _POINT
        if np.any(np.abs(both[_POINT] - both[_COMMA]) > 0):
            point, comma = column.both[:, self.rows]
            mark = self._mark(column, np.flatnonzero(np.abs(point - comma) > 0))
        return floats(np.where(np.isnan(both[mark]), both[1 - mark], both[mark]))
