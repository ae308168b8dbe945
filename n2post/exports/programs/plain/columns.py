"""The role of columns whose header does not tell: by the user's choice, or by their numbers."""

from dataclasses import replace

import numpy as np

from n2post.arrays import Array
from n2post.capacity.track import push_sign
from n2post.errors import InputError
from n2post.exports.tables.table import Column, Table
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR


def with_roles(table: Table, roles: dict[Column, str], *notes: str) -> Table:
    """Return the table with other roles for some columns."""
    if not roles:
        return table
    columns = [
        replace(column, head=column.head._replace(role=roles[column]))
        if column in roles
        else column
        for column in table.columns
    ]
    return replace(table, columns=tuple(columns), notes=(*table.notes, *notes))


def picked(table: Table, role: str, name: str | None) -> Table:
    """Return the table with the named column as its only one of this role."""
    if name is None:
        return table
    column = table.named(name)
    if column is None:
        names = ", ".join(each.name for each in table.columns[:20])
        raise InputError(f'{table.grid.source} has no column "{name}". Its columns are: {names}.')
    return with_roles(table, dict.fromkeys(table.having(role), "other") | {column: role})


def sketch(table: Table, column: Column) -> Array:
    """Return a column's numbers for telling what it is, with zero for any other cell."""
    return np.clip(np.nan_to_num(column.rough[table.rows]), -1e100, 1e100)


def unknown_columns(table: Table) -> list[Column]:
    """Return the columns of numbers that have no role yet."""
    unknown = [column for column in table.having("") if not column.apart]
    return [column for column in unknown if column.numeric[table.rows].mean() > 0.6]


def is_bare(table: Table) -> bool:
    """Return whether nothing in the header says displacement or force."""
    return not table.having(DISPLACEMENT, SHEAR, "spectral", "acceleration", "storey", "case")


def proportional(a: Array, b: Array, tolerance: float = 0.01) -> bool:
    """Return whether two columns rise and fall together, on one straight line."""
    a, b = a - a.mean(), b - b.mean()
    if len(a) < 3 or not np.abs(a).max() > 1e-100 or not np.abs(b).max() > 1e-100:
        return False
    a, b = a / np.abs(a).max(), b / np.abs(b).max()
    return bool(np.abs(b - a * (a @ b) / (a @ a)).max() <= tolerance)


def bulge(u: Array, v: Array) -> float:
    """Return the area between a curve and its chord, as a share of its box: capacity bulges up."""
    u, v = (u - u[0]) * push_sign(u - u[0]), (v - v[0]) * push_sign(v - v[0])
    box = u.max() * v.max()
    return float((np.trapezoid(v, u) - u[-1] * v[-1] / 2) / box) if box > 1e-200 else 0.0


def _is_counter(values: Array, *, restarts: bool) -> bool:
    steps = np.diff(values)
    whole = bool(np.all(values == np.round(values))) and 0 <= values[0] <= 100
    if restarts:
        return whole and values.max() <= 1000 and bool(np.any(steps <= 0))
    return whole and values[0] <= 1 and bool(np.all((steps == 0) | (steps == 1)) and steps.any())


def _counters(table: Table, unknown: list[Column], spare: int) -> dict[Column, str]:
    """Return the leading columns that count increments and iterations."""
    roles: dict[Column, str] = {}
    for column in unknown[: max(0, spare)]:
        counted = bool(table.having("step")) or "step" in roles.values()
        if not _is_counter(sketch(table, column), restarts=counted):
            break
        roles[column] = "iteration" if counted else "step"
    return roles


def _two_axes(table: Table, first: Column, second: Column) -> tuple[dict[Column, str], str]:
    a, b = sketch(table, first), sketch(table, second)
    if bulge(a, b) < (-0.02 if np.abs(a).max() > np.abs(b).max() else -0.1):
        first, second = second, first
    note = f"with no header to tell, took {first.name} as displacement and {second.name} as shear"
    return {first: DISPLACEMENT, second: SHEAR}, note


def _with_load_factor(table: Table, three: list[Column]) -> dict[Column, str]:
    """Tell load factor, shear and displacement apart: the first two are proportional."""
    for displacement in three:
        factor, shear = sorted(
            (column for column in three if column is not displacement),
            key=lambda column: float(np.abs(sketch(table, column)).max()),
        )
        factors = sketch(table, factor)
        if proportional(factors, sketch(table, shear)) and not proportional(
            factors, sketch(table, displacement)
        ):
            return {factor: "load factor", shear: SHEAR, displacement: DISPLACEMENT}
    return {}


def inferred(table: Table) -> Table:
    """Return the table with a role for each column of numbers that can be given one."""
    if table.having("case", "storey", "joint", "spectral", "acceleration"):
        return table
    shears, moves, unknown = table.having(SHEAR), table.having(DISPLACEMENT), unknown_columns(table)
    roles = _counters(table, unknown, len(unknown) - (not shears) - (not moves))
    rest = [column for column in unknown if column not in roles]
    if shears and not table.having("load factor") and len(rest) > (not moves):
        shear = sketch(table, shears[0])
        factors = [column for column in rest if proportional(sketch(table, column), shear)]
        roles |= dict.fromkeys(factors[:1], "load factor")
        rest = [column for column in rest if column not in roles]
    if shears and not moves:
        roles |= dict.fromkeys(rest, DISPLACEMENT)
    elif moves and not shears and len(rest) == 1 and rest[0].head.unit != "-":
        roles[rest[0]] = SHEAR
    elif not moves and not shears and len(rest) == 2:
        axes, note = _two_axes(table, *rest)
        return with_roles(table, roles | axes, note)
    elif not moves and not shears and len(rest) == 3:
        roles |= _with_load_factor(table, rest)
    return with_roles(table, roles)
