"""Tables that run along rows, with their headers down the first column."""

from dataclasses import replace
from itertools import zip_longest

from n2post.cells import Cell, is_number
from n2post.exports.files.grid import Grid
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR, role, split_unit

_MOST_ROWS = 60
_FIRST_CELLS = 20
_LEAST_POINTS = 3
_LEAST_BARE_POINTS = 6
_NOTE = (
    "the table runs along rows, so it was turned: column A is its first row, row 2 its second cell"
)


def _has_points(row: list[Cell]) -> bool:
    return sum(map(is_number, row[:_FIRST_CELLS])) >= _LEAST_POINTS


def _role_of_row(row: list[Cell]) -> str:
    """Return what the labels before a row's numbers say; a unit may have a cell of its own."""
    labels = [cell for cell in row[:3] if isinstance(cell, str) and cell and not is_number(cell)]
    if not labels:
        return ""
    label, unit = split_unit(labels[-1])
    return role(label, unit) or role(labels[0], label)


def upright(grid: Grid) -> Grid:
    """Return the grid, turned if a row of displacements and one of shears are all its numbers."""
    if grid.tail is not None or grid.form or len(grid.rows) > _MOST_ROWS:
        return grid
    rows = [row for row in grid.rows if _has_points(row)]
    roles = list(map(_role_of_row, rows))
    is_labelled = {DISPLACEMENT, SHEAR} <= set(roles) and sum(map(bool, roles)) > len(roles) / 2
    is_bare = len(rows) == 2 == sum(map(bool, grid.rows)) and len(rows[0]) >= _LEAST_BARE_POINTS
    if not (is_labelled or is_bare):
        return grid
    first = grid.rows.index(rows[0])
    return replace(
        grid,
        rows=[list(column) for column in zip_longest(*grid.rows[first:], fillvalue="")],
        separator="",
        notes=(*grid.notes, _NOTE),
        errors={(column, row - first): text for (row, column), text in grid.errors.items()},
    )
