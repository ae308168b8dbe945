"""A displacement joined to its base shear, and its conversion to m and kN."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from n2post import units
from n2post.arrays import Array, Index, positions
from n2post.errors import InputError, spans
from n2post.exports.curves.series import Series
from n2post.exports.tables.table import Table
from n2post.exports.tables.vocabulary import ETABS_HINGES, SAP_HINGES, hinge_key, key
from n2post.model import Hinges, RawCurve


class Units(NamedTuple):
    """Units given apart from the file, and what to tell the user if one is missing."""

    length: str | None = None
    force: str | None = None
    cure: str = "Give it with --units, as in --units mm,kN."
    overrule: bool = False


def hinge_counts(table: Table, rows: Index) -> Hinges | None:
    """Return the hinge counts of these rows, if the table has them."""
    columns = [column for column in table.having("hinges") if not column.apart]
    if len(columns) < 3:
        return None
    keys = [hinge_key(column.head.label) for column in columns]
    family = SAP_HINGES if {"bio", "cpc", "op"} & set(keys) else ETABS_HINGES
    numbers = np.array([table.numbers(column, rows) for column in columns])
    # A blank among counts is none; a row of blanks is unknown.
    numbers = np.where(np.isnan(numbers).all(axis=0), np.nan, np.nan_to_num(numbers))
    counts = {column.head.label: x for column, x in zip(columns, numbers, strict=True)}
    past: dict[str, Array] = {}
    for name, column in zip(keys, columns, strict=True):
        for level in family.get(name, ()):
            past[level] = past.get(level, 0) + counts[column.head.label]
    # A hinge past E is past every limit state; so is one past C that has no criteria.
    lost = np.where(past.get("IO", 0) > 0, past.pop("E", 0), past.pop("C", 0))
    for level in ("IO", "LS", "CP") if np.any(lost > 0) else ():
        past[level] = np.maximum(past.get(level, 0), lost)
    return Hinges(counts, past)


def _unit(series: Series, dimension: str, given: Units) -> tuple[str, list[str]]:
    """Return the unit of a series, with a note if the given one overrules the file's."""
    stated = series.columns[0].head.unit
    own = units.unit_name(stated, dimension)
    other = units.unit_name(
        (given.length if dimension == "length" else given.force) or "", dimension
    )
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
        parts = [self.u.case or self.table.grid.source, self.u.storey, self.label]
        return " / ".join(part for part in parts if part)

    @property
    def program(self) -> str:
        labels = {key(column.head.label) for column in self.table.columns}
        if labels & {"stepnum", "atob", "u1"} and self.table.having("case", "hinges"):
            return "SAP2000"
        if labels & {"monitoreddispl", "loadcasecombo", "outputcase"}:
            return "ETABS"
        if self.v.sign < 0:
            return "OpenSees"
        return "RFEM" if self.table.having("load factor") else "unknown"

    def _joined(self) -> tuple[Index, Index]:
        """Return the positions in both series of the steps that they share."""
        u, v = self.u, self.v
        if u.table is v.table and np.array_equal(u.rows, v.rows):
            return np.arange(len(u.rows)), np.arange(len(u.rows))
        if u.step is not None and v.step is not None:
            theirs = positions(u.step, v.step)
            return np.flatnonzero(theirs >= 0), theirs[theirs >= 0]
        if len(u.rows) != len(v.rows):
            raise InputError(
                f"{u.table.grid.source} has {len(u.rows)} rows and {v.table.grid.source} has "
                f"{len(v.rows)}: files of unequal length cannot be paired by row. The run may "
                "have stopped early; run it again, closing the recorders (wipe) at its end."
            )
        return np.arange(len(u.rows)), np.arange(len(u.rows))

    def converted(self, given: Units) -> tuple[RawCurve, list[str]]:
        """Return the curve in m and kN with its signs and repeats, and any overruled units."""
        ours, theirs = self._joined()
        u, v = self.u.values()[ours], self.v.values()[theirs]
        (length, a), (force, b) = _unit(self.u, "length", given), _unit(self.v, "force", given)
        whole = np.isfinite(u) & np.isfinite(v)
        table, kept = self.table, ours[whole]
        rows = self.u.rows[kept]
        notes = [*table.notes, *self.notes]
        if not rows.size:
            raise InputError(
                f"{table.grid.source}: no step has both a displacement, {self.u.name}, and a "
                f"shear, {self.v.name}. Export both for every step."
            )
        if len(rows) < len(self.u.rows):
            skipped = spans(np.setdiff1d(table.lines[self.u.rows], table.lines[rows]))
            notes.append(f"rows {skipped} lack a displacement or a shear, and were skipped")

        def column(role: str) -> Array | None:
            columns = [
                each for each in table.having(role) if not each.wordy[table.rows[rows]].any()
            ]
            return table.numbers(columns[0], rows) if columns else None

        other = self.v.table.grid.source.removeprefix(f"{table.grid.file}, ")
        where = "" if self.v.table is table else f" of {other}"
        level = f", bottom of {self.v.storey}" if where and self.v.storey else ""
        place = ", ".join(filter(None, (self.u.case, self.u.storey, self.u.joint)))
        curve = RawCurve(
            table.grid.source,
            u[whole] * units.LENGTH[length] + 0.0,
            v[whole] * units.FORCE[force] + 0.0,
            table.lines[rows],
            f"{place}{': ' * bool(place)}displacement {self.u.name} in {length}, "
            f"shear {self.v.name}{where}{level} in {force}",
            None if self.u.step is None else self.u.step[kept],
            column("iteration"),
            column("load factor"),
            hinge_counts(table, rows),
            tuple(notes),
            table.second_run,
        )
        return curve, [f"{table.grid.source}: {note}." for note in a + b]
