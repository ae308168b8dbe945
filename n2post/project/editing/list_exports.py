"""The edits that put exports on sheet Curves, and their cases on sheet Cases."""

from collections.abc import Mapping, Sequence

from n2post.cells import as_text, fold
from n2post.matching.push_sources import Source
from n2post.project.draft import Draft, Values, curve_rows, rows_for
from n2post.project.editing.rows import added, cleared, written
from n2post.project.editing.table import Table
from n2post.project.editing.workbook import Edit, Workbook
from n2post.project.layout import CASES, CURVES, STOREYS


def names_on(table: Table) -> list[str]:
    """Return the names of the cases or the storeys."""
    column = table.sheet.fields[0].name
    rows = table.read_rows if table.sheet is STOREYS else table.rows
    return list(filter(None, (table.text(row, column) for row in rows)))


def _with_cases(
    workbook: Workbook, cases: Sequence[Values], curves: Sequence[Values]
) -> list[Edit]:
    lacking = [
        row for row in cases if not workbook.table(CASES).rows_with("Case", str(row["Case"]))
    ]
    return added(workbook, CASES, lacking) + added(workbook, CURVES, curves)


def listing_all(workbook: Workbook, sources: Sequence[Source]) -> list[Edit]:
    """List exports under the cases that their names call for."""
    rows = rows_for(sources, names_on(workbook.table(STOREYS)))
    return _with_cases(workbook, rows["Cases"], rows["Curves"])


def _rows_under(workbook: Workbook, source: Source, case: str) -> list[Values]:
    storeys, exported = names_on(workbook.table(STOREYS)), source.first.u.case
    named = {"Export case": exported} if exported and fold(exported) != fold(case) else {}
    return [{**row, "Case": case, **named} for row in curve_rows(source, storeys)]


def listing(workbook: Workbook, source: Source, case: str, cells: Mapping[str, str]) -> list[Edit]:
    """List one export under a case, which may be a new one, and with some cells given."""
    new_case = rows_for([source], [])["Cases"][0] | {"Case": case}
    return _with_cases(
        workbook, [new_case], [{**row, **cells} for row in _rows_under(workbook, source, case)]
    )


def pinning(workbook: Workbook, cases: Sequence[tuple[Source, str]]) -> list[Edit]:
    """List exports under these cases, whose names no longer lead to them."""
    rows = [row for source, case in cases for row in _rows_under(workbook, source, case)]
    return added(workbook, CURVES, rows)


def _is_as_drafted(table: Table, draft: Draft) -> bool:
    def texts(row: Values) -> dict[str, str]:
        return {name: as_text(value) for name, value in row.items() if value not in (None, "")}

    found = [texts({name: table.text(row, name) for name in table.columns}) for row in table.rows]
    drafted = [texts(row) for row in draft.sheets[table.sheet.name]]
    return found == [row for row in drafted if row]


def _replaced(table: Table, rows: Sequence[Values]) -> list[Edit]:
    first = table.header_row + 1
    return [
        *cleared(table, table.rows),
        *written(table.sheet, range(first, first + len(rows)), rows),
    ]


def redrafted(workbook: Workbook, old: Draft, new: Draft, sources: Sequence[Source]) -> Workbook:
    """Bring up to date those sheets of a new workbook that the user has not touched."""
    storeys = workbook.table(STOREYS)
    if _is_as_drafted(storeys, old):
        workbook = workbook.edited(_replaced(storeys, new.sheets["Storeys"]))
    tables = [workbook.table(CASES), workbook.table(CURVES)]
    if not all(_is_as_drafted(table, old) for table in tables):
        return workbook
    rows = rows_for(sources, names_on(workbook.table(STOREYS)))
    return workbook.edited(e for table in tables for e in _replaced(table, rows[table.sheet.name]))
