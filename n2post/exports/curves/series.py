"""Split a table into series: one column over the steps of one case, storey and joint."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from n2post.arrays import Array, Index, floats
from n2post.cells import column_letter
from n2post.exports.tables.table import Column, Table
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR, axis_of, key, meaning

MASS_CENTRE, AVERAGE, PLAIN = 3, 2, 1
_STEP_IN_NAME = re.compile(r"(.*\S)\s+(\d{1,9})")
_MODAL_NAME = re.compile(r"modal|mode|eigen|ritz", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Series:
    """`rows` are positions among the table's rows, in the order of the steps."""

    table: Table
    columns: tuple[Column, ...]
    """Several columns are summed."""
    rows: Index
    step: Array | None = None
    case: str = ""
    storey: str = ""
    joint: str = ""
    axis: str | None = None
    rank: int = PLAIN
    sign: float = 1.0
    sums: Index | None = None
    """Where several rows are summed into one step: the step's position, for each row."""

    def _combined(self, values: list[Array]) -> Array:
        total: Array = self.sign * np.sum(np.clip(values, -1e100, 1e100), axis=0)
        return total if self.sums is None else floats(np.bincount(self.sums, total))

    def values(self) -> Array:
        """Return the numbers in the table's unit, or raise for a cell that is none."""
        return self._combined([self.table.numbers(column, self.rows) for column in self.columns])

    def reach(self) -> float:
        """Return roughly how far the values get from the first, with its sign."""
        rows = self.table.rows[self.rows]
        values = self._combined([np.nan_to_num(column.rough[rows]) for column in self.columns])
        return float((values - values[0])[np.abs(values - values[0]).argmax()])

    @property
    def name(self) -> str:
        return " + ".join(column.name for column in self.columns)

    @property
    def letter(self) -> str:
        return column_letter(self.columns[0].index)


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
    columns = sorted(table.having("step"), key=lambda column: len(column.head.label) < 4)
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
    steps, everything = _step_column(table), np.arange(len(table.rows))
    if not table.having("case", "storey", "joint"):
        if steps is not None and len(steps) > 2 and np.all(np.diff(steps) < 0):
            everything, steps = everything[::-1], steps[::-1]
        return [Group("", "", "", "", everything, steps, "push")]
    joints = table.texts("diaphragm" if table.having("diaphragm") else "joint")
    details = table.texts("location" if table.having("location") else "direction")
    places = [tuple(each) for each in zip(table.texts("storey"), joints, details, strict=True)]
    cases, case_types, step_types = map(table.texts, ("case", "case type", "step type"))
    if table.having("mode"):
        steps, step_types = table.having("mode")[0].rough[table.rows], ["mode"] * len(cases)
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
        step_type = (
            ""
            if own is not None and len(set(own)) > 2 and key(step_types[first]) != "mode"
            else key(step_types[first])
        )
        kind = _kind(case, key(case_types[first]), step_type, own, len(rows))
        found.append(Group(case, storey, joint, detail, rows, own, kind))
    return found


def has_only_envelopes(table: Table) -> bool:
    """Return whether a table of results has Max and Min rows, but no pushover's steps."""
    if not table.having("case"):
        return False
    words = {
        text.rpartition(" ")[2] for role in ("step type", "case") for text in table.texts(role)
    }
    return "max" in map(key, words) and not any(group.kind == "push" for group in groups(table))


def _horizontal(table: Table, role: str) -> list[tuple[Column, str | None]]:
    """Return the columns of a role with their axes, without vertical ones and coordinates."""
    numbered = bool(table.having("case", "joint"))
    columns = [c for c in table.having(role) if c.numeric[table.rows].any()]
    if len(columns) == 1 and not numbered:
        return [(columns[0], axis_of(columns[0].head.label, False))]
    if table.having("case", "storey", "joint"):
        averages = [c for c in columns if key(c.head.label) in ("average", "avg", "avgdisp")]
        named = [c for c in columns if meaning(c.head.label) == role]
        columns = averages or named or [c for c in columns if key(c.head.label) not in ("x", "y")]
    axes = [axis_of(c.head.label, numbered) or axis_of(c.head.group, False) for c in columns]
    return [(column, axis) for column, axis in zip(columns, axes, strict=True) if axis != "Z"]


def _series(table: Table, role: str, found: list[Group]) -> list[Series]:
    return [
        Series(
            table,
            (column,),
            group.rows,
            group.step,
            group.case,
            group.storey,
            group.joint,
            axis or {"x": "X", "y": "Y"}.get(key(group.detail)),
        )
        for column, axis in _horizontal(table, role)
        for group in found
    ]


def displacements(table: Table, kind: str = "push") -> list[Series]:
    """Return a table's displacements in its pushes, or in its modes."""
    if "drift" in key(table.title or table.grid.sheet) and table.having("storey"):
        return []
    rank = (
        MASS_CENTRE
        if table.having("diaphragm")
        else AVERAGE
        if table.having("direction")
        else PLAIN
    )
    found = [group for group in groups(table) if group.kind == kind]
    return [replace(series, rank=rank) for series in _series(table, DISPLACEMENT, found)]


def _lowest_storey(table: Table, found: list[Group]) -> list[Group]:
    """Return the bottom of the storey that carries the most weight, else of the last listed."""
    bottoms = [group for group in found if key(group.detail) != "top"] or found
    weights = [np.abs(np.nan_to_num(column.rough[table.rows])) for column in table.having("axial")]
    lowest = max(reversed(bottoms), key=lambda g: weights[0][g.rows].max() if weights else 0)
    return [group for group in bottoms if group.storey == lowest.storey]


def _summed_joints(series: list[Series]) -> list[Series]:
    by_case = defaultdict(list)
    for each in series:
        if each.step is not None:
            by_case[each.case, each.columns].append((each, each.step))
    summed = []
    for parts in by_case.values():
        steps, sums = np.unique(np.concatenate([step for _, step in parts]), return_inverse=True)
        rows = np.concatenate([each.rows for each, _ in parts])
        summed.append(replace(parts[0][0], rows=rows, step=steps, sums=sums, storey="", joint=""))
    return summed


def shears(table: Table) -> list[Series]:
    """Return a table's base shears; reactions outrank storey forces and a monitored curve."""
    found = (
        [group for group in groups(table) if group.kind == "push"] if table.having(SHEAR) else []
    )
    if not found or _horizontal(table, DISPLACEMENT):
        return _series(table, SHEAR, found)
    if table.having("joint"):
        is_reactions = "react" in key(table.title + table.grid.source)
        return _summed_joints(_series(table, SHEAR, found)) if is_reactions else []
    if table.having("storey"):
        found = _lowest_storey(table, found)
    rank = AVERAGE if table.having("storey") else MASS_CENTRE
    return [replace(series, rank=rank) for series in _series(table, SHEAR, found)]
