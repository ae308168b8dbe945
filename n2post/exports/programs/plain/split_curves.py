"""Split a table that holds several curves, side by side or stacked, into one for each."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np

from n2post import units
from n2post.arrays import Array
from n2post.cells import plain
from n2post.exports.curves.choose_curve import MINOR_AXIS
from n2post.exports.curves.series import same_shears
from n2post.exports.names import Traits, path_names, storey_in, traits
from n2post.exports.programs.plain.forces import SUPPORT, TOTAL
from n2post.exports.tables.extent import LEAST_RUN, RESTART, bounded
from n2post.exports.tables.numbers import proportional
from n2post.exports.tables.table import Column, Table, capped
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR, axis_of, key, meaning

Pair = tuple[Column, Column]

_FIT = re.compile(r"bilin|trilin|ideali|\bfit|sdof|equivalent")
_CURVE = re.compile(r"push|case|model|run\b|curve|variant")
_GROUND = re.compile(r"^(base|foundation|support)[ _](disp|slid|mov)")
_LEAST_POINTS = 3
_ROUNDING = 0.005
"""A column repeats another in a second unit within this share of its peak."""
_FIT_POINTS = 0.6
"""An idealisation has fewer than this share of its curve's points."""


def _points(column: Column) -> int:
    return int(column.numeric.sum())


def _rough(column: Column) -> Array:
    return capped(np.nan_to_num(column.rough))


def _size(column: Column) -> float:
    return float(np.abs(_rough(column)).max())


def _is_fit(column: Column, first: Column) -> bool:
    """Return whether a column is the user's own idealisation beside the curve."""
    if column is first or storey_in(column.label):
        return False
    is_short = _points(column) < min(LEAST_RUN, _FIT_POINTS * _points(first))
    return is_short or bool(_FIT.search(plain(column.label)))


def _is_converted(column: Column, earlier: Column, dimension: str) -> bool:
    """Return whether a column repeats another in a second unit."""
    ours, theirs = (units.factor(each.head.unit, dimension) for each in (column, earlier))
    if not ours or not theirs or ours == theirs:
        return False
    gap = _rough(column) * (ours / theirs) - _rough(earlier)
    return bool(np.abs(gap).max() <= _ROUNDING * _size(earlier))


def _measured(table: Table, role: str) -> list[Column]:
    columns = [c for c in table.having(role) if _points(c) and axis_of(c.head.label) != "Z"]
    columns = [c for c in columns if not _GROUND.search(plain(c.label))] or columns
    columns.sort(key=lambda column: bool(_FIT.search(plain(column.label))))
    dimension = "length" if role == DISPLACEMENT else "force"
    return [
        column
        for number, column in enumerate(columns)
        if not _is_fit(column, columns[0])
        and not any(_is_converted(column, earlier, dimension) for earlier in columns[:number])
    ]


def _name_cases(pairs: list[Pair]) -> bool:
    """Return whether the headers speak of different pushes, and not merely of two axes."""
    said = {traits([u.head.group, v.head.group]) for u, v in pairs}
    patterns = {traits([u.label, v.label]).pattern for u, v in pairs}
    return len(said - {Traits()}) > 1 or len(patterns) > 1


def _are_storeys(table: Table, pairs: list[Pair]) -> bool:
    moves, forces = zip(*pairs, strict=True)
    shears, labels = [table.sketch(v) for v in forces], [plain(v.label) for v in forces]
    if all(storey_in(u.label) for u in moves) and len({storey_in(u.label) for u in moves}) > 1:
        return True
    if all(same_shears(shears[0], each) for each in shears[1:]):
        return True
    are_blocks = moves[-1].index < forces[0].index or forces[-1].index < moves[0].index
    one_is_total = sum(bool(TOTAL.search(label)) for label in labels) == 1
    unnamed = not any(_CURVE.search(plain(c.label)) or c.head.group for c in (*moves, *forces))
    are_shares = unnamed and all(proportional(shears[0], each) for each in shears[1:])
    if are_blocks and (one_is_total or are_shares or all(map(SUPPORT.search, labels))):
        return True
    rising = sorted(pairs, key=lambda pair: _size(pair[0]))
    sizes = [_size(v) for _, v in rising]
    return are_shares and all(below > above for below, above in pairwise(sizes))


def _are_axes_of_one_push(table: Table, pairs: list[Pair]) -> bool:
    if len({axis_of(v.head.label) or axis_of(u.head.label) for u, v in pairs}) < 2:
        return False
    sizes = [_size(v) for _, v in pairs]
    return min(sizes) < MINOR_AXIS * max(sizes) or bool(traits(path_names(table.grid.file)).axis)


def _pairs(table: Table, moves: list[Column], forces: list[Column]) -> list[Pair]:
    """Return the columns of each curve, or nothing if the table is one push."""
    if len(moves) == 1 < len(forces) and not forces[0].index < moves[0].index < forces[-1].index:
        pairs = [(moves[0], v) for v in forces]
        are_curves = all(_CURVE.search(plain(v.label)) or traits([v.label]).pattern for v in forces)
        return pairs if are_curves and len({v.label for v in forces}) == len(forces) else []
    if len(moves) != len(forces) or len(moves) < 2:
        return []
    pairs = list(zip(moves, forces, strict=True))
    if _name_cases(pairs):
        return pairs
    is_one_push = _are_axes_of_one_push(table, pairs) or _are_storeys(table, pairs)
    return [] if is_one_push else pairs


def _names(pairs: list[Pair]) -> list[str]:
    for names in (
        [u.head.group or v.head.group for u, v in pairs],
        [v.label for _, v in pairs],
        [u.label for u, _ in pairs],
    ):
        if all(names) and len(set(names)) == len(pairs):
            return names
    return [f"Curve {number}" for number in range(1, len(pairs) + 1)]


def _side_by_side(table: Table) -> list[Table]:
    """A step or a load factor is a curve's own if each has one, and else shared."""
    moves, forces = _measured(table, DISPLACEMENT), _measured(table, SHEAR)
    pairs = _pairs(table, moves, forces)
    if not pairs:
        kept = [c for c in (*moves, *forces) if not c.apart or storey_in(c.label)]
        dropped = [c for c in table.having(DISPLACEMENT, SHEAR) if c not in kept]
        is_curve = all(any(c.head.role == role for c in kept) for role in (DISPLACEMENT, SHEAR))
        return [table.with_roles(dict.fromkeys(dropped, "other")) if is_curve else table]
    others = defaultdict(list)
    for column in table.columns:
        if column.head.role not in (DISPLACEMENT, SHEAR, "", "other"):
            others[column.head.role, key(column.head.label)].append(column)
    lone = [alike[0] for alike in others.values() if len(alike) == 1]
    parts = []
    for number, (pair, name) in enumerate(zip(pairs, _names(pairs), strict=True)):
        own = [alike[number] for alike in others.values() if len(alike) == len(pairs)]
        shared = [c for c in lone if c.numeric[pair[1].numeric].all()]
        shared = [c for c in shared if c.head.role == "step" or number == 0]
        columns = sorted([*pair, *own, *shared], key=lambda column: column.index)
        part = bounded(replace(table, part=name), [replace(c, apart=False) for c in columns])
        if part.rows.size:
            parts.append(part)
    return parts


def _stacked_by(table: Table, column: Column) -> list[Table]:
    """Return a table for each id, if the ids come in blocks in which the push starts anew."""
    rows = defaultdict(list)
    name = ""
    for row, text in enumerate(table.texts_of(column)):
        name = text or name  # an id may stand beside its first row alone
        rows[name].append(row)
    blocks = list(rows.values())
    if len(blocks) < 2 or "" in rows or min(map(len, blocks)) < _LEAST_POINTS:
        return []
    u, v = (np.abs(table.sketch(table.having(role)[0])) for role in (DISPLACEMENT, SHEAR))
    if any(u[block].min() > RESTART * u[before].max() for before, block in pairwise(blocks)):
        return []
    if column.head.role == "storey" and same_shears(v[blocks[0]], v[blocks[1]]):
        return []
    named = table.with_roles({column: "other"})
    return [replace(named, rows=table.rows[own], part=name) for name, own in rows.items()]


def _may_be_id(table: Table, column: Column) -> bool:
    if column.head.role == "storey":
        return key(column.head.label) == "name"
    if column.apart or column.head.role not in ("", "step") or "cycl" in key(column.label):
        return False
    values = table.sketch(column)
    label = column.head.label
    is_step = meaning(label) == "step" and key(label) not in ("id", "no", "nr")
    return not is_step and 2 * len(np.unique(values)) <= len(values)


def parts_of(table: Table) -> list[Table]:
    """Return a table for each push; one with load cases in a column is split later."""
    if not (table.having(DISPLACEMENT) and table.having(SHEAR)) or table.having("case", "joint"):
        return [table]
    for column in table.columns:
        if _may_be_id(table, column) and (stacked := _stacked_by(table, column)):
            return stacked
    return [table] if table.having("storey") else _side_by_side(table)
