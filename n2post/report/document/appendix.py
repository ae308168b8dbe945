"""The appendix: where the numbers come from, and what was done to them."""

import math
from collections.abc import Iterator

import numpy as np

from n2post.analysis.result import CaseResult, Result
from n2post.arrays import Array
from n2post.report.document import blocks
from n2post.report.document.blocks import Block
from n2post.report.document.content import Content
from n2post.report.tables.table import CASE, STOREY, Column, Row, Table, table
from n2post.report.tables.verdict import log_lines

MOST_ROWS_NAMED = 8
SPECTRUM_COLUMNS = 5


def _sources(curves: Table) -> Table:
    """Return the table with each way of reading the columns said once, if they repeat."""
    readings: dict[str, int] = {}
    rows = []
    for *cells, text in curves.rows:
        place, start, rest = str(text).partition("displacement ")
        if rest:
            number = readings.setdefault(start + rest, len(readings) + 1)
            text = f"{place}({number})"
        rows.append([*cells, text])
    note = " ".join(f"({number}) {words}." for words, number in readings.items())
    return curves._replace(rows=rows, note=note) if 2 * len(readings) <= len(rows) else curves


def _edited(result: Result, case: CaseResult, source: str) -> str | None:
    """Return the storey whose curve alone has this source; None if all have; else the source."""
    levels = [level for level, curve in case.case.curves.items() if curve.source == source]
    if len(levels) == 1:
        return result.job.storeys.names[levels[0]]
    return None if len(levels) == len(case.case.curves) else source


def _edits(result: Result) -> Table:
    rows: list[Row] = []
    note = ""
    for case in result.cases.values():
        for edit in case.cleaned.edits:
            named = edit.rows.split(", ")
            if len(named) > MOST_ROWS_NAMED:
                named = [*named[:MOST_ROWS_NAMED], "…"]
                note = "The sheet Cleaning of results.xlsx names every row."
            rows.append(
                {
                    CASE: case.name,
                    STOREY: _edited(result, case, edit.source),
                    Column("Edit"): edit.text,
                    Column("Rows"): ", ".join(named),
                }
            )
    return table("What cleaning did", rows, note)


def _spectrum(points: tuple[Array, Array]) -> Table:
    """Return the user's own spectrum, in pairs of columns that are read downwards."""
    pairs = np.column_stack(points)
    height = math.ceil(len(pairs) / SPECTRUM_COLUMNS)
    rows: list[dict[Column, object]] = [{} for _ in range(height)]
    for index, (T, Se) in enumerate(pairs):
        place, row = divmod(index, height)
        padding = " " * place  # keeps the headers of one pair apart from those of the next
        rows[row][Column("T [s]" + padding, 3)] = T
        rows[row][Column("Se [g]" + padding, 4)] = Se
    return table("The elastic spectrum, from sheet Spectrum", rows)


def appendix(content: Content) -> Iterator[Block]:
    result = content.result
    yield blocks.heading("Appendix: sources, and edits to the curves")
    if content.is_full:
        yield from content.tables("curves", "cleaning")
    else:
        found = _sources(content.table("curves")), _edits(result)
        yield from (blocks.table(each) for each in found if each.rows)
    settings = result.job.settings
    if settings.spectrum == "table" and settings.spectrum_table:
        yield blocks.table(_spectrum(settings.spectrum_table))
    if result.job.matches:
        yield blocks.items(result.job.matches, "Matched by name and contents")
    if log := log_lines(result):
        yield blocks.items(log, "Log")
    yield from content.tables("files")
