"""What the tables of SAP2000 and ETABS have in common."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from n2post.exports.programs.reading import Picks, Reading, by_roles, picked
from n2post.exports.tables.table import Column, Table
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR, TON, key, meaning, role

_MEMBERS = re.compile(
    r"frame(wall|elem)?|beam|column|brace|pier|spandrel|link(elem)?|area(elem)?|shellobject"
    r"|(generated|assigned|gen)?hinge(name)?|station|sectioncut"
)
_METRIC_TON = 'the unit "ton" was read as the metric tonne-force, 9.80665 kN, as CSI means it'


class Kind(NamedTuple):
    """A table that holds a part of a curve, or the building. Patterns match letters and digits."""

    title: str
    headers: tuple[str, ...]
    """Those that tell it where the title was deleted."""
    displacement: str = ""
    shear: str = ""


class Program(NamedTuple):
    name: str
    kinds: Sequence[Kind]
    advice: str


def labels_of(table: Table) -> list[str]:
    return [key(column.head.label) for column in table.columns]


def _has_headers(table: Table, kind: Kind) -> bool:
    labels = labels_of(table)
    return all(any(re.fullmatch(header, label) for label in labels) for header in kind.headers)


def _lists_objects(table: Table) -> bool:
    """Return whether the rows are members or, under a title, anything that has a name."""
    if any(map(_MEMBERS.fullmatch, labels_of(table))):
        return True
    steps = table.having("case", "case type", "step type")
    others = [column for column in table.columns if column not in steps and not column.apart]
    return table.is_titled and any(
        column.head.unit == "Text" or column.wordy[table.rows].all() for column in others
    )


def kind_of(table: Table, program: Program) -> Kind | None:
    """Return the kind that a table's title names or, if it has none, that its headers show."""
    if table.is_titled:
        return next((k for k in program.kinds if re.match(k.title, key(table.title))), None)
    if _lists_objects(table):
        return None
    return next((kind for kind in program.kinds if _has_headers(table, kind)), None)


def _in_metric_tons(table: Table) -> Table:
    """The ton is a force, except in a table of masses."""
    heads = {}
    for column in table.columns:
        if TON.search(column.head.unit):
            is_mass = "mass" in key(table.title + table.grid.sheet + column.label)
            is_mass &= key(column.head.unit) == "ton" and meaning(column.head.label) != SHEAR
            unit = "t" if is_mass else TON.sub("tonf", column.head.unit)
            heads[column] = column.head._replace(unit=unit, role=role(column.head.label, unit))
    return replace(table.with_heads(heads), warnings=(_METRIC_TON,)) if heads else table


def _own_columns(table: Table, quantity: str, pattern: str) -> list[Column]:
    """Return the program's columns of a quantity; else those that the user named so."""
    columns = table.having(quantity)
    own = [c for c in columns if pattern and re.fullmatch(pattern, key(c.head.label))]
    first_of_each = {key(column.head.label): column for column in reversed(own)}
    return [*first_of_each.values()] or [c for c in columns if meaning(c.head.label) == quantity]


def read_table(table: Table, picks: Picks, program: Program) -> list[Reading]:
    """Return nothing for a table that only borrows the title or a header, as a user's may."""
    kind = kind_of(table, program)
    table = replace(_in_metric_tons(table), program=program.name)
    if kind is None:
        is_curve = table.having(DISPLACEMENT) and table.having(SHEAR)
        if not _lists_objects(table) and (is_curve or not table.is_titled):
            return []
        what = f'{program.name}\'s table "{table.title or table.grid.sheet}"'
        return [Reading(table, idle_kind=what, advice=program.advice)]
    own = _own_columns(table, DISPLACEMENT, kind.displacement)
    own += _own_columns(table, SHEAR, kind.shear)
    others = [column for column in table.having(DISPLACEMENT, SHEAR) if column not in own]
    reading = by_roles(picked(table.with_roles(dict.fromkeys(others, "other")), picks))
    return [reading._replace(advice=program.advice, lists_top_first=True)]
