"""The series of a table whose columns have their roles."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from n2post.exports.curves.groups import Group, groups
from n2post.exports.curves.series import AVERAGE, MASS_CENTRE, PLAIN, Series
from n2post.exports.tables.table import Column, Table
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR, axis_of, key, meaning


def _horizontal(table: Table, role: str) -> list[tuple[Column, str | None]]:
    """Return the columns of a role with their axes, without vertical ones and coordinates."""
    numbered = bool(table.having("case", "joint"))
    columns = [c for c in table.having(role) if c.numeric[table.rows].any()]
    if len(columns) == 1 and not numbered:
        return [(columns[0], axis_of(columns[0].head.label))]
    if table.having("case", "storey", "joint"):
        averages = [c for c in columns if key(c.head.label) in ("average", "avg", "avgdisp")]
        named = [c for c in columns if meaning(c.head.label) == role]
        columns = averages or named or [c for c in columns if key(c.head.label) not in ("x", "y")]
    axes = [axis_of(c.head.label, numbered=numbered) or axis_of(c.head.group) for c in columns]
    return [(column, axis) for column, axis in zip(columns, axes, strict=True) if axis != "Z"]


def _series(table: Table, role: str, found: list[Group]) -> list[Series]:
    return [
        Series(
            table=table,
            columns=(column,),
            rows=group.rows,
            step=group.step,
            case=group.case,
            storey=group.storey,
            joint=group.joint,
            axis=axis or {"x": "X", "y": "Y"}.get(key(group.detail)),
        )
        for column, axis in _horizontal(table, role)
        for group in found
    ]


def displacements(table: Table, kind: str = "push") -> list[Series]:
    """Return a table's displacements in its pushes, or in its modes."""
    is_drifts = "drift" in key(table.title or table.grid.sheet) and table.having("storey")
    if is_drifts or not table.having(DISPLACEMENT):
        return []
    if table.having("diaphragm"):
        rank = MASS_CENTRE
    elif table.having("direction"):
        rank = AVERAGE
    else:
        rank = PLAIN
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
        note = f"the base shear is the sum of the reactions at {len(parts)} joints"
        whole = replace(parts[0][0], storey="", joint="", notes=(note,))
        summed.append(replace(whole, rows=rows, step=steps, sums=sums))
    return summed


def shears(table: Table) -> list[Series]:
    """Return a table's base shears; reactions outrank storey forces and a monitored curve."""
    if not table.having(SHEAR):
        return []
    found = [group for group in groups(table) if group.kind == "push"]
    if not found or _horizontal(table, DISPLACEMENT):
        return _series(table, SHEAR, found)
    if table.having("joint"):
        names = [table.title, table.grid.source, *(column.label for column in table.having(SHEAR))]
        is_reactions = "react" in key(" ".join(names))
        return _summed_joints(_series(table, SHEAR, found)) if is_reactions else []
    if table.having("storey"):
        found = _lowest_storey(table, found)
    rank = AVERAGE if table.having("storey") else MASS_CENTRE
    return [replace(series, rank=rank) for series in _series(table, SHEAR, found)]
