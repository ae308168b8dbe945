"""What to tell the user of a table that is hidden, cut off, or has error cells."""

import re
from collections.abc import Sequence

import numpy as np

from n2post.cells import column_letter
from n2post.errors import listed
from n2post.exports.tables.table import Column, Table

_ERROR = re.compile(r"#\S+|Err:\d+|[+-]?(nan|inf|1\.#)\S*", re.IGNORECASE)


def _error_cells(table: Table, columns: Sequence[Column]) -> dict[tuple[int, int], str]:
    """Return the errors in and right under the table, by the grid's row and column."""
    indices = {column.index for column in columns}
    found = {place: text for place, text in table.grid.errors.items() if place[1] in indices}
    for column in columns:
        for row in np.flatnonzero(column.wordy).tolist():
            if _ERROR.fullmatch(text := str(column.cells[row])):
                found[table.start + row, column.index] = text
    first, last = table.start + int(table.rows[0]), table.start + int(table.rows[-1])
    rows = {row for row, _ in found}
    while last + 1 in rows:
        last += 1
    while first - 1 in rows:
        first -= 1
    return {place: text for place, text in sorted(found.items()) if first <= place[0] <= last}


def warnings_of(table: Table, columns: Sequence[Column]) -> list[str]:
    """Return the warnings that go with reading these columns."""
    grid, texts = table.grid, list(table.warnings)
    if grid.is_hidden:
        texts.append("this sheet is hidden. Check that it is not an old one")
    if grid.cut_off:
        texts.append(
            f'the file looks cut off in its last line, "{grid.cut_off[:60]}", so the curve may '
            "end early. Export it again"
        )
    if errors := _error_cells(table, columns):
        cells = listed([f"{column_letter(column)}{grid.line(row)}" for row, column in errors], 6)
        texts.append(
            f"there is {listed(list(dict.fromkeys(errors.values())))} in {cells}, so the curve "
            "lacks those rows. Correct the cells, and save the file"
        )
    return [f"{grid.source}: {text}." for text in texts]
