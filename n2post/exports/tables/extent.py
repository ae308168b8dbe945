"""A table's columns, and where it ends among the user's own cells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from n2post.arrays import Array, Index, floats
from n2post.cells import TOTALS, Cell, as_text, fold, says_total
from n2post.errors import InputError, spans
from n2post.exports.files.grid import MOST_CELLS, Grid, too_large
from n2post.exports.tables.headers import MOST_COLUMNS, SEARCHED_ROWS, Head, Header
from n2post.exports.tables.numbers import MOSTLY_NUMBERS
from n2post.exports.tables.table import Column, Table, capped
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR

_MEASURED = (DISPLACEMENT, SHEAR, "mass", "height", "elevation", "spectral", "acceleration")
LEAST_RUN = 6
"""Fewer rows under a table are the user's own, such as a bilinear curve."""
_UNREAD = "are not part of the table, and were not read"
_NO_HEAD = Head(label="", group="", unit="", role="")
_LEAST_RUN_SHARE = 0.25
"""A further run is also at least this share of the first one's length."""
_FULL = 0.6
"""Without a header, a column under this share of the longest is the user's notes."""
_FIRST_ROWS = 50
RESTART = 0.5
"""Displacements that fall under this share of their reach so far start another run."""
_LEAST_SUMMED = 4
"""Among fewer rows, the last may be the sum or mean of the others by chance."""
_ROUNDING = 1e-6
_LAST_ROWS = 6
"""A label such as Total is looked for in this many rows at a table's end."""


def _cells(grid: Grid, index: int, start: int, end: int) -> Sequence[Cell]:
    cells = [row[index] if index < len(row) else "" for row in grid.rows[start:end]]
    if grid.tail is None or end < len(grid.rows):
        return cells
    if index >= grid.tail.shape[1]:
        return cells + [""] * len(grid.tail)
    if all(type(cell) is float for cell in cells):
        return cast(Sequence[Cell], np.concatenate([floats(cells), grid.tail[:, index]]))
    return [*cells, *grid.tail[:, index].tolist()]


def columns_under(header: Header, grid: Grid, end: int) -> list[Column]:
    _check_separator(grid, header)
    labelled = {
        index for index, head in enumerate(header.heads) if head.label or head.unit or head.group
    }
    first_rows = grid.rows[header.start : min(end, header.start + SEARCHED_ROWS)]
    width = max(len(header.heads), *map(len, first_rows))
    if grid.tail is None and min(width, MOST_COLUMNS) * (end - header.start) > MOST_CELLS:
        raise too_large(grid.file, "it has more cells than that", f"{MOST_CELLS:,} cells")
    columns: list[Column] = []
    apart, longest = False, 0
    for index in range(min(width, MOST_COLUMNS)):
        cells = _cells(grid, index, header.start, end)
        head = header.heads[index] if index in labelled else _NO_HEAD
        sample = cells[:SEARCHED_ROWS]
        filled = len(sample) - (sample.count("") if isinstance(sample, list) else 0)
        if index in labelled or (sample[0] != "" and filled >= _FULL * longest):
            columns.append(Column(index, head, cells, apart))
            longest = max(longest, filled)
        else:
            roles = {column.head.role for column in columns}
            if {DISPLACEMENT, SHEAR} <= roles or (not labelled and len(columns) > 1):
                apart = True
    return columns


def _check_separator(grid: Grid, header: Header) -> None:
    """Refuse rows that a decimal comma or a space inside a number has split further."""
    if grid.separator not in (",", " ") or not header.rows:
        return
    width = max(len(grid.rows[row]) for row in header.rows)
    body = range(header.start, min(len(grid.rows), header.start + SEARCHED_ROWS))
    for row in body:
        cells = grid.rows[row]
        if len(cells) > width > 1 and all(str(c).lstrip("+-")[:1].isdigit() for c in cells):
            raise InputError(
                f"{grid.source}, row {grid.line(row)}: there are {len(cells)} numbers under "
                f'{width} headers; "{grid.separator}" seems to stand inside numbers too. Save the '
                "file with semicolons, or as xlsx."
            )


def _is_summary(values: Array) -> bool:
    """Return whether the last row of columns × rows is the sum, mean or peak of those above."""
    above, last = np.where(np.isnan(values), 0.0, values)[:, :-1], values[:, -1]
    noise = _ROUNDING * np.abs(above).max(initial=0)
    if above.shape[1] < _LEAST_SUMMED or np.allclose(above[:, -1], last, rtol=0, atol=noise):
        return False
    summaries = above.sum(1), above.mean(1), above.max(1), above.min(1)
    same = np.isclose(summaries, last, rtol=_ROUNDING, atol=0).any(axis=0) & (last != 0)
    return bool(np.all(same | np.isnan(last)))


def _until_restart(rows: Index, lead: Array, wordy: Array, is_step: bool) -> Index:
    """End the table at the first gap after which its steps or displacements do not go on."""
    reach = np.fmax.accumulate(lead[rows])
    gaps = np.flatnonzero(np.diff(rows) > 1)
    for gap, next_gap in zip(gaps, [*gaps[1:], len(rows) - 1], strict=False):
        goes_on = lead[rows[gap + 1]] >= (1.0 if is_step else RESTART) * reach[gap]
        labelled = wordy[rows[gap] + 1 : rows[gap + 1] + 1].any()
        if not goes_on or (labelled and not is_step and next_gap - gap < 3):
            return rows[: gap + 1]
    return rows


def _full(columns: list[Column], rows: Index) -> list[Column]:
    """Return the table's own columns that have a number in most of its first rows."""
    return [
        c for c in columns if not c.apart and c.numeric[rows[:_FIRST_ROWS]].mean() > MOSTLY_NUMBERS
    ]


def _own_rows(columns: list[Column]) -> Index:
    """Return the rows that belong to the table."""
    near = [column for column in columns if not column.apart]
    measured = [column for column in near if column.head.role in _MEASURED] or near
    has_value = np.any([column.numeric for column in measured], axis=0)
    keys = [column for column in near if column.head.role in ("case", "storey", "joint")]
    if keys:
        names = [str(cell) for cell in keys[0].cells]
        named = np.array([name != "" and fold(name) not in TOTALS for name in names])
        if np.count_nonzero(has_value & named) > 1:
            return np.flatnonzero(has_value & named)
    rows: Index = np.flatnonzero(has_value)
    if len(rows) < 2:
        return rows
    full = _full(columns, rows)
    steps = [column for column in full if column.head.role == "step"]
    moving = [column for column in full if column.head.role == DISPLACEMENT]
    lead = capped((steps or moving or full or measured)[0].rough)
    wordy = np.any([column.wordy for column in full or measured], axis=0)
    progress = np.abs(lead - np.nan_to_num(lead[rows[0]]))
    rows = _until_restart(rows, progress, wordy, is_step=bool(steps))
    if steps:
        return rows[: np.flatnonzero(steps[0].numeric[rows]).max(initial=0) + 1]
    for column in columns:
        last_rows = range(max(1, len(rows) - _LAST_ROWS), len(rows))
        totals = [i for i in last_rows if says_total(column.cells[rows[i]])]
        rows = rows[: min(totals, default=len(rows))]
    rows = rows[: np.flatnonzero(~wordy[rows]).max(initial=0) + 1]
    values = capped([column.rough[rows] for column in measured])
    return rows[:-1] if _is_summary(values) else rows


def bounded(table: Table, columns: Sequence[Column]) -> Table:
    """Return the table with these columns, and with the rows that belong to them."""
    rows = _own_rows(list(columns))
    filled = np.any([c.numeric | c.wordy for c in columns if not c.apart], axis=0)
    filled[rows] = False
    notes = [note for note in table.notes if not note.endswith(_UNREAD)]
    if unread := [table.grid.line(table.start + row) for row in np.flatnonzero(filled).tolist()]:
        notes.append(f"rows {spans(unread)} {_UNREAD}")
    return replace(table, columns=tuple(columns), rows=rows, notes=tuple(notes))


def runs_below(table: Table) -> Iterator[Table]:
    """Yield each long block of rows under a table that has no header of its own."""
    full = _full(list(table.columns), table.rows)
    if len(full) < 2:
        return
    whole = np.flatnonzero(np.all([column.numeric for column in full], axis=0))
    below, above = whole[whole > table.rows[-1]], int(table.rows[-1])
    for block in np.split(below, np.flatnonzero(np.diff(below) > 1) + 1):
        if len(block) < max(LEAST_RUN, _LEAST_RUN_SHARE * len(table.rows)):
            return
        between = table.grid.rows[table.start + above + 1 : table.start + int(block[0])]
        words = np.sum([column.wordy[above + 1 : block[0]] for column in full], axis=0)
        if words.max(initial=0) > 1:
            return
        heading = " ".join(as_text(cell) for row in between for cell in row if cell != "")
        yield replace(table, heading=heading[:200], rows=block, notes=table.grid.notes)
        above = int(block[-1])
