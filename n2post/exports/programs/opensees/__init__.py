"""OpenSees recorders: bare numbers, with displacements and reactions in two files."""

import re
from pathlib import PurePosixPath

import numpy as np

from n2post.cells import plain
from n2post.exports.curves.series import Series
from n2post.exports.programs.plain.columns import (
    bulge,
    is_bare,
    proportional,
    sketch,
    unknown_columns,
    with_roles,
)
from n2post.exports.tables.table import Table
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR

_MOVES = re.compile(r"displacements?|disps?l?|dfree|deform\w*")
_FORCES = re.compile(r"reactions?|reacts?|reac|rbase|vbase|rxn|base.?shear|shear|forces?")


def _name(table: Table) -> str:
    return plain(f"{PurePosixPath(table.grid.file).stem} {table.grid.sheet}")


def _is_recorder(table: Table) -> bool:
    return table.grid.file.lower().endswith(".out")


def named_as_reactions(file: str) -> bool:
    """Return whether a file's name says forces and not displacements."""
    name = plain(PurePosixPath(file).stem)
    return bool(_FORCES.search(name)) and not _MOVES.search(name)


def _share_time(moves: Table, forces: Table) -> bool:
    """Return whether both start with the same column, as `-time` makes them."""
    ours, theirs = unknown_columns(moves), unknown_columns(forces)
    if len(ours) < 2 or len(theirs) < 2:
        return False
    count = min(len(moves.rows), len(forces.rows))
    return bool(np.allclose(sketch(moves, ours[0])[:count], sketch(forces, theirs[0])[:count]))


def _follows_load(table: Table) -> bool:
    """Return whether the sum of the other columns is proportional to the first."""
    first, *others = (sketch(table, column) for column in unknown_columns(table))
    return bool(others) and proportional(first, np.sum(others, axis=0))


def are_partners(moves: Table, forces: Table) -> bool:
    """Return whether a table without shear could take its shear from the other."""
    if not is_bare(forces):
        return bool(forces.having(SHEAR) and not forces.having(DISPLACEMENT) and not is_bare(moves))
    if not is_bare(moves) or not unknown_columns(forces) or named_as_reactions(moves.grid.file):
        return False
    if not named_as_reactions(forces.grid.file):
        return _share_time(moves, forces) and _follows_load(forces) and not _follows_load(moves)
    single = len(unknown_columns(moves)) == 1
    named = bool(_MOVES.search(_name(moves))) and not _FORCES.search(_name(moves))
    return single or named or _is_recorder(moves) or _share_time(moves, forces)


def name_words(table: Table) -> set[str]:
    """Return the words of a table's name that may tell its case."""
    text = _FORCES.sub(" ", _MOVES.sub(" ", _name(table)))
    return set(re.findall(r"[^\W\d_]+|\d+|[+-]", text)) - {"base", "node", "nodes", "sheet"}


def lacks_partner(table: Table) -> bool:
    """Return whether a bare table is one half of a pair of recorders, not a curve by itself."""
    columns = unknown_columns(table)
    if len(columns) < 2:
        return len(columns) == 1
    a, b = sketch(table, columns[0]), sketch(table, columns[1])
    by_name = _MOVES.search(_name(table)) and not _FORCES.search(_name(table))
    if _is_recorder(table) and (by_name or named_as_reactions(table.grid.file)):
        return _follows_load(table) or bulge(a, b) < 0.02
    return bool(by_name or _is_recorder(table)) and len(columns) == 2 and bulge(a, b) < -0.02


def paired(moves: Table, forces: Table) -> tuple[Table, Series]:
    """Return the displacements with their roles, and the base shear: minus the reactions' sum."""
    ours, theirs = unknown_columns(moves), unknown_columns(forces)
    first, *others = (sketch(forces, column) for column in theirs)
    total = np.sum(others, axis=0) if others else first
    opposes = _follows_load(forces) and first @ total < 0
    both = _share_time(moves, forces)
    theirs = theirs[1:] if both or opposes else theirs
    if not both and len(ours) > 1 and len(moves.rows) == len(forces.rows):
        both = proportional(
            sketch(moves, ours[0]), total if opposes or not others else total + first
        )
    roles = dict.fromkeys(ours, "other" if moves.having(DISPLACEMENT) else DISPLACEMENT)
    if both:
        roles[ours[0]] = "load factor"
    shear = Series(forces, tuple(theirs), np.arange(len(forces.rows)), sign=-1.0)
    note = f"the base shear is minus the sum of {shear.name} of {forces.grid.source}"
    return with_roles(moves, roles, note), shear
