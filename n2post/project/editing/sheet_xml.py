"""Put values into the XML of one sheet."""

import re
from collections.abc import Iterator
from functools import cached_property

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from n2post.cells import Cell, printable
from n2post.project.editing.areas import Position, area_of, position_of
from n2post.project.editing.package import BOOK, Element, Package, child
from n2post.project.workbook_cells import shows_per_cent

_YES = ("1", "true")
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_ESCAPE = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{4}_)")


def numbered_rows(sheet: Element) -> Iterator[tuple[int, Element]]:
    """A row need not state its number, nor a cell its column."""
    number = 0
    for row in sheet.iterfind("{*}sheetData/{*}row"):
        number = int(row.get("r", number + 1))
        yield number, row


def numbered_cells(row: Element) -> Iterator[tuple[int, Element]]:
    column = -1
    for cell in row.iterfind("{*}c"):
        name = cell.get("r")
        column = position_of(name).column if name else column + 1
        yield column, cell


def _inserted(parent: Element, name: str, number: int, others: dict[int, Element]) -> Element:
    new = child(parent, name)
    if earlier := [each for each in others if each < number]:
        others[max(earlier)].addnext(new)
    else:
        parent.insert(0, new)
    others[number] = new
    return new


def _write_text(cell: Element, text: str) -> None:
    """Excel takes _x0041_ for an A, unless that is split over two runs of text."""
    cell.set("t", "inlineStr")
    holder = child(cell, "is")
    runs = _ESCAPE.split(printable(text))
    for run in runs:
        written = child(child(holder, "r") if len(runs) > 1 else holder, "t")
        written.text = run
        written.set(_SPACE, "preserve")


class SheetXml:
    """One sheet, changed in place."""

    def __init__(self, package: Package, title: str) -> None:
        self._package, self.part = package, package.sheets[title]
        self.root = package.xml(self.part)
        self._rows = dict(numbered_rows(self.root))
        for number, row in self._rows.items():
            if row.get("r") is None:
                row.set("r", str(number))
        # The stored size is only a hint, and a reader that trusts it would miss a new row.
        self.root[:] = [each for each in self.root if not str(each.tag).endswith("}dimension")]

    @cached_property
    def _styles(self) -> Element:
        parts = [part for _, part in self._package.linked(BOOK, "styles")]
        return self._package.xml(parts[0]) if parts else self.root.makeelement("none")

    def _style(self, at: Position) -> Element:
        styles = self._styles.findall("{*}cellXfs/{*}xf")
        index = int(self._cell(at).get("s", "0"))
        return styles[index] if index < len(styles) else self.root.makeelement("none")

    def _inherited_style(self, row: Element, column: int) -> str:
        if row.get("customFormat") in _YES:
            return row.get("s", "0")
        for span in self.root.iterfind("{*}cols/{*}col"):
            if int(span.get("min", "0")) <= column + 1 <= int(span.get("max", "0")):
                return span.get("style", "0")
        return "0"

    def _cell(self, at: Position) -> Element:
        """Return a cell; a new one has the format of its row or column, as in Excel."""
        if at.row not in self._rows:
            body = self.root.findall("{*}sheetData")[0]
            _inserted(body, "row", at.row, self._rows).set("r", str(at.row))
        row = self._rows[at.row]
        cells = dict(numbered_cells(row))
        if at.column not in cells:
            _inserted(row, "c", at.column, cells).set("s", self._inherited_style(row, at.column))
            row.attrib.pop("spans", "")
            for column, cell in cells.items():
                cell.set("r", str(Position(at.row, column)))
        return cells[at.column]

    def _format(self, at: Position) -> str:
        listed = self._styles.iterfind("{*}numFmts/{*}numFmt")
        own = {int(each.get("numFmtId", "0")): each.get("formatCode", "") for each in listed}
        return {**BUILTIN_FORMATS, **own}.get(int(self._style(at).get("numFmtId", "0")), "")

    def is_per_cent(self, at: Position) -> bool:
        return shows_per_cent(self._format(at))

    def has_formula(self, at: Position) -> bool:
        return self._cell(at).find("{*}f") is not None

    def why_closed(self, at: Position) -> str | None:
        """Return why Excel would not let one type in a cell, and the cure."""
        for merged in self.root.iterfind("{*}mergeCells/{*}mergeCell"):
            area = area_of(merged.get("ref", ""))
            if area and area.holds(at) and at != (area.top, area.left):
                return "this cell is merged with another. Unmerge them in Excel."
        if any(each.get("sheet") in _YES for each in self.root.iterfind("{*}sheetProtection")):
            protections = self._style(at).findall("{*}protection")
            if all(each.get("locked", "1") in _YES for each in protections):
                return "this cell is locked. Unprotect the sheet in Excel."
        return None

    def put(self, at: Position, value: Cell) -> None:
        """Replace a cell's value, and keep its format, unless a date's. Its row is unhidden."""
        cell = self._cell(at)
        style = "0" if is_date_format(self._format(at)) else cell.get("s", "0")
        cell.clear()
        cell.attrib.update({"r": str(at), "s": style})
        if not isinstance(value, str):
            child(cell, "v").text = f"{value:.15g}"
        elif value:
            _write_text(cell, value)
        if value != "":
            self._rows[at.row].attrib.pop("hidden", "")

    def format_like(self, at: Position, other: Position) -> None:
        self._cell(at).set("s", self._cell(other).get("s", "0"))
