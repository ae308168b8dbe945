"""The edits that turn a job into another reading of it: the cells that state that fact."""

import math
from collections.abc import Iterator
from decimal import ROUND_DOWN, Context

from n2post.analysis.outcomes import Outcome
from n2post.cells import Cell
from n2post.demand import elastic_spectrum
from n2post.demand.hazards import at_recommended_period, hazard_ag
from n2post.matching.assignment import Assignment
from n2post.matching.offers import Offer
from n2post.model import LIMIT_STATES, Case, Hazard, Job
from n2post.project.draft import Values
from n2post.project.editing.areas import position_of
from n2post.project.editing.rows import added, cleared, moved, written
from n2post.project.editing.workbook import Edit, Workbook
from n2post.project.layout import CASES, CURVES, HAZARD_SPECTRUM, HAZARDS, SETTINGS, STOREYS
from n2post.project.settings_table import FIELDS

DIGITS = 6


def _cell(value: object) -> Cell:
    """A number is rounded down, so that a point stays on its side of a drop in the curve."""
    if isinstance(value, float):
        return float(Context(DIGITS, ROUND_DOWN).create_decimal(f"{value:.12g}"))
    return "" if value is None else str(value)


def _changed(old: Values, new: Values) -> Values:
    return {name: _cell(value) for name, value in new.items() if value != old.get(name)}


def _setting_values(job: Job) -> Values:
    return {name: getattr(job.settings, field.key) for name, field in FIELDS.items()}


def _settings(job: Job, other: Job) -> Iterator[Edit]:
    changed = _changed(_setting_values(job), _setting_values(other))
    if changed.get("Structural type") == "":
        changed["Ductility class"] = ""  # neither stands without the other
    return written(SETTINGS, [0], [changed])


def _case_values(case: Case) -> Values:
    own = {f.name: getattr(case, f.key) for f in CASES.fields if hasattr(case, f.key)}
    return own | {name: case.limits.get(name) for name in LIMIT_STATES}


def _case(old: Case, new: Case, outcome: Outcome) -> Iterator[Edit]:
    values = _case_values(new)
    if new.collapse_at != old.collapse_at:
        values["Cut at"] = outcome.cases[new.name].cleaned.u_cut
    row = position_of(old.places["Case"]).row
    return written(CASES, [row], [_changed(_case_values(old), values)])


def _storeys(workbook: Workbook, job: Job, other: Job) -> Iterator[Edit]:
    table = workbook.table(STOREYS)
    rows = table.read_rows
    old, new = job.storeys, other.storeys
    levels = [old.names.index(name) for name in new.names]
    yield from moved(table, [rows[level] for level in levels], rows[: len(levels)])
    yield from cleared(table, rows[len(levels) :])
    before, after = ({"Height": s.heights, "Mass": s.masses, **s.shapes} for s in (old, new))
    for name, values in after.items():
        for row, value, was in zip(rows, values, before[name][levels], strict=False):
            if not math.isclose(value, was):
                yield Edit(STOREYS, row, name, _cell(value))


def _hazard_values(hazard: Hazard, job: Job) -> Values:
    """A limit state alone stands for its return period; no cell asks for γI on any other."""
    agR, years, state = hazard.agR, hazard.return_period, hazard.limit_state
    if state and hazard == at_recommended_period(hazard):
        years = None
    elif years and hazard.with_importance:
        ag = hazard_ag(hazard, job.settings, elastic_spectrum(job.settings))
        agR, years = ag / job.settings.importance_factor, None
    own = {field.name: hazard.own.get(field.key) for field in HAZARD_SPECTRUM}
    return {"Hazard": hazard.name, "agR": agR, "Return period": years, "Limit state": state, **own}


def _hazards(workbook: Workbook, job: Job, other: Job) -> Iterator[Edit]:
    without_importance = [hazard._replace(with_importance=False) for hazard in other.hazards]
    is_same = without_importance == [each._replace(with_importance=False) for each in job.hazards]
    if is_same and other.settings.importance_factor == 1:
        return
    old = [_hazard_values(hazard, job) for hazard in job.hazards]
    new = [_hazard_values(hazard, other) for hazard in other.hazards]
    yield from written(HAZARDS, workbook.table(HAZARDS).read_rows, map(_changed, old, new))
    yield from added(workbook, HAZARDS, (_changed({}, row) for row in new[len(old) :]))


def _curves(job: Job, other: Job, assignment: Assignment) -> Iterator[tuple[Offer, Values]]:
    """Yield each export that is to be another storey's, or to be read otherwise."""
    for old, new in zip(job.cases, other.cases, strict=True):
        taken = {offer.level: offer for offer in reversed(assignment.taken[old.name])}
        levels = {id(curve): level for level, curve in old.curves.items()}
        for level, curve in new.curves.items():
            was = levels.get(id(curve), level)
            storey = other.storeys.names[level]
            if was not in taken:
                continue
            offer = taken[was]
            cells = dict(curve.picked_by)
            is_alone = sum(each.found.table is offer.found.table for each in taken.values()) == 1
            is_moved = storey != job.storeys.names[was]
            if is_alone and (is_moved or (cells and not offer.place)):
                cells["Storey"] = storey
            if cells:
                grid = offer.found.table.grid
                listed = {"File": grid.file, "Case": old.name, "Sheet": grid.sheet}
                yield offer, {**({} if offer.place else listed), **cells}


def stating(
    workbook: Workbook, job: Job, other: Job, outcome: Outcome, assignment: Assignment
) -> list[Edit]:
    """Return the edits for all that cells can say of the difference, which may not be all of it."""
    edits = [
        *_settings(job, other),
        *_storeys(workbook, job, other),
        *_hazards(workbook, job, other),
    ]
    for old, new in zip(job.cases, other.cases, strict=True):
        edits += _case(old, new, outcome)
    unlisted = {}
    for offer, cells in _curves(job, other, assignment):
        if offer.place:
            edits += written(CURVES, [position_of(offer.place).row], [cells])
        else:
            unlisted[tuple(cells.items())] = cells
    return edits + added(workbook, CURVES, unlisted.values())
