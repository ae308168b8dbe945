"""The Summary sheet: verdicts, cases, envelopes and SRSS as formulas; warnings as values."""

from collections.abc import Mapping

from n2post.analysis.result import Result
from n2post.assessment.state import BEYOND, ERROR, OK
from n2post.quantities import QUANTITIES
from n2post.report.live.case import CaseCells
from n2post.report.live.checks import Checks
from n2post.report.live.formula import AND, IF, MAX, MIN, SQRT, Formula
from n2post.report.live.inputs import Inputs, values_note
from n2post.report.live.summary_checks import write_governing, write_verdict, write_verdicts
from n2post.report.live.worksheet import Page
from n2post.report.tables.inputs import warning_lines
from n2post.report.tables.targets import directions_note
from n2post.report.tables.verdict import confirmation_lines, log_lines, question_lines
from n2post.version import __version__

WIDTHS = (30, 18, 15, *[13] * 8)
_STATUS = 2

Cells = dict[str, Formula]


def _status(page: Page, row: int, content: Formula | str) -> Formula:
    page.alarm_unless(row, _STATUS, OK)
    return page.put(row, _STATUS, content)


def _all_ok(members: list[Cells]) -> Formula:
    return IF(AND(*(each["status"].equals(OK) for each in members)), OK, BEYOND)


def _cases(page: Page, result: Result, cases: Mapping[str, CaseCells]) -> dict[str, Cells]:
    settings = result.job.settings
    period = result.procedure.period_key
    height = len(result.job.cases)
    keys = ("dt", "dt_torsion", "mu", period, "gamma", "m_star", "v_at_dt", "au_a1")
    headers = ("Case", "Direction", "Status", *(QUANTITIES[key].header for key in keys))
    title = "Target displacements"
    if not settings.is_annex_b:
        title += f", by {result.procedure.name} (values)"
    first = page.block(title, headers, height=height, numbers=range(3, 11))
    if not settings.is_annex_b:
        page.strike_when_stale((first, _STATUS, first + height - 1, 9))
    found = {}
    for row, case in enumerate(result.job.cases, first):
        page.text(row, 0, case.name, shrink=True)
        page.text(row, 1, case.direction)
        if case.name in cases:
            own = cases[case.name]
            cells = {"status": _status(page, row, own.page.outside(own.status))}
            for column, key in enumerate(keys, 3):
                content = own.page.outside(own.results[key])
                cells[key] = page.put(row, column, content, digits=QUANTITIES[key].digits)
            found[case.name] = cells
        else:
            _status(page, row, ERROR)
    return found


def _directions(page: Page, result: Result, inputs: Inputs, cases: Mapping[str, Cells]) -> None:
    headers = ("Envelope", "", "Status", "dt [m]", "Lowest αu/α1", "αu/α1", "q")
    height = len(result.directions)
    if result.srss_status:
        height += 1
    first = page.block("Directions", headers, height=height, numbers=range(3, 7))
    if not inputs.is_live:
        page.strike_when_stale((first, _STATUS, first + height - 1, 3))
    envelopes = []
    for row, (axis, direction) in enumerate(result.directions.items(), first):
        page.text(row, 0, axis)
        if direction.status == ERROR:
            _status(page, row, ERROR)
            continue
        members = [cases[case.name] for case in result.on_axis(axis)]
        dt = page.put(row, 3, MAX(*(each["dt"] for each in members)), digits=4)
        envelopes.append({"status": _status(page, row, _all_ok(members)), "dt": dt})
        capped = None
        if direction.au_a1 is not None:
            lowest = page.put(row, 4, MIN(*(each["au_a1"] for each in members)), digits=2)
            capped = page.put(row, 5, MIN(lowest, inputs.cap), digits=2)
        page.put(row, 6, inputs.q(capped), digits=2)
    if result.srss_status:
        page.text(first + 2, 0, "SRSS")
        if len(envelopes) == 2:
            x, y = envelopes
            _status(page, first + 2, _all_ok(envelopes))
            page.put(first + 2, 3, SQRT(x["dt"] ** 2 + y["dt"] ** 2), digits=4)
        else:
            _status(page, first + 2, ERROR)
    page.note(directions_note(result))


def write_summary(
    page: Page, result: Result, inputs: Inputs, cases: Mapping[str, CaseCells], checks: Checks
) -> None:
    page.start(result.job.settings.title or "Summary")
    write_verdict(page, result, checks)
    if not inputs.is_live:
        page.note(values_note(result))
    page.paragraphs("Questions", question_lines(result))
    page.paragraphs("Confirmed", confirmation_lines(result))
    page.paragraphs("Not checked", result.not_checked)
    write_governing(page, checks, is_live=inputs.is_live)
    _directions(page, result, inputs, _cases(page, result, cases))
    write_verdicts(page, result, checks)
    page.paragraphs("Warnings of the run", warning_lines(result))
    page.paragraphs("Conventions", result.conventions)
    page.paragraphs("Log", log_lines(result))
    page.paragraph(f"Written by n2post {__version__}. A bare clause is one of EN 1998-1:2004.")
    page.finish(page.row - 1)
