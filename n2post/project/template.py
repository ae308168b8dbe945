"""Write project.xlsx, with drop-down lists, notes, and the cells to fill highlighted."""

import io
import math
from contextlib import suppress
from pathlib import Path
from typing import Any

from n2post.cells import Cell, as_text, column_letter, printable
from n2post.errors import InputError, OutputError
from n2post.project.draft import Draft, Values
from n2post.project.fields import NUMBER, WORD, Field, text
from n2post.project.layout import SETTINGS, SHEETS, Sheet
from n2post.project.settings import DEFAULTS
from n2post.project.settings_table import FIELDS, FIRST_JOB, FORMAT_VERSION, GROUPS, TOPICS

ROWS_WITH_LISTS = 500
GUIDE = "More"
_NAVY = "#1F3A5F"
_SETTINGS_WIDTHS = (22, 36, 7, 78)
_LEAST_WIDTH = {"Question": 26, "Note": 57}
_LOOKUPS = {"Case": "Cases", "Storey": "Storeys"}
_A4 = 9  # Excel's number of that paper
_LINE_HEIGHT = 15  # points
_WIDEST = 60  # characters


def note_of(field: Field) -> str:
    """Return a setting's note, with its default."""
    default = getattr(DEFAULTS, field.key)
    if default in (None, "", ()):
        return field.note
    amount = f"{as_text(default)} {field.unit}".strip()
    return f"{field.note} Default: {amount}."


def _cells_in_words(letter: str, rows: list[int]) -> str:
    """Return "B2:B5" for rows that follow each other, else "B2, B4"."""
    if len(rows) > 1 and len(rows) == rows[-1] - rows[0] + 1:
        return f"{letter}{rows[0]}:{letter}{rows[-1]}"
    return ", ".join(f"{letter}{row}" for row in rows)


class _Writer:
    """Builds the workbook, and lists the cells that are left to fill."""

    def __init__(self, stream: io.BytesIO) -> None:
        from xlsxwriter import Workbook

        self.book = Workbook(stream, {"in_memory": True})
        self.to_fill: list[str] = []
        style = self.book.add_format
        as_typed = {"num_format": "@", "align": "left"}
        head = {"bold": True, "valign": "vcenter"}
        self.needed = style(head | {"font_color": "white", "bg_color": _NAVY})
        self.optional = style(head | {"bg_color": "#D9E2EF"})
        # As text, so that Excel does not take -X for a formula.
        self.text, self.left = style(as_typed), style({"align": "left"})
        self.open = style({"bg_color": "#FFFF99", "border": 1, "align": "left"})
        self.open_text = style(as_typed | {"bg_color": "#FFFF99", "border": 1})
        self.grey = style({"font_color": "#595959"})
        band = {"bg_color": "#EEF2F8", "top": 1, "top_color": "#B8C4D6", "valign": "top"}
        self.group = style(band | {"bold": True, "font_color": _NAVY})
        self.group_note = style(band | {"font_color": "#595959", "text_wrap": True})

    def _sheet(self, sheet: Sheet) -> Any:
        page = self.book.add_worksheet(sheet.name)
        if not sheet.use:
            page.set_tab_color(_NAVY)
        for column, field in enumerate(sheet.fields):
            look = self.needed if field.required else self.optional
            page.write_string(0, column, field.header, look)
        page.freeze_panes(1, 0)
        page.set_landscape()
        page.set_paper(_A4)
        page.fit_to_pages(1, 0)
        return page

    def _put(self, page: Any, row: int, column: int, field: Field, value: Cell | None) -> None:
        if value is None:
            page.write_blank(
                row, column, None, self.open if field.kind == NUMBER else self.open_text
            )
        elif not isinstance(value, str):
            page.write_number(row, column, value, self.left)
        elif value:
            page.write_string(row, column, printable(value), self.text)

    def _setting(self, page: Any, row: int, field: Field, given: Values) -> None:
        value = ({"Format version": FORMAT_VERSION} | given).get(field.name, "")
        page.write_string(row, 0, field.name)
        self._put(page, row, 1, field, value)
        if field.unit:
            page.write_string(row, 2, field.unit)
        page.write_string(row, 3, note_of(field), self.grey)
        if field.words:
            rule = {"source": list(field.words), "show_error": field.kind == WORD}
            page.data_validation(row, 1, row, 1, {"validate": "list", **rule})
        if value is None:
            self.to_fill.append(f"Settings: {field.name} (B{row + 1})")

    def settings(self, given: Values) -> None:
        """Write a first job's settings, and fold away each further group that has no value."""
        page = self._sheet(SETTINGS._replace(fields=SETTINGS.fields[: len(_SETTINGS_WIDTHS)]))
        page.outline_settings(symbols_below=False)
        for column, width in enumerate(_SETTINGS_WIDTHS):
            page.set_column(column, column, width, self.left)
        for row, name in enumerate(FIRST_JOB, 1):
            self._setting(page, row, FIELDS[name], given)
        heading_row = len(FIRST_JOB) + 1
        for heading, topics in GROUPS.items():
            fields = [f for topic in topics for f in TOPICS[topic] if f.name not in FIRST_JOB]
            folded = not any(field.name in given for field in fields)
            note = f"Press + in the margin for: {', '.join(field.name for field in fields)}."
            page.write_row(heading_row, 0, [heading, None, None], self.group)
            page.write_string(heading_row, 3, note, self.group_note)
            height = _LINE_HEIGHT * math.ceil(len(note) / _SETTINGS_WIDTHS[-1])
            page.set_row(heading_row, height, options={"collapsed": folded})
            for row, field in enumerate(fields, heading_row + 1):
                self._setting(page, row, field, given)
                page.set_row(row, options={"level": 1, "hidden": folded})
            heading_row += len(fields) + 1

    def guide(self, sheets: list[Sheet]) -> None:
        """Write a sheet that says what each optional one is for, and leads to it."""
        page = self._sheet(Sheet(GUIDE, (text("Optional sheet", ""), text("Fill it for", ""))))
        page.set_column(0, 0, 22)
        page.set_column(1, 1, 70)
        for row, sheet in enumerate(sheets, 1):
            page.write_url(row, 0, f"internal:'{sheet.name}'!A2", string=sheet.name)
            page.write_string(row, 1, sheet.use)
        note = "A first job needs none of these. An empty sheet does nothing, and may be deleted."
        page.write_string(len(sheets) + 2, 0, note, self.grey)

    def table(self, sheet: Sheet, rows: list[Values]) -> None:
        page = self._sheet(sheet)
        for column, field in enumerate(sheet.fields):
            values = [row.get(field.name, "") for row in rows]
            texts = [field.header, *(value for value in values if isinstance(value, str))]
            width = min(_WIDEST, max(_LEAST_WIDTH.get(field.name, 10), *map(len, texts)) + 3)
            page.set_column(column, column, width, self.left if field.kind == NUMBER else self.text)
            rule: dict[str, object] = {"validate": "any", "input_message": field.note}
            lookup = _LOOKUPS.get(field.name, sheet.name)
            if field.words or lookup != sheet.name:
                source = list(field.words) or f"='{lookup}'!$A$2:$A${ROWS_WITH_LISTS}"
                rule |= {"validate": "list", "source": source}
            page.data_validation(1, column, max(ROWS_WITH_LISTS, len(rows)), column, rule)
            for row, value in enumerate(values, 1):
                self._put(page, row, column, field, value)
            blank = [row for row, value in enumerate(values, 2) if value is None]
            if blank:
                cells = _cells_in_words(column_letter(column), blank)
                self.to_fill.append(f"{sheet.name}: {field.header} ({cells})")


def new_project(draft: Draft) -> tuple[bytes, list[str]]:
    """Return a new workbook, and the cells that are left to fill."""
    stream = io.BytesIO()
    writer = _Writer(stream)
    writer.settings(draft.settings)
    optional = [sheet for sheet in SHEETS if sheet.use]
    for sheet in SHEETS[1:]:
        if sheet is optional[0]:
            writer.guide(optional)
        writer.table(sheet, draft.sheets.get(sheet.name, []))
    writer.book.close()
    return stream.getvalue(), writer.to_fill


def write_project(path: Path, draft: Draft) -> list[str]:
    """Write a new workbook, never over an old one. Return the cells that are left to fill."""
    workbook, to_fill = new_project(draft)
    try:
        with path.open("xb") as file:
            file.write(workbook)
    except FileExistsError:
        raise InputError(f"{path} exists already. Rename it to get a new one.") from None
    except OSError as error:
        with suppress(OSError):
            path.unlink()
        raise OutputError(f"{path} cannot be written ({error.strerror}).") from None
    return to_fill
