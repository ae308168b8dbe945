"""The edits that add, remove and rename rows, and that confirm questions."""

import re
from collections.abc import Iterable, Iterator, Sequence

from n2post.cells import fold
from n2post.project.confirmed import ids_in
from n2post.project.draft import Values
from n2post.project.editing.table import Table
from n2post.project.editing.workbook import Edit, Workbook
from n2post.project.layout import CASES, CONFIRMED, CURVES, HAZARDS, SHEETS, STOREYS, Sheet


def written(sheet: Sheet, rows: Iterable[int], values: Iterable[Values]) -> Iterator[Edit]:
    for own, row in zip(values, rows, strict=False):
        for name, value in own.items():
            yield Edit(sheet, row, name, "" if value is None else value)


def added(workbook: Workbook, sheet: Sheet, values: Iterable[Values]) -> list[Edit]:
    return list(written(sheet, workbook.table(sheet).free_rows(), values))


def cleared(table: Table, rows: Iterable[int]) -> list[Edit]:
    """Rows are never deleted, since the user's formulas would then point elsewhere."""
    return [Edit(table.sheet, row, name, "") for row in rows for name in table.columns]


def moved(table: Table, sources: Sequence[int], targets: Sequence[int]) -> Iterator[Edit]:
    """The user's own columns move along."""
    for source, target in zip(sources, targets, strict=True):
        if source != target:
            for name in table.headed:
                yield Edit(table.sheet, target, name, table.entry(source, name))


def removed(workbook: Workbook, sheet: Sheet, row: int) -> list[Edit]:
    """A case takes its rows of Curves along."""
    table = workbook.table(sheet)
    if sheet is HAZARDS:  # where a row after a blank one is taken for a note
        later = [each for each in table.read_rows if each > row]
        rows = [row, *later]
        return [*moved(table, later, rows[:-1]), *cleared(table, rows[-1:])]
    name, curves = table.text(row, "Case"), workbook.table(CURVES)
    is_last_of_its_name = sheet is CASES and name and table.rows_with("Case", name) == [row]
    listed = curves.rows_with("Case", name) if is_last_of_its_name else []
    return cleared(table, [row]) + cleared(curves, listed)


def _last_sound_name(workbooks: Sequence[Workbook], sheet: Sheet, row: int) -> str:
    """On its way to a new one, a name may have been cleared, or been another's."""
    for table in (workbook.table(sheet) for workbook in reversed(workbooks)):
        name = table.text(row, sheet.fields[0].name)
        if row not in table.rows or (name and table.rows_with(sheet.fields[0].name, name) == [row]):
            return name
    return ""


def renamings(
    workbooks: Sequence[Workbook], edits: Sequence[Edit]
) -> Iterator[tuple[Sheet, str, str]]:
    """Yield each renamed case's or storey's old and new name. The last workbook is today's."""
    for sheet in (CASES, STOREYS):
        table, column = workbooks[-1].table(sheet), sheet.fields[0].name
        names = {row: table.text(row, column) for row in table.rows}
        typed = {e.row: str(e.value).strip() for e in edits if (e.sheet, e.name) == (sheet, column)}
        before = {fold(name) for name in names.values()}
        after = {fold(name) for name in (names | typed).values()}
        for row, new in typed.items():
            old = _last_sound_name(workbooks, sheet, row)
            if old and new and fold(old) not in after and fold(new) not in before:
                yield sheet, old, new


def following(workbook: Workbook, sheet: Sheet, old: str, new: str) -> Iterator[Edit]:
    """Yield the edits by which the other sheets follow a renamed case or storey."""
    column = sheet.fields[0].name
    for other in SHEETS:
        if other is not sheet:
            for row in workbook.table(other).rows_with(column, old):
                yield Edit(other, row, column, new)


def confirming(workbook: Workbook, question: str, note: str) -> list[Edit]:
    return added(workbook, CONFIRMED, [{"Question": question, "Note": note}])


def withdrawing(workbook: Workbook, question: str) -> Iterator[Edit]:
    """A cell may hold other ids as well, which stay."""
    table = workbook.table(CONFIRMED)
    for row in table.rows:
        text = table.text(row, "Question")
        if set(ids_in(text)) == {question}:
            yield from cleared(table, [row])
        elif question in ids_in(text):
            yield Edit(CONFIRMED, row, "Question", re.sub(question, "", text, flags=re.IGNORECASE))
