"""project.xlsx in memory. After an edit it is read anew, just as a run would read it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from n2post.cells import Cell, as_text, fold
from n2post.errors import InputError
from n2post.exports.files.workbook import refusing_damage
from n2post.project.editing.areas import Area, Position, position_of
from n2post.project.editing.formulas import Formula, Formulas
from n2post.project.editing.numbers import cell_number
from n2post.project.editing.package import Package
from n2post.project.editing.sheet_xml import SheetXml
from n2post.project.editing.table import Table
from n2post.project.fields import ANY, NUMBER, Field, number
from n2post.project.layout import CURVES, SETTINGS, SHEETS, Sheet
from n2post.project.reader import Reader, is_ours
from n2post.project.settings import Typed, typed_settings
from n2post.project.settings_table import FIELDS
from n2post.project.workbook_cells import Entry, place_of, read_book
from n2post.resources import PROJECT

MOST_LETTERS = 32_767  # in a cell of Excel
_FIRST_COLUMNS = 4  # the headers that a sheet without any is given


class Edit(NamedTuple):
    """A new value for a column of a row, or for a setting, whose row is 0.

    A text is taken as if typed into the cell. A number is in our unit, and is converted to the
    cell's. An `Entry` is a cell that moves, and goes in as it is.
    """

    sheet: Sheet
    row: int
    name: str
    value: Cell | Entry


def field_of(sheet: Sheet, name: str) -> Field:
    """Return a setting or a column; any further column holds numbers, as a shape does."""
    fields = FIELDS if sheet is SETTINGS else {each.name: each for each in sheet.fields}
    return fields.get(name) or number(name, "", "", ANY)


class Workbook:
    """It never changes: `edited` gives another."""

    def __init__(self, package: Package, formulas: Formulas) -> None:
        self.package, self.formulas = package, formulas
        self.book = read_book(package.packed(compressed=False), is_ours)
        self._tables: dict[str, Table] = {}

    @classmethod
    def of(cls, data: bytes) -> "Workbook":
        read_book(data, is_ours)  # refuses what is too large, before all of it is unpacked
        with refusing_damage(PROJECT):
            package = Package.unpacked(data)
            return cls(package, Formulas(package))

    def table(self, sheet: Sheet) -> Table:
        if sheet.name not in self._tables:
            self._tables[sheet.name] = Table(self.book, sheet)
        return self._tables[sheet.name]

    @cached_property
    def _settings(self) -> dict[str, Typed]:
        return typed_settings(Reader(self.book), {})

    def cell(self, sheet: Sheet, row: int, name: str) -> Typed:
        """Return a cell with its unit. One that the workbook lacks so far has no place."""
        unit = field_of(sheet, name).unit
        if sheet is SETTINGS:
            found = self._settings.get(name, Typed(Entry("", "")))
            return found._replace(unit=found.unit or unit)
        return Typed(self.table(sheet).entry(row, name), self.table(sheet).units.get(name, unit))

    def is_formula(self, sheet: Sheet, cell: Entry) -> bool:
        return bool(
            cell.place and self.formulas.at(self.table(sheet).title, position_of(cell.place))
        )

    def _formulas_read(self) -> Iterator[Formula]:
        curves = self.table(CURVES)
        files = (curves.text(row, name) for row in curves.rows for name in ("File", "Shear file"))
        if any(PROJECT in file.casefold() for file in files):  # a curve on a sheet of the user's
            for title in self.package.sheets:
                if not is_ours(title):
                    yield from self.formulas.within(title, Area())
        for table in map(self.table, SHEETS):
            columns = [at for name, at in table.columns.items() if name != "Note"]
            for row in (table.header_row, *table.read_rows):
                for column in columns:
                    yield from self.formulas.at(table.title, Position(row, column))

    def edited(self, edits: Iterable[Edit]) -> "Workbook":
        """Return the workbook with these edits, or raise if one would harm it."""
        by_sheet = defaultdict(list)
        for edit in edits:
            by_sheet[edit.sheet].append(edit)
        package, changed = self.package, []
        for sheet, own in by_sheet.items():
            writing = _Writing(self, package, sheet)
            package = writing.done(own)
            changed += [(writing.table.title, at) for at in writing.changed]
        if not changed:
            return self
        found = Workbook(package.to_be_recalculated() if self.formulas else package, self.formulas)
        found._refuse_stale_formulas(changed)
        return found

    def _refuse_stale_formulas(self, changed: Sequence[tuple[str, Position]]) -> None:
        """The stored value of a formula that we read must stay true."""
        behind = self.formulas.behind(self._formulas_read()) if self.formulas else {}
        for (title, area), formula in behind.items():
            harmed = [at for own, at in changed if own == title and area.holds(at)]
            if harmed:
                at = harmed[0]
                raise InputError(
                    f"{place_of(title, at.column, at.row)}: not changed, since the formula in "
                    f"{formula.sheet}!{formula.position} depends on it, and only Excel can compute "
                    "that again. Change it in Excel."
                )


class _Writing:
    """The edits to one sheet, with the headers and rows of settings that they need."""

    def __init__(self, workbook: Workbook, package: Package, sheet: Sheet) -> None:
        self._workbook = workbook
        self._sheet = sheet
        self.table = workbook.table(sheet)
        is_there = self.table.title in package.sheets
        self._package = package if is_there else package.with_sheet(self.table.title)
        self._xml = SheetXml(self._package, self.table.title)
        self._columns = dict(self.table.headed)
        self._free_column, self._free_rows = self.table.free_column, self.table.free_rows()
        self.changed: list[Position] = []

    def _put(self, at: Position, value: Cell) -> None:
        reason = self._xml.why_closed(at)
        if self._workbook.formulas.at(self.table.title, at):
            reason = (
                "this cell holds your formula, which the page never replaces. Change it in Excel."
            )
        elif len(as_text(value)) > MOST_LETTERS:
            reason = "the text is longer than a cell can hold. Shorten it."
        if reason:
            raise InputError(f"{place_of(self.table.title, at.column, at.row)}: {reason}")
        if self._xml.has_formula(at):  # a typed -X
            self._package = self._package.without_calculation_order()
        self._xml.put(at, value)
        self.changed.append(at)

    def _column(self, name: str) -> int:
        if name not in self._columns:
            at = Position(self.table.header_row, self._free_column)
            self._put(at, next((f.header for f in self._sheet.fields if f.name == name), name))
            self._xml.format_like(at, at._replace(column=max(self._columns.values(), default=0)))
            self._columns[name], self._free_column = at.column, at.column + 1
        return self._columns[name]

    def _new_position(self, edit: Edit) -> Position:
        if not self._columns:
            for field in self._sheet.fields[:_FIRST_COLUMNS]:
                self._column(field.name)
        if self._sheet is not SETTINGS:
            return Position(edit.row, self._column(edit.name))
        row = next(self._free_rows)
        unit = FIELDS[edit.name].unit
        self._put(Position(row, self._column("Setting")), edit.name)
        if unit and "Unit" in self._columns:
            self._put(Position(row, self._columns["Unit"]), unit)
        return Position(row, self._column("Value"))

    def _value(self, edit: Edit, unit: str, at: Position) -> Cell:
        value, field = edit.value, field_of(self._sheet, edit.name)
        if isinstance(value, Entry):
            return value.value
        value = value.strip() if isinstance(value, str) else value
        if field.kind != NUMBER:
            return value
        mark = fold(as_text(self._workbook.cell(SETTINGS, 0, "Decimal mark").cell.value))
        return cell_number(value, field, unit, self._xml.is_per_cent(at), mark)

    def done(self, edits: Sequence[Edit]) -> Package:
        last_of_each_cell = {(each.row, each.name): each for each in edits}
        for edit in last_of_each_cell.values():
            old, unit = self._workbook.cell(self._sheet, edit.row, edit.name)
            if old.value == "" == edit.value:
                continue
            at = position_of(old.place) if old.place else self._new_position(edit)
            value = self._value(edit, unit, at)
            if value != old.value or old.fault:
                self._put(at, value)
        return self._package.with_xml({self._xml.part: self._xml.root})
