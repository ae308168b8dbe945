"""The sheet Checks: each demand, capacity, utilisation and verdict as a formula."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from n2post.analysis.result import CaseResult, Result
from n2post.assessment.checks import (
    CHECKS,
    DRIFT,
    DRIFT_AT_DL,
    ON_THE_CURVE,
    PUSH_MARGIN,
    PUSHED,
    STRENGTH_RATIO,
    Check,
)
from n2post.assessment.state import OK
from n2post.assessment.storeys import possible_limits
from n2post.report.live.case import OFF_THE_TABLE
from n2post.report.live.check_steps import Action, Steps
from n2post.report.live.formula import (
    AND,
    COUNT,
    IF,
    INDEX,
    MAX_OF_RANGE,
    MIN,
    UNKNOWN,
    Formula,
    position,
    term,
)
from n2post.report.live.inputs import Inputs, values_note
from n2post.report.live.worksheet import HAS_CHANGED, IS_FAULTY, Page
from n2post.report.tables.table import FAIL, OPEN, PASS, verdict

WIDTHS = (26, 18, 18, *[13] * 6)
NOT_CHECKED = "not checked"
COLUMNS = {
    "Case": None,
    "Check": None,
    "Action": None,
    "ag [g]": 3,
    "Demand": 4,
    "Capacity": 4,
    "Unit": None,
    "Utilisation": 2,
    "Verdict": None,
}
"""Each header, with the decimals of a column of numbers."""
_MOST_UTILISATION = 999
_NOTE = (
    "Utilisation is demand over capacity; sheet Check steps has the working. Displacements are the "
    "control floor's. A hidden column picks each check's governing case for the Summary. A case "
    "with an open question is left open once an input changes, since only a run weighs the other "
    "readings."
)


class _Check(NamedTuple):
    name: str
    action: Action
    demand: Formula
    capacity: Formula
    verdict: Formula
    unit: str = "m"


class Checks(NamedTuple):
    """The table as other sheets refer to it: its columns by header, and its verdicts' cells."""

    columns: dict[str, Formula]
    rank: Formula
    verdicts: dict[tuple[str, str], Formula]


def _worst(page: Page, rows: Sequence[Sequence[Formula]], by: Sequence[Formula]) -> list[Formula]:
    """Return the row that has the largest of some cells, as another sheet refers to it."""
    if len(rows) == 1:
        return [page.outside(cell) for cell in rows[0]]
    keys = page.outside(page.span_of(by))
    columns = (page.outside(page.span_of(cells)) for cells in zip(*rows, strict=True))
    return [INDEX(cells, position(MAX_OF_RANGE(keys), keys)) for cells in columns]


def _drift_check(name: str, action: Action, nu: Formula | None, result: Result) -> _Check:
    """Unknown partitions count as the kind that decides the check."""
    partitions, storeys = result.job.settings.partitions, len(result.job.storeys.names)
    limits = possible_limits(partitions)
    least, most = 100 * min(limits), 100 * max(limits)
    is_known = action.drifts_known > 0
    demand = nu * action.drift if nu else action.drift
    passes = AND(demand <= least, action.drifts_known.equals(storeys))
    return _Check(
        name,
        action,
        demand=IF(is_known, demand, UNKNOWN),
        capacity=term(most) if partitions else IF(demand > most, most, least),
        verdict=IF(is_known, IF(demand > most, FAIL, IF(passes, PASS, OPEN)), NOT_CHECKED),
        unit="%",
    )


def _limit_check(name: str, steps: Steps, page: Page) -> _Check:
    """A limit state with no limit still fails where its hazard leaves the curve."""
    ranks = [each.rank for each in steps.judged[name]]
    action = Action(*_worst(page, steps.tied.get(name, [steps.design]), ranks))
    limit, meets, _ = _worst(page, steps.judged[name], ranks)
    u_cut = page.outside(steps.u_cut)
    is_met = meets.equals(1)
    if name not in steps.limited:
        demand = IF(is_met, UNKNOWN, action.dt_torsion)
        word = IF(is_met, NOT_CHECKED, FAIL)
        return _Check(name=name, action=action, demand=demand, capacity=u_cut, verdict=word)
    return _Check(
        name=name,
        action=action,
        demand=action.dt_torsion,
        capacity=MIN(limit, u_cut),
        verdict=IF(is_met, PASS, FAIL),
    )


def _of_the_run(check: Check, steps: Steps, page: Page) -> _Check:
    """Return a check that no formula gives."""
    actions = [steps.design, *(action for tied in steps.tied.values() for action in tied)]
    action = next(each for each in actions if each.name.value == check.action)
    return _Check(
        name=check.check,
        action=Action(*map(page.outside, action)),
        demand=term(check.demand),
        capacity=term(check.capacity),
        verdict=term(verdict(check.passes)),
        unit=check.unit,
    )


def _checks(
    page: Page, steps: Steps, case: CaseResult, result: Result, inputs: Inputs
) -> Iterator[_Check]:
    """Yield each check that some values of the inputs would give the case. `page` has `steps`."""
    design = Action(*map(page.outside, steps.design))
    yield _Check(
        name=ON_THE_CURVE,
        action=design,
        demand=design.dt_torsion,
        capacity=page.outside(steps.u_cut),
        verdict=IF(design.status.equals(OK), PASS, FAIL),
    )
    wanted, reached = PUSH_MARGIN * design.dt, page.outside(steps.reached)
    yield _Check(
        name=PUSHED,
        action=design,
        demand=wanted,
        capacity=reached,
        verdict=IF(wanted <= reached, PASS, FAIL),
    )
    if STRENGTH_RATIO in case.checks:
        yield _of_the_run(case.checks[STRENGTH_RATIO], steps, page)
    if steps.has_drifts:
        yield _drift_check(DRIFT, design, inputs.nu, result)
        if tied := steps.tied.get("DL"):
            worst = Action(*_worst(page, tied, [action.drift for action in tied]))
            yield _drift_check(DRIFT_AT_DL, worst, nu=None, result=result)
    for name in steps.judged:
        yield _limit_check(name, steps, page)


def _verdict(
    check: _Check, demand: Formula, case: CaseResult, result: Result, inputs: Inputs
) -> Formula:
    """Return a verdict that is the run's own until an input changes, and never a guess."""
    word = IF(IS_FAULTY, OPEN, check.verdict)
    if inputs.off_the_table:
        word = IF(check.action.status.equals(OFF_THE_TABLE), OPEN, word)
    found = case.checks.get(check.name)
    of_the_run = verdict(found.passes) if found else NOT_CHECKED
    if not inputs.is_live:
        return IF(HAS_CHANGED, OPEN, of_the_run)
    if any(case.name in question.cases for question in result.open_questions):
        return IF(HAS_CHANGED, IF(COUNT(demand).equals(1), OPEN, NOT_CHECKED), of_the_run)
    # Where the demand equals the capacity, rounding could tip the two apart.
    return word if word.value == of_the_run else IF(HAS_CHANGED, word, of_the_run)


def write_cell(page: Page, row: int, column: int, header: str, content: Formula | str) -> Formula:
    """Write a cell as its column of the table is shown."""
    if COLUMNS[header] is not None:
        return page.put(row, column, content, digits=COLUMNS[header])
    indent = 1 if header in ("Unit", "Verdict") else 0
    return page.put(row, column, content, shrink=True, indent=indent)


def _write_row(
    page: Page, row: int, check: _Check, *, case: CaseResult, result: Result, inputs: Inputs
) -> dict[str, Formula]:
    cells: dict[str, Formula] = {}

    def put(header: str, content: Formula | str) -> Formula:
        cells[header] = write_cell(page, row, len(cells), header, content)
        return cells[header]

    put("Case", case.name)
    put("Check", check.name)
    put("Action", check.action.name)
    put("ag [g]", check.action.ag)
    demand, capacity = put("Demand", check.demand), put("Capacity", check.capacity)
    put("Unit", check.unit)
    put("Utilisation", IF(AND(COUNT(demand).equals(1), capacity > 0), demand / capacity, UNKNOWN))
    put("Verdict", _verdict(check, demand, case, result, inputs))
    return cells


def write_checks(
    page: Page, steps_page: Page, steps: Mapping[str, Steps], result: Result, inputs: Inputs
) -> Checks:
    """Fill the sheet, and return its table."""
    page.start("Checks")
    found = [
        (name, check)
        for name, cells in steps.items()
        for check in _checks(steps_page, cells, result.cases[name], result, inputs)
    ]
    title = "Checks" if inputs.is_live else f"Checks, by {result.procedure.name} (values)"
    first = page.block(title, (*COLUMNS, "Rank"), height=len(found), numbers=(3, 4, 5, 7, 9))
    rows, ranks = [], []
    for row, (name, check) in enumerate(found, first):
        cells = _write_row(page, row, check, case=result.cases[name], result=result, inputs=inputs)
        rows.append(cells)
        ranks.append(page.put(row, len(COLUMNS), _rank(check.name, cells), digits=2, look="note"))
    page.colour_verdicts((first, 8, first + len(rows) - 1, 8))
    page.sheet.set_column(len(COLUMNS), len(COLUMNS), options={"hidden": True})
    page.sheet.freeze_panes(first, 0)
    if inputs.is_live:
        page.note(_NOTE)
    else:
        page.strike_when_stale((first, 4, first + len(rows) - 1, 7))
        page.note(values_note(result))
    page.finish()
    return Checks(
        columns={h: page.outside(page.span_of([cells[h] for cells in rows])) for h in COLUMNS},
        rank=page.outside(page.span_of(ranks)),
        verdicts={(x["Case"].value, x["Check"].value): page.outside(x["Verdict"]) for x in rows},
    )


def _rank(check: str, cells: Mapping[str, Formula]) -> Formula:
    """Return a number whose digits are the check, its verdict's gravity, and the utilisation."""
    word, utilisation = cells["Verdict"], cells["Utilisation"]
    gravity = IF(word.equals(FAIL), 3, IF(word.equals(OPEN), 2, IF(word.equals(PASS), 1, 0)))
    size = IF(
        COUNT(utilisation).equals(1),
        MIN(utilisation, _MOST_UTILISATION),
        _MOST_UTILISATION * COUNT(cells["Demand"]),
    )
    return 10_000 * (CHECKS.index(check) + 1) + 1000 * gravity + size
