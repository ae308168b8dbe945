"""Grids in, tables out: titles, headers, units and numbers."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from n2post.exports.files.grid import Grid
from n2post.exports.tables.cell_units import units_taken_out
from n2post.exports.tables.extent import bounded, columns_under, runs_below
from n2post.exports.tables.headers import find_header
from n2post.exports.tables.table import Table
from n2post.exports.tables.turned import upright

_REPEATED_WITHIN = 10
"""A header that comes again within this many rows under a table starts another table."""


def _sections(grid: Grid) -> Iterator[tuple[int, int]]:
    starts = [
        index
        for index, row in enumerate(grid.rows)
        if row and isinstance(row[0], str) and row[0].startswith("TABLE:")
    ]
    return zip([0, *starts[1:]], [*starts[1:], len(grid.rows)], strict=True)


def _tables_between(first: int, end: int, blank: Table, units: dict[int, str]) -> Iterator[Table]:
    grid = blank.grid
    while header := find_header(grid.rows, first, end, units):
        table = replace(blank, heading=header.title, start=header.start)
        table = bounded(table, columns_under(header, grid, end))
        if not table.rows.size:
            return
        yield table
        first = header.start + int(table.rows[-1]) + 1
        next_rows = grid.rows[first : min(end, first + _REPEATED_WITHIN)]
        if not header.rows or grid.rows[header.rows[0]] not in next_rows:
            yield from runs_below(table)
            return


def find_tables(grid: Grid, decimal: str | None) -> list[Table]:
    """Return a sheet's tables: one for each title, repeat of the header, or run below a gap.

    A sheet without numbers gives one table without columns, for a reader to say what it is.
    """
    grid, units = units_taken_out(upright(grid))
    blank = Table(
        grid=grid,
        heading="",
        start=0,
        columns=(),
        rows=np.arange(0),
        decimal=decimal,
        notes=grid.notes,
    )
    tables = [
        t for start, end in _sections(grid) for t in _tables_between(start, end, blank, units)
    ]
    if len(tables) > 1:
        return [t if t.heading.startswith("TABLE:") else replace(t, part=t.title) for t in tables]
    return tables or [blank]
