"""A table of results, which the terminal, the workbook, the report and pandas all show."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from n2post.assessment.state import BEYOND, ERROR
from n2post.quantities import QUANTITIES

Value = str | float | None
PASS, FAIL, OPEN = "pass", "FAIL", "open"
ALARMS = (FAIL, BEYOND, ERROR)
ROUNDING_NOISE = 1e-7
"""A number no larger than this is shown as zero."""


class Column(NamedTuple):
    """`digits` is None for text, and for numbers that are shown as they are."""

    header: str
    digits: int | None = None
    is_verdict: bool = False

    def text(self, value: Value) -> str:
        if value is None:
            return "–"
        if isinstance(value, str):
            return value
        return f"{value:.10g}" if self.digits is None else rounded(value, self.digits)

    def alarms(self, value: Value) -> bool:
        return self.is_verdict and value in ALARMS


CASE, STOREY, DIRECTION = Column("Case"), Column("Storey"), Column("Direction")
STATUS, VERDICT = Column("Status", is_verdict=True), Column("Verdict", is_verdict=True)

Row = Mapping[Column, object]


def rounded(value: float, digits: int) -> str:
    """Return a number to its usual decimals, but never a small one as zero."""
    if ROUNDING_NOISE < abs(value) < 10.0**-digits:
        return f"{value:.2g}"
    return f"{value:z.{digits}f}"


def column_of(key: str) -> Column:
    """Return the column of a declared quantity."""
    return Column(QUANTITIES[key].header, QUANTITIES[key].digits)


def verdict(passes: bool | None) -> str:
    if passes is None:
        return OPEN
    return PASS if passes else FAIL


def _value(value: object) -> Value:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, int | float | np.number):
        return float(value) if math.isfinite(value) else None
    return None if value is None else str(value)


class Table(NamedTuple):
    """Rows of values under their columns."""

    title: str
    columns: list[Column]
    rows: list[list[Value]]
    note: str = ""

    def compact(self) -> "Table":
        """Return the table without its empty columns."""
        empty = [c.header for c in self.columns if all(x is None for x in self.values(c))]
        return self.without(*empty)

    def without(self, *headers: str) -> "Table":
        """Return the table without the columns that have these headers."""
        kept = [i for i, column in enumerate(self.columns) if column.header not in headers]
        rows = [[row[i] for i in kept] for row in self.rows]
        return self._replace(columns=[self.columns[i] for i in kept], rows=rows)

    def values(self, column: Column) -> list[Value]:
        index = self.columns.index(column)
        return [row[index] for row in self.rows]

    def by_case(self) -> dict[str, "Table"]:
        """Return each case's rows, without the first column, which names it."""
        parts: dict[str, Table] = {}
        for name, *row in self.rows:
            empty = self._replace(columns=self.columns[1:], rows=[])
            parts.setdefault(str(name), empty).rows.append(row)
        return parts


def table(title: str, rows: Sequence[Row], note: str = "") -> Table:
    """Return a table whose columns are those of its rows, in the order they first appear."""
    columns = list(dict.fromkeys(column for row in rows for column in row))
    return Table(title, columns, [[_value(row.get(c)) for c in columns] for row in rows], note)


def per_storey(names: Sequence[str], head: Row, columns: Mapping[Column, object]) -> list[Row]:
    """Return one row for each storey. A column is a sequence by storey, or one value for all."""
    values = {
        c: np.broadcast_to(np.asarray(x, dtype=object), len(names)) for c, x in columns.items()
    }
    return [
        {**head, STOREY: name, **{column: each[level] for column, each in values.items()}}
        for level, name in enumerate(names)
    ]
