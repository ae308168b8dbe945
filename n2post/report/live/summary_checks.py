"""The Summary's verdict, its governing checks with their chart, and its table of verdicts."""

from n2post.analysis.result import Result
from n2post.assessment.checks import CHECKS
from n2post.assessment.state import ERROR
from n2post.report.live.checks import COLUMNS, Checks, write_cell
from n2post.report.live.formula import (
    DASH,
    IF,
    INDEX,
    Formula,
    count,
    joined,
    largest,
    position,
    where,
)
from n2post.report.live.worksheet import HAS_CHANGED, IS_FAULTY, Page
from n2post.report.tables.table import FAIL, OPEN, PASS
from n2post.report.tables.verdict import verdict_line

CHART_ROWS = 15
CHART_SIZE = {"width": 900, "height": 280}


def _names(checks: Checks) -> list[str]:
    present = {name for _, name in checks.verdicts}
    return [name for name in CHECKS if name in present]


def write_verdict(page: Page, result: Result, checks: Checks) -> None:
    passed, failed, left = (count(checks.columns["Verdict"].equals(x)) for x in (PASS, FAIL, OPEN))
    # Any question may turn decisive, or lose its confirmation, and only a run can tell.
    unfailed = "OPEN" if result.errors or result.questions else IF(left > 0, "OPEN", "PASS")
    advice = "to weigh its questions" if result.questions else "before you sign"
    trial = joined(
        *("Verdict: ", IF(failed > 0, "FAIL", unfailed), " with the changed inputs. Checks: "),
        *(passed, " pass, ", failed, " fail, ", left, f" open. Run n2post again {advice}."),
    )
    trial = IF(IS_FAULTY, "Verdict: OPEN. An input is blank or out of range.", trial)
    cells = page.row, 0, page.row, len(page.widths) - 1
    for word, look in (("FAIL", "alarm"), ("OPEN", "open")):
        page.when(f'LEFT($A${page.row + 1},13)="Verdict: {word}"', cells, look)
    page.paragraph(IF(HAS_CHANGED, trial, verdict_line(result)), "heading")
    page.sheet.set_row(page.row - 1, 20)
    page.row += 1


def _chart(page: Page, names: Formula, utilisations: Formula, limits: Formula) -> None:
    bars, line = (page.book.workbook.add_chart({"type": kind}) for kind in ("column", "line"))
    bars.add_series(
        {
            "name": "Utilisation",
            "categories": f"={names.text}",
            "values": f"={utilisations.text}",
            "fill": {"color": "#86ABD8"},
            "gap": 80,
            # The format hides the zero that a check with no demand would get.
            "data_labels": {"value": True, "num_format": "0.00;;;", "position": "inside_base"},
        }
    )
    line.add_series(
        {
            "name": "Limit",
            "categories": f"={names.text}",
            "values": f"={limits.text}",
            "line": {"color": "#B2182B", "width": 1.5, "dash_type": "dash"},
        }
    )
    bars.combine(line)
    bars.set_title({"name": "Utilisation in the governing case", "name_font": {"size": 12}})
    grid = {"visible": True, "line": {"color": "#E4E4E4"}}
    bars.set_y_axis({"min": 0, "num_format": "0.0", "major_gridlines": grid})
    bars.set_legend({"position": "right"})
    bars.set_size(CHART_SIZE)
    page.sheet.insert_chart(page.row, 0, bars, {"object_position": 2})
    page.row += CHART_ROWS


def write_governing(page: Page, checks: Checks, *, is_live: bool) -> None:
    names, columns = _names(checks), checks.columns
    headers = ["Check", *(header for header in COLUMNS if header != "Check")]
    title = "Each check in its governing case"
    first = page.block(
        title, [*headers, "Limit", "No. in Checks"], height=len(names), numbers=(3, 4, 5, 7, 9, 10)
    )
    rows, limits = [], []
    for row, name in enumerate(names, first):
        gravest = largest(where(columns["Check"].equals(name), checks.rank))
        number = page.put(
            row, len(headers) + 1, position(gravest, checks.rank), digits=0, look="note"
        )
        found = {header: INDEX(columns[header], number) for header in headers[1:]}
        contents: dict[str, Formula | str] = {"Check": name, **found}
        rows.append({h: write_cell(page, row, headers.index(h), h, contents[h]) for h in headers})
        limits.append(page.put(row, len(headers), 1.0, digits=2, look="note"))
    page.colour_verdicts((first, 8, first + len(names) - 1, 8))
    if not is_live:
        page.strike_when_stale((first, 4, first + len(names) - 1, 7))
    _chart(
        page,
        names=page.outside(page.span_of([cells["Check"] for cells in rows])),
        utilisations=page.outside(page.span_of([cells["Utilisation"] for cells in rows])),
        limits=page.outside(page.span_of(limits)),
    )


def write_verdicts(page: Page, result: Result, checks: Checks) -> None:
    names, cases = _names(checks), result.job.cases
    first = page.block("Verdicts", ("Case", *names), height=len(cases))
    for row, case in enumerate(cases, first):
        page.text(row, 0, case.name, shrink=True)
        for column, name in enumerate(names, 1):
            if case.name in result.errors:
                page.text(row, column, ERROR, look="alarm")
            else:
                page.put(row, column, checks.verdicts.get((case.name, name), DASH))
    page.colour_verdicts((first, 1, first + len(cases) - 1, len(names)))
