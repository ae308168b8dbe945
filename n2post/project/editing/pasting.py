"""A block of cells copied from Excel, as edits to a table."""

import csv
import io
import math
from collections.abc import Sequence
from itertools import chain

from n2post.cells import as_text, is_number, proved_mark, readings
from n2post.errors import InputError
from n2post.project.editing.rows import cleared
from n2post.project.editing.table import Table
from n2post.project.editing.workbook import Edit, field_of
from n2post.project.fields import NUMBER, split_unit
from n2post.project.reader import key_of, split_header
from n2post.project.workbook_cells import Entry

MOST_CELLS = 20_000


def _block(text: str) -> list[list[str]]:
    try:
        lines = csv.reader(io.StringIO(text, newline=""), delimiter="\t")
        rows = [[cell.strip() for cell in line] for line in lines]
    except csv.Error:
        raise InputError(
            "Nothing is pasted: this is no block of cells. Copy one in Excel."
        ) from None
    if sum(map(len, rows)) > MOST_CELLS:
        raise InputError(f"Nothing is pasted: there are over {MOST_CELLS:,} cells. Copy fewer.")
    while rows and not any(rows[-1]):
        rows.pop()
    width = max(map(len, rows), default=0)
    if width > 1 and not all(map(any, rows)):
        raise InputError("Nothing is pasted: the block has a blank row. Copy it without that.")
    return [row + [""] * (width - len(row)) for row in rows]


def _number(text: str, mark: str | None, unit: str) -> str:
    """Return a number as it would be typed: with a point, and with its unit if it has one."""
    digits, own_unit = split_unit(text)
    if not is_number(digits):
        return text
    point, comma = readings(digits)
    value = comma if mark == "comma" else point
    if mark is not None and not math.isnan(value):
        digits = as_text(value)
    return f"{digits} {own_unit or unit}"


def _by_header(header: Sequence[str], columns: Sequence[str]) -> list[tuple[str, str]] | None:
    """Return the column and the unit under each header; None if these are no headers."""
    known = {key_of(name): name for name in columns}
    if "Mass" in columns:
        known["weight"] = "Mass"
    split = [split_header(Entry(text, "")) for text in header]
    if any(map(is_number, header)) or not any(key_of(label) in known for label, _ in split):
        return None
    for label, _ in split:
        if label and key_of(label) not in known:
            raise InputError(
                f'Nothing is pasted: "{label}" is no column of this table. Copy only some of: '
                f"{', '.join(columns)}."
            )
    return [(known.get(key_of(label), ""), unit) for label, unit in split]


def pasted(
    table: Table, columns: Sequence[str], row: int, name: str, text: str, decimal: str | None
) -> list[Edit]:
    """Return the edits of a paste at one cell. A whole table, with its headers, replaces ours."""
    block, sheet = _block(text), table.sheet
    named = _by_header(block[0], columns) if block else None
    targets = named or [(each, "") for each in columns[columns.index(name) :]]
    block = block[1:] if named else block
    if any(any(cells[len(targets) :]) for cells in block):
        raise InputError(
            "Nothing is pasted: the block is wider than the table is from there on. Paste it "
            "further left, or copy fewer columns."
        )
    mark = proved_mark(split_unit(cell)[0] for cell in chain(*block)) or decimal
    later = (each for each in chain(table.read_rows, table.free_rows()) if each > row)
    edits = []
    for cells, target in zip(block, chain([row], later), strict=False):
        for cell, (column, unit) in zip(cells, targets, strict=False):
            value = _number(cell, mark, unit) if field_of(sheet, column).kind == NUMBER else cell
            if column:
                edits.append(Edit(sheet, target, column, value))
    is_whole = named and columns[0] in dict(named) and row <= min(table.read_rows, default=row)
    if is_whole:
        last = max((edit.row for edit in edits), default=row)
        edits += cleared(table, [each for each in table.read_rows if each > last])
    return edits
