"""What a program's reader is given, and what it gives back."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar, cast

from n2post.errors import InputError
from n2post.exports.curves.extract import displacements, shears
from n2post.exports.curves.series import Series
from n2post.exports.tables.table import Column, Table
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR

T = TypeVar("T")


class Picks(NamedTuple):
    """The user's choices for reading a file."""

    sheet: str | None = None
    displacement: str | None = None
    shear: str | None = None
    shear_files: tuple[str, ...] = ()
    joint: str | None = None
    axis: str | None = None
    dofs: tuple[int, ...] = ()
    is_listed: bool = False


class Reading(NamedTuple):
    """A table as its program means it. One with neither moves nor forces may hold the building."""

    table: Table
    moves: Sequence[Series] = ()
    forces: Sequence[Series] = ()
    idle_kind: str = ""
    """What the table is, if it holds no part of a curve, nor the building."""
    advice: str = ""
    """What to export from this program."""
    lists_top_first: bool = False


@dataclass(eq=False)
class Siblings:
    """The tables of one folder, for a program that spreads a curve over several files."""

    tables: list[Table]
    failures: dict[str, InputError]
    _made: dict[Callable[..., Any], Any] = field(default_factory=dict)

    def once(self, make: Callable[[list[Table]], T]) -> T:
        """Return what a function makes of the tables, calling it only the first time."""
        if make not in self._made:
            self._made[make] = make(self.tables)
        return cast(T, self._made[make])


Reader = Callable[[Table, Picks, Siblings], list[Reading]]
"""Returns nothing for a table that is not its program's; may raise for one that is."""


def degrees_of_freedom(text: str) -> tuple[int, ...]:
    """Return those of "1 2 3" or "-dof 1, 2, 3"; Excel may have made a number of them."""
    typed = text.strip().removeprefix("-dof")
    dofs = tuple(int(digit) for digit in re.findall(r"[1-9]", typed))
    is_sound = re.fullmatch(r"[1-9\s,;.]*", typed) and len(set(dofs)) == len(dofs)
    if text and not (is_sound and dofs and min(dofs) <= 3):
        raise InputError(f'"{text}" is no list of degrees of freedom. Type them as in 1 2 3.')
    return dofs


def columns_named(table: Table, name: str) -> list[Column]:
    """Return the column with this header or letter, or those of a sum; none if one is missing."""
    terms = [table.named(term.strip()) for term in name.split("+")]
    is_header = any(name in (column.label, column.head.label) for column in table.columns)
    if all(terms) and not is_header:
        return list(filter(None, terms))
    return list(filter(None, [table.named(name)]))


def picked_columns(table: Table, name: str) -> list[Column]:
    if columns := columns_named(table, name):
        return columns
    names = ", ".join(each.name for each in table.columns[:20])
    raise InputError(f'{table.grid.source} has no column "{name}". Its columns are: {names}.')


def picked(table: Table, picks: Picks) -> Table:
    """Return the table with the columns that the user names as the only ones of their role."""
    for role, name in ((DISPLACEMENT, picks.displacement), (SHEAR, picks.shear)):
        if name:
            chosen = picked_columns(table, name)
            if role == DISPLACEMENT and len(chosen) > 1:
                raise InputError(f'"Displacement column" is the sum "{name}". Name one column.')
            others = dict.fromkeys(table.having(role), "other")
            table = table.with_roles(others | dict.fromkeys(chosen, role))
    return table


def by_roles(table: Table) -> Reading:
    """Return the reading of a table whose columns have their roles."""
    return Reading(table, displacements(table), shears(table))
