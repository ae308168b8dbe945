"""The cells of project.xlsx, each with its place, whether from a file or from Python."""

import datetime
import io
import re
import warnings
from collections.abc import Iterable, Mapping
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import ZipFile

from n2post.cells import Cell, column_letter
from n2post.errors import InputError
from n2post.exports.files import read_start
from n2post.exports.files.workbook import OLE, ZIP, checked_extents, refusing_damage
from n2post.exports.files.xlsx import filled_rows
from n2post.resources import PROJECT

MOST_COLUMNS = 200
_FORMULA = re.compile(rb"[<:]f[\s>/]")
_SIGNED_WORD = re.compile(r"=([+-][XY])", re.IGNORECASE)


class Entry(NamedTuple):
    """One cell. `fault` says why its value cannot be trusted."""

    value: Cell
    place: str
    per_cent: bool = False
    fault: str = ""


Rows = list[list[Entry]]
Book = Mapping[str, Rows]


def entry(value: object, place: str) -> Entry:
    """Return a Python value as a cell."""
    if isinstance(value, bool):
        return Entry("yes" if value else "no", place)
    if isinstance(value, Real):
        return Entry(float(value), place)
    if isinstance(value, list | tuple):
        return Entry(", ".join(map(str, value)), place)
    return Entry("" if value is None else str(value).strip(), place)


def sheet_of(columns: Mapping[str, Iterable[object]], origin: str) -> Rows:
    """Return columns of Python values as a sheet; `origin` names the call in messages."""
    cells = [
        [
            Entry(header, origin),
            *(entry(x, f"{origin}, {header}, item {i}") for i, x in enumerate(values, 1)),
        ]
        for header, values in columns.items()
    ]
    if len({len(column) for column in cells}) > 1:
        sizes = ", ".join(f"{column[0].value}: {len(column) - 1}" for column in cells)
        raise InputError(f"{origin}: the lengths differ ({sizes}). Give as many of each.")
    return [list(row) for row in zip(*cells, strict=True)]


def _cell(cell: Any, formula: object, place: str) -> Entry:
    # Excel turns a typed -X into a formula.
    if signed := _SIGNED_WORD.fullmatch(str(formula)):
        return Entry(signed[1], place)
    if cell.data_type == "e":
        return Entry(cell.value, place, fault="is an Excel error. Correct the formula")
    if cell.value is None and formula is not None and cell.data_type != "str":
        fault = "is a formula with no stored value. Open the workbook in Excel and save it"
        return Entry(str(formula), place, fault=fault)
    if isinstance(cell.value, datetime.date | datetime.time | datetime.timedelta):
        fault = "has become a date. Format the cell as General, and type it again"
        return Entry(str(cell.value), place, fault=fault)
    shown = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    return entry(cell.value, place)._replace(per_cent="%" in shown)


def _rows(values: Any, formulas: Any) -> Rows:
    """`formulas` is the same sheet with its formulas in place of their values, if it has any."""
    for sheet in filter(None, (values, formulas)):
        sheet.reset_dimensions()  # some programs store a wrong size
    rows, typed = [], formulas.iter_rows(values_only=True) if formulas else None
    for number, cells in enumerate(values.iter_rows(), 1):
        texts = next(typed) if typed else [cell.value for cell in cells]
        if any(text is not None for text in texts):
            prefix = f"{PROJECT}, sheet {values.title}, cell "
            row = [
                _cell(cell, text, f"{prefix}{column_letter(index)}{number}")
                for index, (cell, text) in enumerate(zip(cells[:MOST_COLUMNS], texts, strict=False))
            ]
            rows.append(row)
        elif rows and rows[-1]:
            rows.append([])
    return rows


def read_book(path: Path) -> Book:
    """Return every sheet of project.xlsx. A run of blank rows is one empty list."""
    from openpyxl import load_workbook

    start = read_start(path, PROJECT)
    with refusing_damage(PROJECT), warnings.catch_warnings(action="ignore"):
        if start == OLE:
            checked_extents(io.BytesIO(path.read_bytes()), PROJECT)  # it may be an encrypted xlsx
        if start != ZIP:
            raise InputError(f"{PROJECT}: this is no xlsx workbook. Save it from Excel as xlsx.")
        with ZipFile(path) as archive:
            stream = filled_rows(archive, PROJECT)
        checked_extents(stream, PROJECT)
        values = load_workbook(stream, read_only=True, data_only=True)
        if not _FORMULA.search(stream.getvalue()):  # which is not compressed
            return {sheet.title: _rows(sheet, None) for sheet in values.worksheets}
        formulas = load_workbook(stream, read_only=True)
        return {sheet.title: _rows(sheet, formulas[sheet.title]) for sheet in values.worksheets}
