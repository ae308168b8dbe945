"""Tables that no program claims. Only here are a column's numbers used to guess what it is."""

import re
from collections import defaultdict
from dataclasses import replace

from n2post.cells import plain
from n2post.errors import InputError
from n2post.exports.curves.extract import shears
from n2post.exports.curves.series import Series, same_shears
from n2post.exports.programs.partners import best_named
from n2post.exports.programs.plain.columns import digitised, inferred
from n2post.exports.programs.plain.forces import base_shears
from n2post.exports.programs.plain.split_curves import parts_of
from n2post.exports.programs.reading import (
    Picks,
    Reading,
    Siblings,
    by_roles,
    columns_named,
    picked,
)
from n2post.exports.tables.table import Table
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR, meaning

_SHARE_OF_WEIGHT = re.compile(r"/\s*(w|weight|mg)\b|coefficient|normali[sz]ed")


def _fault(table: Table) -> str:
    """Return why a table that might pass for a capacity curve is none."""
    moves, forces = table.having(DISPLACEMENT), table.having(SHEAR)
    if table.having("case"):
        return ""
    if table.having("spectral", "acceleration") and not (moves and forces):
        return (
            "this is an ADRS diagram or a spectrum, not a capacity curve; an ADRS curve is already "
            "divided by Γ"
        )
    drifts = [column for column in table.columns if "drift" in plain(column.label)]
    if drifts and forces and not any(c.head.unit or meaning(c.head.label) for c in moves):
        return f"{drifts[0].name} is a drift, not a displacement"
    shares = [c for c in forces if _SHARE_OF_WEIGHT.search(plain(c.label))]
    if forces and shares == forces and not any(column.head.unit.strip("-%") for column in forces):
        return f"{forces[0].name} is a share of the weight, not a force"
    return ""


def _lists_things(table: Table) -> bool:
    """Return whether each row has its own name, and only units speak of a length and a force."""
    measured = table.having(DISPLACEMENT, SHEAR)
    if table.having("step", "case", "storey") or not measured:
        return False
    if any(c.head.role in (meaning(c.label), meaning(c.head.label)) for c in measured):
        return False
    first = table.columns[0]
    are_distinct = len(set(table.texts_of(first))) == len(table.rows)
    return bool(first.wordy[table.rows].all()) and are_distinct


def _tables_of_forces(tables: list[Table]) -> list[Table]:
    return [t for t in tables if t.having(SHEAR) and not t.having(DISPLACEMENT, "case")]


def _forces_beside(table: Table, siblings: Siblings) -> list[Series]:
    """Return the forces of the one other table that has forces alone, and a fitting name."""
    partners = best_named(table, siblings.once(_tables_of_forces))
    return shears(partners[0]) if len(partners) == 1 else []


def _of_the_lowest_storey(forces: list[Series]) -> list[Series]:
    """Where each storey's rows have a shear of their own, the largest is the base's."""
    by_push = defaultdict(list)
    for each in forces:
        by_push[each.case, each.axis].append(each)
    found = []
    for own in by_push.values():
        base = max(own, key=lambda each: abs(each.reach()))
        if base.storey and not all(same_shears(base.sketch(), each.sketch()) for each in own):
            own = [replace(base, notes=(f"took the shear of {base.storey}, the largest",))]
        found += own
    return found


def _reading(table: Table, picks: Picks, siblings: Siblings) -> Reading:
    if not (picks.displacement and picks.shear) and (fault := _fault(table)):
        raise InputError(f"{table.grid.source}: {fault}. Export base shear against displacement.")
    reading = by_roles(table)
    forces = list(reading.forces)
    if reading.moves and not forces and not table.having("case"):
        forces = _forces_beside(table, siblings)
    if not picks.shear:
        forces = _of_the_lowest_storey(base_shears(forces, reading.moves))
    return reading._replace(forces=forces)


def read(table: Table, picks: Picks, siblings: Siblings) -> list[Reading]:
    names = [name for name in (picks.displacement, picks.shear) if name]
    if not names and (not table.columns or _lists_things(table)):
        return [Reading(table)]
    parts = parts_of(inferred(digitised(table)))
    if names:
        named = [part for part in parts if all(columns_named(part, name) for name in names)]
        parts = named if named and len(parts) > 1 else [table]
        parts = [inferred(picked(part, picks)) for part in parts]
    return [_reading(part, picks, siblings) for part in parts]
