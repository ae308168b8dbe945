"""A table of thousands of like rows, filled down as in Excel.

XlsxWriter takes ten times as long over a cell as its XML needs, and holds them all in memory. So it
writes only a table's first two rows and its last, and those between are put into the finished file.
"""

import io
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from n2post.arrays import Array
from n2post.cells import column_letter
from n2post.report.live.formula import DASH, ROW, Formula
from n2post.report.live.worksheet import Page

_HEAD = 2
_ROWS_AT_ONCE = 1000
_QUICK_COMPRESSION = 3


class _Column(NamedTuple):
    """`formula` is "" for plain values; `skipped` counts the rows above its first value."""

    formula: str
    values: Array | Sequence[str]
    skipped: int


def _cells(column: _Column, letter: str, style: str, rows: range, start: int) -> Iterator[str]:
    """Yield the XML of a column's cells in `rows`, whose first is the table's row `start`."""
    part = column.values[start - column.skipped :][: len(rows)]
    formula = escape(column.formula)
    for row, value in zip(rows, part if isinstance(part, Sequence) else part.tolist(), strict=True):
        cell = f'<c r="{letter}{row}" s="{style}"'
        if formula:
            yield f"{cell}><f>{formula.format(row=row, above=row - 1)}</f><v>{value}</v></c>"
        elif isinstance(value, str) or math.isnan(value):
            text = escape(value) if isinstance(value, str) else DASH
            yield f'{cell} t="inlineStr"><is><t>{text}</t></is></c>'
        else:
            yield f"{cell}><v>{value}</v></c>"


class LongTable:
    """Nothing else may be written in its rows, but for the first."""

    def __init__(self, page: Page, first: int, height: int) -> None:
        self.page, self.first, self.height = page, first, height
        self._columns: dict[int, _Column] = {}

    def labels(self, column: int, texts: Sequence[str]) -> None:
        self._columns[column] = _Column(formula="", values=texts, skipped=0)
        self.page.text(self.first + self.height - 1, column, texts[-1])
        for row, text in enumerate(texts[:_HEAD], self.first):
            self.page.text(row, column, text)

    def fill(
        self, column: int, content: Formula | Array, digits: int, look: str = "plain"
    ) -> Formula:
        """Write a column that ends in the last row, and return the reference within a row."""
        if isinstance(content, Formula):
            text, values = content.text, content.value
        else:
            text, values = "", content
        skipped = self.height - len(values)
        self._columns[column] = _Column(text, values, skipped)
        for row, part in ((skipped, values[: _HEAD - skipped]), (self.height - 1, values[-1:])):
            self.page.fill(
                self.first + row,
                column,
                Formula(text, part) if text else part,
                digits=digits,
                look=look,
            )
        return Formula(column_letter(column) + ROW, values)

    def completed(self, sheet: str) -> Iterator[str]:
        """Yield the XML of its sheet, with the rows that XlsxWriter has not written."""
        last = self.first + self.height
        at = sheet.index(f'<row r="{last}"')
        styles = dict(re.findall(rf'<c r="([A-Z]+){last}" s="(\d+)"', sheet))
        yield sheet[:at]
        for start in range(_HEAD, self.height - 1, _ROWS_AT_ONCE):
            top = self.first + start + 1
            rows = range(top, min(top + _ROWS_AT_ONCE, last))
            columns = [
                _cells(each, column_letter(index), styles[column_letter(index)], rows, start)
                for index, each in sorted(self._columns.items())
            ]
            by_row = zip(rows, *columns, strict=True)
            yield "".join(f'<row r="{row}">{"".join(cells)}</row>' for row, *cells in by_row)
        yield sheet[at:]


def with_all_rows(workbook: io.BytesIO, tables: Sequence[LongTable]) -> bytes:
    """Return a finished workbook with its long tables complete."""
    by_part = {f"xl/worksheets/sheet{each.page.sheet.index + 1}.xml": each for each in tables}
    whole = io.BytesIO()
    with (
        ZipFile(workbook) as source,
        ZipFile(whole, "w", ZIP_DEFLATED, compresslevel=_QUICK_COMPRESSION) as target,
    ):
        for name in source.namelist():
            xml = source.read(name).decode()
            with target.open(name, "w") as part:
                pieces = by_part[name].completed(xml) if name in by_part else [xml]
                for piece in pieces:
                    part.write(piece.encode())
    return whole.getvalue()
