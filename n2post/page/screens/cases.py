"""Screen 3: one case's curve to click on, and what follows from it."""

from n2post.analysis.result import CaseResult, Result
from n2post.assessment.checks import verdict_of
from n2post.assessment.storeys import all_pass
from n2post.model import LIMIT_STATES
from n2post.page.forms import Input
from n2post.page.pictures import DIAGRAMS, mechanism_of
from n2post.page.screens.scene import Scene
from n2post.project.editing.numbers import cell_number
from n2post.project.layout import CASES
from n2post.report.tables import TABLES
from n2post.report.tables.table import column_of

PICKED = ("Cut at", "First yield", "Mechanism at", *LIMIT_STATES)
"""The columns that a click on the curve can fill."""
INFILLS = "Infills gone at"


def _verdict(result: Result | None, name: str) -> str:
    if result is None:
        return ""
    if name not in result.cases:
        return "error"
    found = [check.passes for check in result.cases[name].checks.values()]
    if any(name in question.cases for question in result.open_questions):
        found.append(None)  # as an open check
    return verdict_of(all_pass(found))


def _numbers(result: Result, case: CaseResult) -> dict[str, str]:
    axis = case.case.axis
    values = {
        "dt": case.dt,
        "mu": case.mu,
        result.procedure.period_key: case.design.period,
        "au_a1": case.strength.au_a1,
    }
    numbers = {column_of(key).header: column_of(key).text(value) for key, value in values.items()}
    return numbers | {f"q along {axis}": column_of("q").text(result.directions[axis].q)}


def _in_force(case: CaseResult) -> dict[str, float | None]:
    """Return what n2post takes for each cell that a click can fill."""
    return {
        "Cut at": case.cleaned.u_cut,
        "First yield": case.strength.v_first_yield,
        "Mechanism at": mechanism_of(case),
        INFILLS: infills.fall.u_gone if (infills := case.cleaned.infills) else None,
        **{name: limit.u for name, limit in case.limit_states.items()},
    }


def _with_automatic_value(blank: Input, value: float) -> Input:
    shown = cell_number(value, blank.field, blank.unit, is_per_cent=False, decimal=None)
    to_four_figures = float(f"{shown:.4g}")
    return blank._replace(blank=f"auto: {to_four_figures:g}")


def content(scene: Scene) -> dict[str, object]:
    result, table = scene.review.result, scene.review.workbook.table(CASES)
    names = {row: table.text(row, "Case") for row in table.rows}
    if not names:
        return {"names": names}
    row = scene.case_row if scene.case_row in names else next(iter(names))
    name = names[row]
    case = result.cases.get(name) if result else None
    inputs = {field.name: scene.form.input(CASES, row, field.name) for field in CASES.fields}
    if case:
        for column, value in _in_force(case).items():
            if value and not inputs[column].text:
                inputs[column] = _with_automatic_value(inputs[column], value)
    picked = list(PICKED)
    if scene.review.definition.job.settings.fit == "infilled":
        picked.insert(1, INFILLS)
    elif not inputs[INFILLS].text:
        del inputs[INFILLS]
    found: dict[str, object] = {
        "names": names,
        "verdicts": {each: _verdict(result, text) for each, text in names.items()},
        "row": row,
        "case": case,
        "picked": [inputs[column] for column in picked],
        "others": [each for column, each in inputs.items() if column not in picked],
    }
    if result and case:
        scene.gallery.draw_plane(result, case)
        found["numbers"] = _numbers(result, case)
        found["checks"] = TABLES["checks"](result).by_case()[name]
        found["cleaning"] = TABLES["cleaning"](result).by_case().get(name)
        found["doubts"] = [
            q.text for q in result.questions if q.cases == (name,) and not q.is_shown
        ]
        found["asked"] = sum(name in each.cases for each in result.open_questions)
    return found | {
        "plane": scene.gallery.planes.get(name),
        "diagrams": DIAGRAMS if case or scene.gallery.has_diagrams(name) else {},
    }
