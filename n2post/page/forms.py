"""Cells of the workbook as fields of the page, each with the messages about it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from n2post.cells import as_text, fold
from n2post.demand import SPECTRA
from n2post.page.review import Review
from n2post.project.editing.list_exports import names_on
from n2post.project.editing.numbers import shown_factor
from n2post.project.editing.workbook import field_of
from n2post.project.fields import NUMBER, WORD, Field
from n2post.project.layout import CASES, CURVES, HAZARD_SPECTRUM, HAZARDS, SETTINGS, STOREYS, Sheet
from n2post.project.settings import DEFAULTS
from n2post.project.template import note_of
from n2post.resources import PROJECT

SPARE_ROWS = 5
"""Each shows once the one above is begun, so that Tab finds it before the server has answered."""
_PLACE = re.compile(rf"{re.escape(PROJECT)}, sheet ([^,:]+)")
_ONLY_IN_EXCEL = "; + in the margin unfolds its row"


class Input(NamedTuple):
    """`sends` is what the browser posts with the value. `choices` are texts by value."""

    field: Field
    sends: Mapping[str, object]
    text: str
    unit: str = ""
    choices: Mapping[str, str] = {}
    blank: str = ""
    """What a blank field stands for."""
    help: str = ""
    is_formula: bool = False
    errors: Sequence[str] = ()
    warnings: Sequence[str] = ()

    @property
    def id(self) -> str:
        return "-".join(str(part) for part in self.sends.values()).replace(" ", "_")

    @property
    def is_missing(self) -> bool:
        return self.field.required and not self.text and bool(self.errors)

    @property
    def is_number(self) -> bool:
        return self.field.kind == NUMBER


class Row(NamedTuple):
    number: int
    inputs: list[Input]
    is_new: bool


class Grid(NamedTuple):
    """A sheet's rows, and blank ones to add to them."""

    sheet: Sheet
    rows: list[Row]


def sheet_in(message: str) -> str:
    """Return the folded name of the sheet that a message is about, if it begins with one."""
    found = _PLACE.match(message)
    return fold(found[1]) if found else ""


def columns_of(review: Review, sheet: Sheet) -> list[str]:
    """Return the columns that the page edits: those that bear on this job, or are filled."""
    names = [field.name for field in sheet.fields]
    if sheet is HAZARDS:
        used = SPECTRA[review.definition.job.settings.spectrum].by_hazard
        table = review.workbook.table(HAZARDS)
        idle = [field.name for field in HAZARD_SPECTRUM if field.key not in used]
        return [n for n in names if n not in idle or any(table.text(r, n) for r in table.rows)]
    if sheet is not STOREYS:
        return names
    cases = review.workbook.table(CASES)
    further = review.workbook.table(STOREYS).columns
    return names + [n for n in further if n not in names and cases.rows_with("Shape", n)]


class Form:
    """`errors` loses each message as it gets its place beside a field."""

    def __init__(self, review: Review, refusals: Iterable[str]) -> None:
        self._review, self._workbook = review, review.workbook
        self.errors = [*refusals, *review.problems]

    def take(self, *starts: str) -> list[str]:
        """Return the messages that begin with a place, without that."""
        found = [text for text in self.errors if text.startswith(starts)]
        self.errors = [text for text in self.errors if text not in found]
        return [_sentence(text) for text in found]

    def choices(self, sheet: Sheet, field: Field) -> dict[str, str]:
        if sheet is CURVES and field.name in ("Case", "Storey"):
            source = CASES if field.name == "Case" else STOREYS
            return {name: name for name in names_on(self._workbook.table(source))}
        return {word: word for word in field.words} if field.kind == WORD else {}

    def input(self, sheet: Sheet, row: int, name: str) -> Input:
        field = field_of(sheet, name)
        cell, unit = self._workbook.cell(sheet, row, name)
        choices = self.choices(sheet, field)
        text = as_text(cell.value)
        if not isinstance(cell.value, str):
            text = as_text(cell.value * shown_factor(field, cell.per_cent))
        if text and choices and text not in choices:
            choices[text] = text
        place = f"{cell.place or 'nowhere'}: "
        default = getattr(DEFAULTS, field.key, None) if sheet is SETTINGS else None
        return Input(
            field=field,
            sends={"do": "type", "sheet": sheet.name, "row": row, "name": name},
            text=text,
            unit=unit,
            choices=choices,
            blank=f"{as_text(default)} (default)" if default else "",
            help=note_of(field) if sheet is SETTINGS else field.note,
            is_formula=self._workbook.is_formula(sheet, cell),
            errors=self.take(place, f'{PROJECT}, sheet {sheet.name}: "{name}"'),
            warnings=[
                _sentence(t) for t in self._review.definition.job.warnings if t.startswith(place)
            ],
        )

    def setting(self, name: str) -> Input:
        return self.input(SETTINGS, 0, name)

    def grid(self, sheet: Sheet, columns: Sequence[str] = ()) -> Grid:
        table = self._workbook.table(sheet)
        columns = columns or columns_of(self._review, sheet)
        free = list(islice(table.free_rows(), SPARE_ROWS))
        rows = [
            Row(row, [self.input(sheet, row, name) for name in columns], is_new=row in free)
            for row in sorted([*table.rows, *free])
        ]
        return Grid(sheet, rows)


def _sentence(message: str) -> str:
    text = message.partition(": ")[2].replace(_ONLY_IN_EXCEL, "")
    return text[:1].upper() + text[1:]
