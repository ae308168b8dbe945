"""The role of columns whose header does not tell, by their numbers."""

import numpy as np

from n2post.arrays import Array
from n2post.exports.tables.numbers import STRAIGHT, bulge, proportional, unknown_columns
from n2post.exports.tables.table import Column, Table
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR, key

_MOST_FIRST_COUNT, _MOST_ITERATIONS = 100, 1000
"""Whole numbers that start or go higher are measured, and no count of iterations."""
_CLEAR_SAG = 0.1
"""A first column with the smaller numbers is taken as the force only if the curve sags so much."""


def _is_counter(values: Array, *, restarts: bool) -> bool:
    steps = np.diff(values)
    whole = bool(np.all(values == np.round(values))) and 0 <= values[0] <= _MOST_FIRST_COUNT
    if restarts:
        return whole and values.max() <= _MOST_ITERATIONS and bool(np.any(steps <= 0))
    return whole and values[0] <= 1 and bool(np.all((steps == 0) | (steps == 1)) and steps.any())


def _counters(table: Table, unknown: list[Column], spare: int) -> dict[Column, str]:
    """Return the leading columns that count increments and iterations."""
    roles: dict[Column, str] = {}
    for column in unknown[: max(0, spare)]:
        counted = bool(table.having("step")) or "step" in roles.values()
        if not _is_counter(table.sketch(column), restarts=counted):
            break
        roles[column] = "iteration" if counted else "step"
    return roles


def _two_axes(table: Table, first: Column, second: Column) -> tuple[dict[Column, str], str]:
    a, b = table.sketch(first), table.sketch(second)
    sag = STRAIGHT if np.abs(a).max() > np.abs(b).max() else _CLEAR_SAG
    if bulge(a, b) < -sag:
        first, second = second, first
    note = f"with no header to tell, took {first.name} as displacement and {second.name} as shear"
    return {first: DISPLACEMENT, second: SHEAR}, note


def _with_load_factor(table: Table, three: list[Column]) -> dict[Column, str]:
    """Tell load factor, shear and displacement apart: the first two are proportional."""
    for displacement in three:
        factor, shear = sorted(
            (column for column in three if column is not displacement),
            key=lambda column: float(np.abs(table.sketch(column)).max()),
        )
        factors = table.sketch(factor)
        follows_shear = proportional(factors, table.sketch(shear))
        if follows_shear and not proportional(factors, table.sketch(displacement)):
            return {factor: "load factor", shear: SHEAR, displacement: DISPLACEMENT}
    return {}


def inferred(table: Table) -> Table:
    """Return the table with a role for each column of numbers that can be given one."""
    if table.having("case", "storey", "joint", "spectral", "acceleration"):
        return table
    shears, moves = table.having(SHEAR), table.having(DISPLACEMENT)
    unknown = unknown_columns(table)
    missing = [role for role in (SHEAR, DISPLACEMENT) if not table.having(role)]
    roles = _counters(table, unknown, spare=len(unknown) - len(missing))
    rest = [column for column in unknown if column not in roles]
    if shears and not table.having("load factor") and len(rest) > len(missing):
        shear = table.sketch(shears[0])
        factors = [column for column in rest if proportional(table.sketch(column), shear)]
        roles |= dict.fromkeys(factors[:1], "load factor")
        rest = [column for column in rest if column not in roles]
    lacking = {c.head.group for c in shears} - {c.head.group for c in moves} - {""}
    if shears and not moves:
        roles |= dict.fromkeys(rest, DISPLACEMENT)
    elif shears and any(u.head.group == v.head.group for u in moves for v in shears):
        roles |= {column: DISPLACEMENT for column in rest if column.head.group in lacking}
    elif moves and not shears and len(rest) == 1 and rest[0].head.unit != "-":
        roles[rest[0]] = SHEAR
    elif not moves and not shears and len(rest) == 2:
        axes, note = _two_axes(table, *rest)
        return table.with_roles(roles | axes, note)
    elif not moves and not shears and len(rest) == 3:
        roles |= _with_load_factor(table, rest)
    return table.with_roles(roles)


def digitised(table: Table) -> Table:
    """Return the table with roles if its headers are X, Y, X, Y, as a digitiser writes them."""
    labels = [key(column.head.label) for column in table.columns]
    if not labels or labels != ["x", "y"] * (len(labels) // 2) or table.having(DISPLACEMENT, SHEAR):
        return table
    roles = {"x": DISPLACEMENT, "y": SHEAR}
    return table.with_heads(
        {
            column: column.head._replace(label="", role=roles[label])
            for column, label in zip(table.columns, labels, strict=True)
        }
    )
