"""Units typed beside the numbers, as in "10 mm"."""

import re
from collections import defaultdict
from dataclasses import replace

from n2post.cells import Cell, is_number
from n2post.errors import InputError
from n2post.exports.files.grid import Grid
from n2post.units import dimension_of, unit_name

_SEARCHED_ROWS = 60
_QUANTITY = re.compile(r"([+−-]?[\d.,][\d.,' \u00a0eE+-]*?)\s*([^\W\d]{1,5})")
_LONGEST_QUANTITY = 39  # characters


def _split(cell: Cell) -> tuple[str, str] | None:
    """Return the number of a length or a force, and our name of its unit."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_QUANTITY:
        return None
    found = _QUANTITY.fullmatch(cell)
    kind = dimension_of(found[2]) if found else None
    if found and kind in ("length", "force") and is_number(found[1]):
        return found[1], unit_name(found[2], kind) or ""
    return None


def units_taken_out(grid: Grid) -> tuple[Grid, dict[int, str]]:
    """Return the grid with plain numbers, and the unit of each column that had them."""
    seen = defaultdict(list)
    bare: dict[int, int] = defaultdict(int)
    for row in grid.rows[:_SEARCHED_ROWS]:
        for index, cell in enumerate(row):
            if isinstance(cell, str) and cell[-1:].isalpha() and (found := _split(cell)):
                seen[index].append(found[1])
            elif index in seen and is_number(cell):
                bare[index] += 1
    units = {index: own[0] for index, own in seen.items() if len(own) > max(2, bare[index])}
    if not units:
        return grid, {}
    rows = [list(row) for row in grid.rows]
    for number, row in enumerate(rows):
        for index, unit in units.items():
            if index < len(row) and (found := _split(row[index])):
                if found[1] != unit:
                    raise InputError(
                        f'{grid.place(number, index)}: "{row[index]}" is not in {unit}, as the '
                        "cells above it are. Use one unit in a column."
                    )
                row[index] = found[0]
    return replace(grid, rows=rows), units
