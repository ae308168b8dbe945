"""Put the sheets of results.xlsx together."""

import io
from collections.abc import Sequence

from xlsxwriter import Workbook

from n2post.analysis.result import Result
from n2post.progress import track
from n2post.report.legal_names import sheet_names
from n2post.report.live import case, check_steps, checks, inputs, summary
from n2post.report.live.long_table import with_all_rows
from n2post.report.live.spectra import write_spectra
from n2post.report.live.worksheet import Book, Page
from n2post.report.tables import TABLES
from n2post.report.tables.table import Table

RESULT_SHEETS = {
    "Cleaning": ["cleaning"],
    "Sources": ["curves"],
    "Checksums": ["files"],
    "Assumptions": ["settings", "hazard_spectra", "cases", "pattern_shapes"],
    "Storeys": ["target", "storeys", "storey_checks", "extended_n2"],
    "Limit states": ["limit_states", "zeta_E", "hinges", "hazards", "hazard_storeys"],
    "Sensitivity": ["sensitivity", "sensitivity_grid"],
    "Behaviour factor": ["overstrength", "code_q", "q_relations", "q_definitions"],
    "Procedures": ["procedures", "procedure_trials", "procedure_values"],
    "Hand methods": [
        "hand_pushover",
        "hand_storeys",
        "hand_comparison",
        "lateral_force",
        "storey_forces",
        "mass_variation",
    ],
    "Time history": ["history_median", "history", "shear_building", "harmonic"],
}
"""Each sheet of plain values, with the names of its tables."""
_NEVER_STALE = ("Cleaning", "Sources", "Checksums")
_FIRST = ("Summary", "Inputs", "Checks", "Check steps", "Spectra")


def _widths(tables: Sequence[Table]) -> list[float]:
    widths = [13.0] * max(2, *(len(table.columns) for table in tables))
    for table in tables:
        for index in range(len(table.columns)):
            texts = (row[index] for row in table.rows)
            longest = max((len(text) for text in texts if isinstance(text, str)), default=0)
            widths[index] = max(widths[index], min(1.12 * longest + 2, 74))
    return widths


def workbook_bytes(result: Result) -> bytes:
    """Return results.xlsx."""
    stream = io.BytesIO()
    book = Book(Workbook(stream, {"in_memory": True, "nan_inf_to_errors": True}))
    first_page = Page(book, "Summary", summary.WIDTHS)
    inputs_page = Page(book, "Inputs", inputs.WIDTHS)
    checks_page = Page(book, "Checks", checks.WIDTHS)
    for page in (first_page, checks_page):
        page.sheet.set_portrait()
    cells = inputs.write_inputs(inputs_page, result)
    inputs_page.finish()
    names = sheet_names(result.cases, [*_FIRST, *RESULT_SHEETS])
    cases = {}
    for name in track(list(names), "Writing the workbook"):
        page = Page(book, names[name], case.WIDTHS)
        cases[name] = case.write_case(page, result, result.cases[name], cells)
    steps_page = Page(book, "Check steps", check_steps.WIDTHS)
    steps = check_steps.write_check_steps(steps_page, result, cases, cells)
    live_checks = checks.write_checks(checks_page, steps_page, steps, result, cells)
    spectra = Page(book, "Spectra", [13] * (3 + len(result.lateral_force) + 2 * len(cases)))
    write_spectra(spectra, result, cells, cases)
    summary.write_summary(first_page, result, cells, cases, live_checks)
    for name, keys in RESULT_SHEETS.items():
        built = [TABLES[key](result) for key in keys]
        if tables := [table.compact() for table in built if table.rows]:
            page = Page(book, name, _widths(tables))
            page.start(name)
            for table in tables:
                page.table(table, goes_stale=name not in _NEVER_STALE)
            page.finish()
    book.workbook.close()
    return with_all_rows(stream, [cells.table.rows for cells in cases.values()])
