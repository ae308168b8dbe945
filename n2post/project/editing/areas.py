"""Rectangles of cells. Rows count from 1, as in Excel, and columns from 0."""

import re
from typing import NamedTuple

from n2post.cells import column_index, column_letter

LAST_ROW, LAST_COLUMN = 2**20, 2**14 - 1
_CORNER = r"([A-Z]{0,3})(\d{0,7})"
_AREA = re.compile(rf"{_CORNER}(?::{_CORNER})?")


class Position(NamedTuple):
    row: int
    column: int

    def __str__(self) -> str:
        return f"{column_letter(self.column)}{self.row}"


class Area(NamedTuple):
    top: int = 1
    left: int = 0
    bottom: int = LAST_ROW
    right: int = LAST_COLUMN

    def holds(self, cell: Position) -> bool:
        return self.top <= cell.row <= self.bottom and self.left <= cell.column <= self.right

    def meets(self, other: "Area") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return rows and self.left <= other.right and other.left <= self.right


def area_of(reference: str) -> Area | None:
    """Return the area of B2, $B$2:C5, B:C or 2:5; None for anything else, such as a name."""
    found = _AREA.fullmatch(reference.replace("$", "").upper())
    if not found or not (":" in reference or (found[1] and found[2])):
        return None
    columns = [column_index(each) for each in (found[1], found[3]) if each] or [0, LAST_COLUMN]
    rows = [int(each) for each in (found[2], found[4]) if each] or [1, LAST_ROW]
    if max(columns) > LAST_COLUMN:
        return None
    return Area(min(rows), min(columns), max(rows), max(columns))


def position_of(place: str) -> Position:
    """Return the cell that "B5", or a place that ends in it, names."""
    area = area_of(place.rpartition(" ")[2])
    assert area, place
    return Position(area.top, area.left)
