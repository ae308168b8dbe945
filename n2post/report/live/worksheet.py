"""Write on a worksheet: text that stays text, formulas with their values, and tables."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from n2post.arrays import Array
from n2post.cells import column_letter, printable
from n2post.quantities import QUANTITIES
from n2post.report.live.formula import DASH, IF, NO_POINT, ROW, ROW_ABOVE, Formula
from n2post.report.tables.table import FAIL, OPEN, Table

CHANGED, FAULTY = "inputs_changed", "inputs_faulty"
IS_FAULTY = Formula(FAULTY, 0) > 0
HAS_CHANGED = Formula(CHANGED, 0) > 0
STALE = "THE INPUTS DIFFER FROM THE RUN'S. Formulas follow; grey cells are stale: run n2post again."
UNUSABLE = "AN INPUT IS BLANK OR OUT OF RANGE, so the numbers mean nothing. Correct sheet Inputs."
FRESH = "Blue cells of sheet Inputs may be changed. Formulas follow; grey cells are plain values."
LONGEST_TEXT = 32_000
_A4 = 9
"""Excel's number for that paper."""

Area = tuple[int, int, int, int]
"""First row, first column, last row, last column."""

_LOOKS: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 15, "font_color": "#1F3A5F"},
    "heading": {"bold": True, "font_size": 12, "font_color": "#1F3A5F"},
    "header": {"bold": True, "bg_color": "#1F3A5F", "font_color": "white", "text_wrap": True},
    "input": {"font_color": "#0000FF", "bg_color": "#DDEBF7", "border": 1, "locked": False},
    "value": {"bg_color": "#EDEDED"},
    "note": {"italic": True, "font_color": "#595959"},
    "alarm": {"bold": True, "font_color": "#9C0006", "bg_color": "#FFC7CE"},
    "open": {"bold": True, "font_color": "#7A4B00", "bg_color": "#FFEB9C"},
    "stale": {"font_strikeout": True, "font_color": "#999999"},
}


def _stored(value: float | str) -> float | str:
    """Return a formula's value as the file holds it."""
    if not isinstance(value, str):
        return DASH if math.isnan(value) else value
    if value is NO_POINT.value:
        return "#N/A"
    # XlsxWriter takes a case named #REF! for that error.
    return printable(value) + " " if value.startswith("#") else printable(value)


def _indent(column: int, numbers: Sequence[int]) -> int:
    """Text would touch the numbers to its left, which are aligned to the right."""
    return 1 if column - 1 in numbers else 0


class Book:
    """A workbook, and the formats that its pages share."""

    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self._formats: dict[tuple[object, ...], Any] = {}

    def format(self, look: str, digits: int | None = None, **extra: object) -> Any:
        key = (look, digits, *extra.items())
        if key not in self._formats:
            number = {} if digits is None else {"num_format": f"{0:.{digits}f}", "align": "right"}
            if extra.get("indent"):
                extra = {"align": "left"} | extra
            self._formats[key] = self.workbook.add_format(
                {"valign": "top"} | _LOOKS[look] | number | extra
            )
        return self._formats[key]

    def name(self, name: str, cell: Formula) -> Formula:
        """Define a name for a cell or range, given with its sheet."""
        self.workbook.define_name(name, f"={cell.text}")
        return Formula(name, cell.value)


class Page:
    """One sheet. `row` is the next free row; rows and columns count from zero."""

    def __init__(self, book: Book, name: str, widths: Sequence[float]) -> None:
        self.book, self.name, self.widths = book, name, widths
        self.row = 3
        self.sheet = sheet = book.workbook.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.7)
        sheet.fit_to_pages(width=1, height=0)
        sheet.set_footer("&L&A&R&P / &N")

    def start(self, title: str) -> None:
        """Write the title, and under it the line that says whether the inputs were changed."""
        self.text(0, 0, title, look="title")
        self.sheet.set_row(0, 22)
        self.put(1, 0, IF(IS_FAULTY, UNUSABLE, IF(HAS_CHANGED, STALE, FRESH)), look="note")
        self.when(HAS_CHANGED.text, (1, 0, 1, len(self.widths) - 1), "alarm")

    def when(self, condition: str, cells: Area, look: str) -> None:
        """Give cells a look while a condition holds, written for the first of them."""
        rule = {"type": "formula", "criteria": f"={condition}", "format": self.book.format(look)}
        self.sheet.conditional_format(*cells, rule)

    def strike_when_stale(self, cells: Area) -> None:
        self.when(HAS_CHANGED.text, cells, "stale")

    def alarm_unless(self, row: int, column: int, good: str) -> None:
        self.when(
            f'${column_letter(column)}${row + 1}<>"{good}"', (row, column, row, column), "alarm"
        )

    def colour_verdicts(self, cells: Area) -> None:
        first = f"{column_letter(cells[1])}{cells[0] + 1}"
        self.when(f'{first}="{FAIL}"', cells, "alarm")
        self.when(f'{first}="{OPEN}"', cells, "open")

    def text(self, row: int, column: int, text: str, look: str = "plain", **extra: object) -> None:
        shown = printable(text)[:LONGEST_TEXT]
        # XlsxWriter takes <r>…</r> for markup of its own.
        if shown.startswith("<r>") and shown.endswith("</r>"):
            shown += " "
        self.sheet.write_string(row, column, shown, self.book.format(look, None, **extra))

    def put(
        self,
        row: int,
        column: int,
        content: Formula | float | str | None,
        digits: int | None = None,
        look: str = "plain",
        **extra: object,
    ) -> Formula:
        """Write a cell, and return the reference to it."""
        value = content.value if isinstance(content, Formula) else content
        style = self.book.format(look, digits, **extra)
        if isinstance(content, Formula):
            value = value if isinstance(value, str) else float(content.value)
            self.sheet.write_formula(row, column, f"={content.text}", style, _stored(value))
        elif isinstance(content, str):
            self.text(row, column, content, look=look, **extra)
        elif content is None:
            self.sheet.write_blank(row, column, None, style)
        else:
            self.sheet.write_number(row, column, content, style)
        return Formula(f"${column_letter(column)}${row + 1}", "" if value is None else value)

    def fill(
        self, row: int, column: int, content: Formula | Array, digits: int, look: str = "plain"
    ) -> Formula:
        """Write a column downwards, and return the reference to its cell in the same row."""
        style = self.book.format(look, digits)
        values = content.value if isinstance(content, Formula) else content
        for at, value in enumerate(np.asarray(values, dtype=float).tolist(), row):
            if isinstance(content, Formula):
                text = content.text.replace(ROW, str(at + 1)).replace(ROW_ABOVE, str(at))
                self.sheet.write_formula(at, column, text, style, value)
            elif math.isnan(value):
                self.sheet.write_string(at, column, DASH, style)
            else:
                self.sheet.write_number(at, column, value, style)
        return Formula(column_letter(column) + ROW, values)

    def span(self, row: int, column: int, values: Any) -> Formula:
        """Return the reference to a column's range."""
        letter = column_letter(column)
        return Formula(f"${letter}${row + 1}:${letter}${row + len(values)}", np.asarray(values))

    def span_of(self, cells: Sequence[Formula]) -> Formula:
        """Return the reference to cells that stand one under the other."""
        values = [cell.value for cell in cells]
        kind = object if any(isinstance(value, str) for value in values) else float
        return Formula(f"{cells[0].text}:{cells[-1].text}", np.array(values, dtype=kind))

    def outside(self, cell: Formula) -> Formula:
        """Return a reference as another sheet writes it."""
        return Formula(f"'{self.name}'!{cell.text}", cell.value)

    def block(
        self, title: str, headers: Sequence[str], height: int, numbers: Sequence[int] = ()
    ) -> int:
        """Write a heading and a header row, reserve rows under them, and return the first.

        `numbers` are the columns that hold numbers.
        """
        self.text(self.row, 0, title, look="heading")
        for column, header in enumerate(headers):
            align = "right" if column in numbers else "left"
            indent = _indent(column, numbers) if align == "left" else 0
            self.text(self.row + 1, column, header, look="header", align=align, indent=indent)
        self._fit(self.row + 1, headers)
        first = self.row + 2
        self.row = first + height + 1
        return first

    def _fit(self, row: int, texts: Sequence[str]) -> None:
        lines = [math.ceil(1.12 * len(t) / w) for t, w in zip(texts, self.widths, strict=False)]
        if max(lines) > 1:
            self.sheet.set_row(row, min(400, 15 * max(lines)))

    def quantity(
        self, row: int, key: str, *contents: Formula | float | str | None, look: str = "plain"
    ) -> list[Formula]:
        """Write label, symbol, one or two values, unit and clause; return the values' cells."""
        quantity = QUANTITIES[key]
        for column, text in ((0, quantity.label), (1, quantity.symbol)):
            self.text(row, column, text)
        for column, text in ((4, quantity.unit), (5, quantity.clause)):
            self.text(row, column, text, indent=1)
        return [
            self.put(row, 2 + i, x, digits=quantity.digits, look=look)
            for i, x in enumerate(contents)
        ]

    def paragraph(self, text: str | Formula, look: str = "note") -> None:
        """Write a text that wraps across the page, in the next free row."""
        style = self.book.format(look, text_wrap=True)
        self.sheet.merge_range(self.row, 0, self.row, len(self.widths) - 1, "", style)
        cell = self.put(self.row, 0, text, look=look, text_wrap=True)
        lines = math.ceil(1.05 * len(cell.value) / sum(self.widths))
        self.sheet.set_row(self.row, min(400, 15 * max(1, lines)))
        self.row += 1

    def paragraphs(self, title: str, texts: Sequence[str]) -> None:
        """Write texts under a heading, if there are any."""
        if texts:
            self.text(self.row, 0, title, look="heading")
            self.row += 1
            for text in texts:
                self.paragraph(text, "plain")
            self.row += 1

    def table(self, table: Table, *, goes_stale: bool = True) -> None:
        """Write a table of plain values."""
        table = table.compact()
        numbers = [i for i, column in enumerate(table.columns) if column.digits is not None]
        title = f"{table.title} (values)" if goes_stale else table.title
        first = self.block(
            title,
            [column.header for column in table.columns],
            height=len(table.rows),
            numbers=numbers,
        )
        usual = "value" if goes_stale else "plain"
        for row, values in enumerate(table.rows, first):
            for index, (column, value) in enumerate(zip(table.columns, values, strict=True)):
                indent = _indent(index, numbers)
                if isinstance(value, str):
                    look = "alarm" if column.alarms(value) else usual
                    self.text(row, index, value, look=look, text_wrap=True, indent=indent)
                elif column.digits is None and value is not None:
                    style = self.book.format(usual, align="left", indent=indent)
                    self.sheet.write_number(row, index, value, style)
                else:
                    self.put(row, index, value, digits=column.digits, look=usual)
            self._fit(row, [value if isinstance(value, str) else "" for value in values])
        if goes_stale:
            self.strike_when_stale((first, 0, first + len(table.rows) - 1, len(table.columns) - 1))
        self.note(table.note)

    def note(self, text: str) -> None:
        """Write a note under the last block."""
        if text:
            self.row -= 1
            self.paragraph(text)
            self.row += 1

    def print_range(self, kind: str, cells: str) -> None:
        """XlsxWriter would leave a sheet named S unquoted, which German Excel reads as a column."""
        self.book.workbook.define_name(f"'{self.name}'!_xlnm.{kind}", f"='{self.name}'!{cells}")

    def finish(self, last_row: int | None = None) -> None:
        last_row = last_row or self.row - 2
        corner = f"${column_letter(len(self.widths) - 1)}${last_row + 1}"
        self.print_range("Print_Area", f"$A$1:{corner}")
