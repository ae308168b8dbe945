"""A displacement joined to its base shear, and its conversion to m and kN."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from n2post import units
from n2post.arrays import Array, Index, positions
from n2post.cells import column_letter
from n2post.errors import InputError, spans
from n2post.exports.curves.hinge_counts import hinge_counts
from n2post.exports.curves.series import Guess, Series, unequal_lengths
from n2post.exports.tables.damage import warnings_of
from n2post.exports.tables.table import Column, Table
from n2post.model import Choice, RawCurve


class Units(NamedTuple):
    """Units given apart from the file, and what to tell the user if one is missing."""

    length: str | None = None
    force: str | None = None
    cure: str = "Give it with --units, as in --units mm,kN."
    overrule: bool = False


def _unit(series: Series, dimension: str, given: Units) -> tuple[str, list[str]]:
    """Return the unit of a series, with a note if the given one overrules the file's."""
    stated = series.columns[0].head.unit
    own = units.unit_name(stated, dimension)
    typed = given.length if dimension == "length" else given.force
    other = units.unit_name(typed or "", dimension)
    if own and other and own != other and given.overrule:
        return other, [f"{series.name} says {own}, but was read in {other}, as sheet Curves asks"]
    if unit := own or other:
        return unit, []
    what = "displacement" if dimension == "length" else "shear"
    fault = f'is in "{stated}", which is no unit of {dimension}' if stated else "has no unit"
    raise InputError(
        f"{series.table.grid.source}: the {what}, {series.name}, {fault} "
        f"({units.examples(dimension)}). {given.cure}"
    )


@dataclass(frozen=True, eq=False)
class Found:
    """A curve that an export holds. `label` tells it from the others of its table and case."""

    u: Series
    v: Series
    label: str = ""
    notes: tuple[str, ...] = ()

    @property
    def table(self) -> Table:
        return self.u.table

    @property
    def axis(self) -> str | None:
        return self.u.axis or self.v.axis

    @property
    def name(self) -> str:
        parts = [self.u.case or self.table.grid.source, self.table.part, self.u.storey, self.label]
        return " / ".join(part for part in parts if part)

    @property
    def files(self) -> set[str]:
        return {series.table.grid.file for series in (self.u, *self.v.parts)}

    @property
    def guesses(self) -> list[Guess]:
        return [series.guess for series in (self.u, self.v) if series.guess]

    @cached_property
    def shears(self) -> Array:
        """In kN, if the file states a unit; for telling which curves are of one push."""
        return self.v.values() * (units.factor(self.v.columns[0].head.unit, "force") or 1.0)

    def _joined(self) -> tuple[Index, Index]:
        """Return the positions in both series of the steps that they share."""
        u, v = self.u, self.v
        if u.table is v.table and np.array_equal(u.rows, v.rows):
            return np.arange(len(u.rows)), np.arange(len(u.rows))
        if u.step is not None and v.step is not None:
            theirs = positions(u.step, v.step)
            return np.flatnonzero(theirs >= 0), theirs[theirs >= 0]
        if len(u.rows) != len(v.rows):
            raise unequal_lengths(u, v)
        return np.arange(len(u.rows)), np.arange(len(u.rows))

    def sketch(self) -> tuple[Array, Array]:
        """Return the numbers for a first look, turned positive; none if they cannot be paired."""
        try:
            ours, theirs = self._joined()
        except InputError:
            return np.zeros(0), np.zeros(0)
        u, v = (np.copysign(1, each.reach()) * each.sketch() for each in (self.u, self.v))
        return u[ours], v[theirs]

    def _origin(self, length: str, force: str) -> str:
        """Return where the numbers stand, in words."""
        shears = []
        for part in self.v.parts:
            other = part.table.grid.source.removeprefix(f"{self.table.grid.file}, ")
            where = "" if part.table is self.table else f" of {other}"
            level = f", bottom of {part.storey}" if where and part.storey else ""
            shears.append(f"{part.name}{where}{level}")
        place = ", ".join(filter(None, (self.u.case, self.table.part, self.u.storey, self.u.joint)))
        columns = f"displacement {self.u.name} in {length}, shear {' + '.join(shears)} in {force}"
        return f"{place}: {columns}" if place else columns

    def _choice(self, guess: Guess, given: Units) -> Choice:
        """Only a shear has other readings that can be computed."""
        others: dict[str, RawCurve | None] = dict.fromkeys(guess.others)
        for text, shear in guess.others.items():
            with suppress(InputError):
                if shear:
                    letters = "+".join(column_letter(column.index) for column in shear.columns)
                    curve = replace(self, v=shear).converted(given)[0]
                    others[text] = replace(curve, picked_by={"Shear column": letters})
        return Choice(
            kind=guess.kind,
            asks=guess.asks,
            assumed=guess.assumed,
            others=others,
            cure=guess.cure,
            mark=guess.assumed,
        )

    def _column(self, role: str, rows: Index) -> Array | None:
        table = self.table
        columns = [each for each in table.having(role) if not each.wordy[table.rows[rows]].any()]
        return table.numbers(columns[0], rows) if columns else None

    def converted(self, given: Units) -> tuple[RawCurve, list[str]]:
        """Return the curve in m and kN with its signs and repeats, and the warnings on it."""
        ours, theirs = self._joined()
        u, v = self.u.values()[ours], self.v.values()[theirs]
        length, length_notes = _unit(self.u, "length", given)
        force, force_notes = _unit(self.v, "force", given)
        whole = np.isfinite(u) & np.isfinite(v)
        table = self.table
        kept = ours[whole]
        rows = self.u.rows[kept]
        notes = [*table.notes, *self.u.notes, *self.v.notes, *self.notes]
        if not rows.size:
            raise InputError(
                f"{table.grid.source}: no step has both a displacement, {self.u.name}, and a "
                f"shear, {self.v.name}. Export both for every step."
            )
        if len(rows) < len(self.u.rows):
            skipped = spans(np.setdiff1d(table.lines[self.u.rows], table.lines[rows]))
            notes.append(f"rows {skipped} lack a displacement or a shear, and were skipped")
        curve = RawCurve(
            source=table.grid.source,
            u=u[whole] * units.LENGTH[length] + 0.0,
            v=v[whole] * units.FORCE[force] + 0.0,
            rows=table.lines[rows],
            columns=self._origin(length, force),
            step=None if self.u.step is None else self.u.step[kept],
            iteration=self._column("iteration", rows),
            load_factor=self._column("load factor", rows),
            hinges=hinge_counts(table, rows),
            notes=tuple(notes),
            choices=tuple(self._choice(guess, given) for guess in self.guesses),
        )
        read = defaultdict[Table, list[Column]](list)
        for series in (self.u, *self.v.parts):
            read[series.table] += series.columns
        warnings = [f"{table.grid.source}: {note}." for note in length_notes + force_notes]
        for source, columns in read.items():
            warnings += warnings_of(source, columns)
        return curve, warnings
