"""Split a long table's rows by load case and place, and put each group's steps in order."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from n2post.arrays import Array, Index, floats
from n2post.exports.tables.table import Table
from n2post.exports.tables.vocabulary import key

_STEP_IN_NAME = re.compile(r"(.*\S)\s+(\d{1,9})")
_MODAL_NAME = re.compile(r"modal|mode|eigen|ritz", re.IGNORECASE)
_SHORT_LABEL = 3
"""Of several columns of steps, one headed as briefly as "No." may merely count the rows."""


@dataclass(frozen=True)
class Group:
    """The rows of one case at one place."""

    case: str
    storey: str
    joint: str
    detail: str
    rows: Index
    step: Array | None
    kind: str
    """"push", "mode" or "other"."""


def _step_column(table: Table) -> Array | None:
    columns = sorted(
        table.having("step"), key=lambda column: len(column.head.label) <= _SHORT_LABEL
    )
    if not columns or not columns[0].numeric[table.rows].any():
        return None
    steps = columns[0].rough[table.rows]
    if table.having("case"):
        return steps
    # RFEM writes an increment's number only beside its first iteration.
    latest = np.maximum.accumulate(np.where(np.isfinite(steps), np.arange(len(steps)), 0))
    return np.nan_to_num(steps[latest])


def _steps_in_names(
    cases: list[str], places: list[tuple[str, ...]]
) -> tuple[list[str], Array] | None:
    """Split older ETABS's "PUSHX-1 10" into the case and its step."""
    found = [_STEP_IN_NAME.fullmatch(name) for name in cases]
    stepped = [
        (case, place) for case, place, match in zip(cases, places, found, strict=True) if match
    ]
    if not stepped or len(set(stepped)) < len(stepped) / 2:
        return None
    names = [match[1] if match else case for case, match in zip(cases, found, strict=True)]
    return names, floats([float(match[2]) if match else np.nan for match in found])


def _kind(case: str, case_type: str, step_type: str, steps: Array | None, count: int) -> str:
    from_one = steps is not None and steps.min(initial=np.inf) >= 1
    if "modal" in case_type or step_type == "mode":
        return "mode"
    if not case_type and from_one and _MODAL_NAME.fullmatch(case):
        return "mode"
    nonlinear = not case_type or bool(re.search(r"non(lin\w*)?static|push", case_type))
    return "push" if nonlinear and count >= 2 and step_type not in ("max", "min") else "other"


def groups(table: Table) -> list[Group]:
    """Return the table's rows by case and place."""
    steps = _step_column(table)
    if not table.having("case", "storey", "joint"):
        everything = np.arange(len(table.rows))
        if steps is not None and len(steps) > 2 and np.all(np.diff(steps) < 0):
            everything, steps = everything[::-1], steps[::-1]
        return [
            Group(case="", storey="", joint="", detail="", rows=everything, step=steps, kind="push")
        ]
    joints = table.texts("diaphragm" if table.having("diaphragm") else "joint")
    details = table.texts("location" if table.having("location") else "direction")
    places = [tuple(each) for each in zip(table.texts("storey"), joints, details, strict=True)]
    cases, case_types, step_types = map(table.texts, ("case", "case type", "step type"))
    if table.having("mode"):
        steps = table.having("mode")[0].rough[table.rows]
        step_types = ["mode"] * len(cases)
    elif steps is None and (split := _steps_in_names(cases, places)):
        cases, steps = split
    members = defaultdict(list)
    for row, (case, place) in enumerate(zip(cases, places, strict=True)):
        members[case, *place].append(row)
    found = []
    for (case, storey, joint, detail), listed in members.items():
        rows = np.array(listed)
        if steps is not None:
            rows = rows[np.isfinite(steps[rows])]
            rows = rows[np.argsort(steps[rows], kind="stable")]
        own = None if steps is None else steps[rows]
        first = int(rows[0]) if rows.size else listed[0]
        step_type = key(step_types[first])
        if step_type != "mode" and own is not None and len(set(own)) > 2:
            step_type = ""  # more steps than a Max and a Min are no envelope
        kind = _kind(case, key(case_types[first]), step_type, own, len(rows))
        found.append(
            Group(
                case=case, storey=storey, joint=joint, detail=detail, rows=rows, step=own, kind=kind
            )
        )
    return found


def has_only_envelopes(table: Table) -> bool:
    """Return whether a table of results has Max and Min rows, but no pushover's steps."""
    if not table.having("case"):
        return False
    texts = table.texts("step type") + table.texts("case")
    words = {text.rpartition(" ")[2] for text in texts}
    return "max" in map(key, words) and not any(group.kind == "push" for group in groups(table))
