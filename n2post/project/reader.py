"""Read the tables of project.xlsx, collecting every mistake instead of stopping at the first."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from n2post import units
from n2post.cells import as_text, column_letter, fold, proved_mark, says_total, tidy
from n2post.errors import InputError, nearest, suggestion
from n2post.project.fields import ANY, NUMBER, Field, is_blank, number, value_of
from n2post.project.layout import CONFIRMED, SETTINGS, SHEETS, STOREYS, Sheet
from n2post.project.workbook_cells import Book, Entry, Rows
from n2post.resources import PROJECT

_UNIT = re.compile(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]")
_REMARKS = re.compile(r"(note|comment|remark|description)s?")
_SYNONYMS = {"story": "storey", "stories": "storeys", "storys": "storeys"}
_SYNONYMS |= {"questions": "question", "notes": "note"}
TYPO_LIKENESS = 0.75
"""A sheet or a column named this much like one of ours (1 is the same) is taken as misspelt."""
_SEARCHED_ROWS = 40  # for the header


@dataclass
class Row:
    """One row's cells by column name, and the values of those that are filled and sound."""

    cells: dict[str, Entry]
    units: dict[str, str]
    values: dict[str, Any] = field(default_factory=dict)

    def place(self, name: str) -> str:
        return self.cells.get(name, next(iter(self.cells.values()))).place

    def filled(self, name: str) -> bool:
        return name in self.cells and self.cells[name].value != ""


def key_of(name: str) -> str:
    return _SYNONYMS.get(fold(name), fold(name))


def is_ours(sheet: str) -> bool:
    """Return whether a sheet of this name is read; any other is the user's own."""
    return key_of(sheet) in {key_of(each.name) for each in SHEETS}


def split_header(cell: Entry) -> tuple[str, str]:
    """Return the name and the unit of "Mass [kg]"."""
    header = tidy(as_text(cell.value))
    found = _UNIT.fullmatch(header)
    if found and (header.endswith("]") or units.dimension_of(found[2])):
        return found[1], found[2].strip()
    return header, ""


def _header_keys(row: list[Entry]) -> set[str]:
    return {key_of(split_header(cell)[0]) for cell in row}


def _beside(row: list[Entry], index: int) -> Entry:
    """Return a row's cell, also past the last one that the file stores."""
    if index < len(row):
        return row[index]
    return Entry("", re.sub(r"[A-Z]+(?=\d+$)", column_letter(index), row[0].place))


class Reader:
    """Gives the rows of each sheet, and keeps the problems and warnings met on the way."""

    def __init__(self, book: Book) -> None:
        self.problems: list[str] = []
        self.warnings: list[str] = []
        self.decimal: str | None = None
        self.named_shapes: set[str] = set()
        """The folded names that cases give as their Shape."""
        self._sheets = {key_of(name): rows for name, rows in book.items()}
        self._titles = {key_of(name): name for name in book}
        self._marks: dict[str, str | None] = {}
        absent = [sheet.name for sheet in SHEETS if key_of(sheet.name) not in self._sheets]
        for name in book:
            meant = nearest(name, absent, TYPO_LIKENESS)
            if meant and not is_ours(name):
                # To overlook a confirmation only leaves its question open.
                messages = self.warnings if meant == CONFIRMED.name else self.problems
                messages.append(
                    f'{PROJECT}: the sheet "{name}" is not read. Did you mean "{meant}"? Rename '
                    "it to that, or to something else altogether."
                )

    @property
    def is_from_python(self) -> bool:
        """Whether the settings are the arguments of a call, with no workbook behind them."""
        rows = self.cells(SETTINGS)
        return bool(rows and rows[0]) and not rows[0][0].place.startswith(PROJECT)

    def columns(self, sheet: Sheet, header: list[Entry]) -> dict[str, int]:
        """Return the position of each column that is read, by its name."""
        known = {key_of(each.name): each.name for each in sheet.fields}
        columns: dict[str, int] = {}
        present = _header_keys(header)
        if sheet is STOREYS and "mass" not in present:
            known["weight"] = "Mass"
        absent = [name for key, name in known.items() if key not in present]
        for index, cell in enumerate(header):
            label = split_header(cell)[0]
            name = known.get(key_of(label))
            meant = nearest(label, absent, TYPO_LIKENESS)
            if not label or (not name and _REMARKS.fullmatch(fold(label))):
                continue
            if (name or label) in columns:
                self.problems.append(f'{cell.place}: "{label}" heads two columns. Remove one.')
            elif name or sheet is STOREYS:
                columns[name or label] = index
                if not name and meant and fold(label) not in self.named_shapes:
                    self.warnings.append(
                        f'{cell.place}: "{label}" is used only by a case that names it as its '
                        f'Shape. Did you mean "{meant}"?'
                    )
            elif meant and sheet is not SETTINGS:
                self.problems.append(
                    f'{cell.place}: "{label}" is no column of this sheet. Did you mean "{meant}"?'
                )
            else:
                self.warnings.append(f'{cell.place}: the column "{label}" is not read.')
        return columns

    def header_row(self, sheet: Sheet, rows: Rows) -> int | None:
        names = {key_of(each.name) for each in sheet.fields}
        counts = [len(_header_keys(row) & names) for row in rows[:_SEARCHED_ROWS]]
        if not any(cell.value != "" for row in rows for cell in row):
            return None
        if max(counts) == 0:
            headers = ", ".join(each.header for each in sheet.fields[:3])
            self.problems.append(
                f"{PROJECT}, sheet {sheet.name}: there is no header row. Add one: {headers}."
            )
            return None
        return counts.index(max(counts))

    def _is_aside(self, sheet: Sheet, row: Row, after_gap: bool) -> bool:
        """Return whether a row is the user's own note or sum."""
        needed = [row.filled(each.name) for each in sheet.fields if each.required]
        if sheet is STOREYS and says_total(row.cells["Storey"].value):
            return True  # `storey_rows` finds the totals that only show among the other rows
        if sheet is SETTINGS:
            return not any(needed)
        return sum(needed) <= 1 and (after_gap or not needed[0])

    def title(self, sheet: Sheet) -> str:
        """Return a sheet's name as the workbook spells it."""
        return self._titles.get(key_of(sheet.name), sheet.name)

    def cells(self, sheet: Sheet) -> Rows:
        return self._sheets.get(key_of(sheet.name), [])

    def raw_rows(self, sheet: Sheet) -> list[Row]:
        """Return a sheet's rows without converting their cells."""
        rows = self.cells(sheet)
        start = self.header_row(sheet, rows)
        before = len(self.problems)
        if start is None:
            if sheet.required and not rows:
                self.problems.append(
                    f"{PROJECT}: the sheet {sheet.name} is missing or empty. Copy it from the "
                    'workbook that "n2post init" writes.'
                )
            return []
        header, body = rows[start], rows[start + 1 :]
        columns = self.columns(sheet, header)
        stated = {name: split_header(header[index])[1] for name, index in columns.items()}
        needed = sheet.fields[:2] if sheet is SETTINGS else [f for f in sheet.fields if f.required]
        if missing := [each.header for each in needed if each.name not in columns]:
            if any(body) and len(self.problems) == before:
                self.problems.append(
                    f"{header[0].place}: the header row lacks {' and '.join(missing)}. Add it."
                )
            return []
        texts = [cell.value for row in body for cell in row if isinstance(cell.value, str)]
        self._marks[sheet.name] = "comma" if proved_mark(texts) == "comma" else None
        found, after_gap = [], False
        for cells in body:
            row = Row({n: _beside(cells, i) for n, i in columns.items()} if cells else {}, stated)
            filled = [n for n in row.cells if row.filled(n) and n not in ("Note", "Topic")]
            if not filled:
                after_gap = True
            elif self._is_aside(sheet, row, after_gap):
                self.warnings.append(f"{row.place(filled[0])}: this row is not read.")
            else:
                found.append(row)
                after_gap = False
        for each in sheet.fields:
            if each.unit and not stated.get(each.name) and any(r.filled(each.name) for r in found):
                self.problems.append(
                    f'{header[columns[each.name]].place}: "{each.name}" has no unit. Write it in '
                    f'brackets, as in "{each.header}".'
                )
        return found

    def value(self, sheet: Sheet, spec: Field, cell: Entry, unit: str = "", owner: str = "") -> Any:
        """Return a cell's value; None if it is blank or, with a problem noted, wrong."""
        if is_blank(spec, cell):
            return None
        try:
            return value_of(spec, cell, unit, self.decimal or self._marks.get(sheet.name), owner)
        except InputError as error:
            self.problems.append(str(error))
            return None

    def convert(self, sheet: Sheet, row: Row) -> Row:
        """Fill in a row's values."""
        owner = "" if sheet.fields[0].kind == NUMBER else row.cells[sheet.fields[0].name].value
        for spec in sheet.fields:
            cell = row.cells.get(spec.name, Entry("", ""))
            value = self.value(sheet, spec, cell, row.units.get(spec.name, ""), as_text(owner))
            if value is not None:
                row.values[spec.name] = value
            elif spec.required and is_blank(spec, cell):
                choices = f" with one of: {', '.join(spec.words)}" if spec.words else " in"
                of = f' of "{as_text(owner)}"' if owner != "" else ""
                self.problems.append(f'{cell.place}: "{spec.name}"{of} is blank. Fill it{choices}.')
        return row

    def rows(self, sheet: Sheet) -> list[Row]:
        """Return the rows that have every required value."""
        return sound(sheet, [self.convert(sheet, row) for row in self.raw_rows(sheet)])

    def column(self, sheet: Sheet, rows: Sequence[Row], name: str) -> list[float | None]:
        """Return a further column of numbers."""
        return [self.value(sheet, number(name, "", "", ANY), row.cells[name]) for row in rows]

    def distinct(self, rows: Iterable[Row], *names: str) -> None:
        """Note each row that repeats an earlier one in these columns."""
        first: dict[tuple[str, ...], Row] = {}
        for row in rows:
            typed = [as_text(row.values.get(name, "")) for name in names]
            earlier = first.setdefault(tuple(map(fold, typed)), row)
            if earlier is not row and typed[0]:
                self.problems.append(
                    f'{row.place(names[0])}: "{", ".join(filter(None, typed))}" is there already '
                    f"({earlier.place(names[0]).rpartition(', ')[2]}). Rename or remove one."
                )

    def lookup(self, row: Row, column: str, names: Sequence[str]) -> int | None:
        """Return which of `names` a cell refers to, noting a problem if it is none."""
        typed = row.values.get(column)
        folded = [fold(name) for name in names]
        if typed is None or not names:
            return None
        if fold(typed) in folded:
            return folded.index(fold(typed))
        self.problems.append(
            f'{row.place(column)}: there is no {column.lower()} "{typed}" on sheet {column}s. '
            f"{suggestion(typed, names)}"
        )
        return None


def sound(sheet: Sheet, rows: Iterable[Row]) -> list[Row]:
    """Return the rows that have every required value."""
    return [r for r in rows if all(f.name in r.values for f in sheet.fields if f.required)]
