"""n2post's own workbooks, under any name: an old project.xlsx, or a copy of results.xlsx."""

from collections.abc import Collection

from n2post.cells import fold
from n2post.exports.programs.reading import Picks, Reading, Siblings
from n2post.exports.tables.table import Table

_RESULTS = ({"summary", "inputs", "spectra"}, {"summary", "inputs", "checksums"})
_PROJECTS = tuple({"settings", "cases", name} for name in ("storeys", "stories", "storys"))


def is_project(sheets: Collection[str]) -> bool:
    return any(needed <= set(map(fold, sheets)) for needed in _PROJECTS)


def read(table: Table, picks: Picks, siblings: Siblings) -> list[Reading]:
    """A row of the sheet Curves may still name a sheet that the user added to such a workbook."""
    sheets = set(map(fold, table.grid.book))
    if any(needed <= sheets for needed in _RESULTS) and not picks.sheet:
        what = "a workbook of n2post's results"
    elif is_project(sheets) and not picks.is_listed:
        what = "a project workbook of n2post"
    else:
        return []
    return [Reading(table, idle_kind=what, advice="Only exports are read.")]
