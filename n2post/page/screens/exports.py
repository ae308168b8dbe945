"""Screen 1: what each export holds and where it goes, and what is passed over."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from n2post.errors import listed
from n2post.exports.curves.found_curve import Found
from n2post.page.forms import Form, Input
from n2post.page.pictures import outlines
from n2post.page.placement import (
    UNIT_COLUMNS,
    case_of,
    curves_by_row,
    key_of,
    stated_units,
    storeys_of,
)
from n2post.page.screens.scene import Scene
from n2post.project.editing.workbook import field_of
from n2post.project.layout import CASES, CURVES

MAIN = ("Case", "Storey", *UNIT_COLUMNS)
MOST_LISTED = 200
"""A folder of recorders may hold thousands of files that are passed over."""


class Export(NamedTuple):
    """A row of sheet Curves, or a push that has none; `row` is then 0."""

    row: int
    file: str
    curves: Sequence[Found]
    use: str
    inputs: Sequence[Input]
    further: Sequence[Input] = ()
    errors: Sequence[str] = ()
    warnings: Sequence[str] = ()

    @property
    def outlines(self) -> list[str]:
        return outlines([curve.sketch() for curve in self.curves])

    @property
    def has_unit_error(self) -> bool:
        return any(each.errors for each in self.inputs if each.field.name in UNIT_COLUMNS)

    @property
    def facts(self) -> str:
        if not self.curves:
            return ""
        first = max(self.curves, key=lambda curve: abs(curve.u.reach()))
        program = first.table.program.replace("unknown", "Plain table")
        names = program, first.table.grid.sheet, first.u.case or first.table.part
        u, v = (f"{each.name} to {max(each.sketch(), key=abs):.5g}" for each in (first.u, first.v))
        columns = f"{u}, {v}, {len(first.u.rows)} rows"
        return " · ".join(filter(None, [*names, columns]))


def _reworded(
    inputs: Sequence[Input], curves: Sequence[Found], storeys: Sequence[str]
) -> list[Input]:
    """Say what each blank stands for; a unit that nobody states is an error."""
    blanks = {
        "Case": inputs[0].blank or "Not listed",
        "Storey": "all" if len(curves) > 1 else "".join(storeys),
    }
    stated = stated_units(curves)
    found = []
    for each in inputs:
        name = each.field.name
        if name in stated and not (stated[name] or each.text):
            each = each._replace(
                errors=[*each.errors, f"The file states no {name.lower()}. Choose it."]
            )
        found.append(each._replace(blank=stated.get(name) or blanks.get(name, each.blank)))
    return found


def _messages(scene: Scene, curves: Sequence[Found]) -> tuple[list[str], list[str]]:
    """Return the errors and the warnings that begin with these curves' file and sheet."""
    if not curves:
        return [], []
    source, job = curves[0].table.grid.source, scene.review.matched
    starts = f"{source}:", f"{source} ", f"{source}, "
    errors = [t for t in scene.review.problems if t.startswith(starts) and "has no unit" not in t]
    scene.form.errors = [text for text in scene.form.errors if not text.startswith(starts)]
    if curves[0].table.grid.file in scene.review.waiting:
        return errors, []
    texts = [*job.warnings, *job.passed_over, *(t for case in job.cases for t in case.warnings)]
    return errors, [text for text in dict.fromkeys(texts) if text.startswith(starts)]


def _listed(scene: Scene) -> Iterator[Export]:
    review, form = scene.review, scene.form
    by_row = curves_by_row(scene.review)
    table = review.workbook.table(CURVES)
    for row in table.rows:
        curves = by_row.get(row, [])
        storeys = storeys_of(review, curves)
        of_file = form.take(f"{table.entry(row, 'File').place}: ")
        inputs = {field.name: form.input(CURVES, row, field.name) for field in CURVES.fields}
        errors, warnings = _messages(scene, curves)
        yield Export(
            row=row,
            file=table.text(row, "File"),
            curves=curves,
            use=listed(storeys) if len(storeys) > 1 else "",
            inputs=_reworded([inputs[name] for name in MAIN], curves, storeys),
            further=[each for name, each in inputs.items() if name not in MAIN],
            errors=[*of_file, *errors],
            warnings=[*inputs["File"].warnings, *warnings],
        )


def _choosing(form: Form, sends: Mapping[str, str], name: str) -> Input:
    field = field_of(CURVES, name)
    return Input(
        field=field,
        sends={"do": "list", **sends, "name": name},
        text="",
        unit="",
        choices=form.choices(CURVES, field),
    )


def _unlisted(scene: Scene, shown: Sequence[Export]) -> Iterator[Export]:
    review = scene.review
    places = {(c.table, c.u.case, c.label) for each in shown for c in each.curves}
    for source in review.unlisted:
        first, curves = source.first, source.curves
        if any((c.table, c.u.case, c.label) in places for c in curves):
            continue
        storeys, case = storeys_of(review, curves), case_of(review, source)
        choice, *others = (_choosing(scene.form, {"source": key_of(source)}, name) for name in MAIN)
        new = source.case_name or first.label
        choices = {new: f"New case: {new}", **choice.choices}
        choice = choice._replace(choices=choices, blank=case if storeys else "Not used")
        inputs = _reworded([choice, *others], curves, storeys) if storeys else [choice]
        use = f"Matched by its name: {listed(storeys)}" if storeys else ""
        errors, warnings = _messages(scene, curves)
        yield Export(
            row=0,
            file=first.table.grid.file,
            curves=curves,
            use=use,
            inputs=inputs,
            errors=errors,
            warnings=warnings,
        )


def content(scene: Scene) -> dict[str, object]:
    review, form = scene.review, scene.form
    cases = form.grid(CASES, [field.name for field in CASES.fields if field.required])
    rows = list(_listed(scene))
    rows += _unlisted(scene, rows)
    reasons = review.assignment.passed_over
    seen = {curve.table.grid.file for each in rows for curve in each.curves}
    seen |= {*reasons, *(each.file for each in rows)}
    lenders = {file for each in rows for curve in each.curves for file in curve.files}
    others = {
        file: review.exports.contents(file).other_use(file in lenders)
        for file in review.folder.files
        if file not in seen and file in review.exports.tables
    }
    return {
        "cases": cases,
        "exports": rows,
        "others": others,
        "passed_over": [
            (file, reason.removeprefix(f"{file}: "), _choosing(form, {"file": file}, "Case"))
            for file, reason in list(reasons.items())[:MOST_LISTED]
        ],
        "more_passed_over": max(0, len(reasons) - MOST_LISTED),
        "unused": bool(review.unused),
        "without_units": sum(each.has_unit_error for each in rows if each.row),
        "files": review.folder.files,
        "dropped": scene.space.state.dropped,
    }
