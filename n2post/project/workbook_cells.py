"""The cells of project.xlsx, each with its place, whether from a file or from Python."""

import datetime
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Real
from typing import Any, NamedTuple
from zipfile import ZipFile

from n2post.cells import Cell, column_letter
from n2post.errors import InputError
from n2post.exports.files import read_start
from n2post.exports.files.stored import Stored, bytes_of, stream_of
from n2post.exports.files.workbook import OLE, ZIP, checked_extents, refusing_damage
from n2post.exports.files.xlsx import filled_rows
from n2post.resources import PROJECT

MOST_COLUMNS = 200
# A formula, an error, or a format in per cent: numbers 9 and 10 are Excel's own two.
_NOT_PLAIN = re.compile(rb"""[<:]f[\s>/]|t=.e["']|numFmtId=.(?:9|10)["']|formatCode=[^>]*%""")
SIGNED_WORD = re.compile(r"=([+-][XY])", re.IGNORECASE)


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


def place_of(sheet: str, column: int, row: int) -> str:
    return f"{PROJECT}, sheet {sheet}, cell {column_letter(column)}{row}"


def _value(value: object, place: str) -> Entry:
    # Excel turns a typed -X into a formula.
    if signed := SIGNED_WORD.fullmatch(str(value)):
        return Entry(signed[1], place)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        fault = "has become a date. Format the cell as General, and type it again"
        return Entry(str(value), place, fault=fault)
    return entry(value, place)


def shows_per_cent(number_format: str) -> bool:
    """Return whether Excel shows a number so formatted a hundred times as large."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _cell(cell: Any, formula: object, place: str) -> Entry:
    if SIGNED_WORD.fullmatch(str(formula)):
        return _value(formula, place)
    if cell.data_type == "e":
        return Entry(cell.value, place, fault="is an Excel error. Correct the formula")
    if cell.value is None and formula is not None and cell.data_type != "str":
        fault = "is a formula with no stored value. Open the workbook in Excel and save it"
        return Entry(str(formula), place, fault=fault)
    return _value(cell.value, place)._replace(per_cent=shows_per_cent(cell.number_format or ""))


def _rows(values: Any, formulas: Any) -> Iterator[list[Entry]]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs store a wrong size
    pairs = zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    for number, (cells, texts) in enumerate(pairs, 1):
        filled = cells[:MOST_COLUMNS] if any(text is not None for text in texts) else ()
        yield [
            _cell(cell, text, place_of(values.title, index, number))
            for index, (cell, text) in enumerate(zip(filled, texts, strict=False))
        ]


def _sheets(stream: io.BytesIO) -> Iterator[tuple[str, Iterator[list[Entry]]]]:
    from openpyxl import load_workbook

    values = load_workbook(stream, read_only=True, data_only=True)
    formulas = load_workbook(stream, read_only=True)
    return ((sheet.title, _rows(sheet, formulas[sheet.title])) for sheet in values.worksheets)


def _plain_rows(book: Any, name: str) -> Iterator[list[Entry]]:
    rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    for number, values in enumerate(rows, 1):
        filled = values[:MOST_COLUMNS] if values.count("") < len(values) else ()
        yield [_value(x, place_of(name, index, number)) for index, x in enumerate(filled)]


def _plain_sheets(stream: io.BytesIO) -> Iterator[tuple[str, Iterator[list[Entry]]]]:
    """Calamine sees only values, but has read them before openpyxl is even imported."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    stream.seek(0)
    book = CalamineWorkbook.from_filelike(stream)
    names = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    return ((name, _plain_rows(book, name)) for name in names)


def _gaps_as_one(rows: Iterable[list[Entry]]) -> Rows:
    kept: Rows = []
    for row in rows:
        if row or (kept and kept[-1]):
            kept.append(row)
    return kept


def read_book(stored: Stored, is_read: Callable[[str], bool] = bool) -> Book:
    """Return the sheets of project.xlsx, empty unless `is_read`. Blank rows are one empty list."""
    start = read_start(stored, PROJECT)
    with refusing_damage(PROJECT), warnings.catch_warnings(action="ignore"):
        if start == OLE:
            checked_extents(io.BytesIO(bytes_of(stored)), PROJECT)  # it may be an encrypted xlsx
        if start != ZIP:
            raise InputError(f"{PROJECT}: this is no xlsx workbook. Save it from Excel as xlsx.")
        with stream_of(stored) as source, ZipFile(source) as archive:
            stream = filled_rows(archive, PROJECT)
            is_xlsx = "xl/workbook.xml" in archive.namelist()
        checked_extents(stream, PROJECT)
        is_plain = is_xlsx and not _NOT_PLAIN.search(stream.getvalue())  # which is not compressed
        sheets = _plain_sheets(stream) if is_plain else _sheets(stream)
        return {name: _gaps_as_one(rows) if is_read(name) else [] for name, rows in sheets}
