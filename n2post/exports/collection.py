"""A set of exports, read once, with displacements paired to forces across them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from n2post.cells import fold
from n2post.errors import InputError, suggestion
from n2post.exports.curves.choice import curves_of_case
from n2post.exports.curves.found import Found
from n2post.exports.curves.series import Series, displacements, has_only_envelopes, shears
from n2post.exports.files import read_grids
from n2post.exports.programs import opensees
from n2post.exports.programs.plain.columns import inferred, is_bare, picked, unknown_columns
from n2post.exports.tables.extent import find_tables
from n2post.exports.tables.table import Table
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR
from n2post.progress import track

NO_PUSH = 1e-3
"""A case whose shear stays under this share of its table's largest is gravity, not a push."""
_ENVELOPES = (
    "The export holds only envelopes (Max and Min). Export the pushover cases with the output "
    "option Step-by-Step, not Envelopes. If that gives no steps, set each load case's Results "
    "Saved to Multiple States, and run it again."
)


class Picks(NamedTuple):
    """The user's choices for reading a file."""

    sheet: str | None = None
    displacement: str | None = None
    shear: str | None = None
    shear_file: str | None = None
    joint: str | None = None
    axis: str | None = None


class Contents(NamedTuple):
    """A file's curves, and why its other tables give none."""

    curves: list[Found]
    reasons: list[str]


def _folder(table: Table) -> PurePosixPath:
    return PurePosixPath(table.grid.file).parent


def _closest(table: Table, others: list[Table]) -> list[Table]:
    """Return the tables in the same file, else in the same folder, else all."""
    same_file = [other for other in others if other.grid.file == table.grid.file]
    return same_file or [other for other in others if _folder(other) == _folder(table)] or others


class Exports:
    """`paths` gives each file's place by its name in messages."""

    def __init__(self, paths: Mapping[str, Path], decimal: str | None = None) -> None:
        self.tables: dict[str, list[Table]] = {}
        self.failures: dict[str, InputError] = {}
        self._contents: dict[tuple[str, Picks], Contents] = {}
        for file in track(list(paths), "Reading exports"):
            try:
                grids = read_grids(paths[file], file)
                self.tables[file] = [t for grid in grids for t in find_tables(grid, decimal)]
            except InputError as error:
                self.failures[file] = error

    def every_table(self) -> Iterator[Table]:
        return (table for tables in self.tables.values() for table in tables)

    @cached_property
    def _shears_by_case(self) -> dict[str, list[Series]]:
        found = defaultdict(list)
        for table in self.every_table():
            for series in shears(table) if table.having("case") else ():
                found[fold(series.case)].append(series)
        return found

    @cached_property
    def _partners(self) -> dict[Table, Table]:
        """The table of forces for each table that has displacements alone, and no case names."""
        loose = [t for t in self.every_table() if not t.having("case")]
        halves = [t for t in loose if not (t.having(SHEAR) and t.having(DISPLACEMENT))]
        partners = {}
        for table in halves:
            others = [t for t in halves if t is not table and _folder(t) == _folder(table)]
            options = [
                t for t in others if not table.having(SHEAR) and opensees.are_partners(table, t)
            ]
            words = opensees.name_words(table)
            alike = [t for t in options if opensees.name_words(t) <= words]
            best = max((len(opensees.name_words(t)) for t in alike), default=0)
            options = [t for t in alike if len(opensees.name_words(t)) == best] or options
            if len(_closest(table, options)) == 1:
                partners[table] = _closest(table, options)[0]
        return partners

    def _read(self, file: str) -> list[Table]:
        if file in self.failures:
            raise self.failures[file]
        return self.tables[file]

    def _outside_shears(self, table: Table, case: str) -> list[Series]:
        options = self._shears_by_case.get(fold(case), [])
        nearest = _closest(table, list({series.table: None for series in options}))
        options = [series for series in options if series.table in nearest]
        best = [each for each in options if each.rank == max(other.rank for other in options)]
        sizes = {
            each.table: max(abs(o.reach()) for o in best if o.table is each.table) for each in best
        }
        if len(set(sizes.values())) > 1:
            raise InputError(
                f'{table.grid.source}: the base shear of "{case}" is in both '
                f"{' and '.join(each.grid.source for each in sizes)}, and they differ. Remove the "
                'old one, or name the right one under "Shear file" on sheet Curves.'
            )
        return [each for each in best if each.table is best[0].table]

    def _moves_and_forces(self, table: Table, picks: Picks) -> tuple[Table, list[Series] | None]:
        """Return the table with its roles, and its shears unless they must be found by case."""
        others = [self._partners[table]] if table in self._partners and not picks.shear else []
        if picks.shear_file:
            others = self._read(picks.shear_file)
        elif picks.shear and table.having("case") and not table.named(picks.shear):
            others = [t for t in self.every_table() if t.having("case") and t.named(picks.shear)]
            others = _closest(table, others)
        if others and is_bare(others[0]) and unknown_columns(others[0]) and not picks.shear:
            chosen, shear = opensees.paired(
                picked(table, DISPLACEMENT, picks.displacement), others[0]
            )
            return chosen, [shear]
        if others:
            having = [t for t in others if not picks.shear or t.named(picks.shear)] or others
            forces = [each for t in having for each in shears(picked(t, SHEAR, picks.shear))]
            forces.sort(key=lambda each: -each.rank)
            return inferred(picked(table, DISPLACEMENT, picks.displacement)), forces
        if is_bare(table) and not picks.displacement and opensees.lacks_partner(table):
            folder = [f for f in self.failures if PurePosixPath(f).parent == _folder(table)]
            broken = [
                str(self.failures[f])
                for f in folder
                if f.lower().endswith(".out") or opensees.named_as_reactions(f)
            ]
            raise InputError(
                f"{table.grid.source}: this looks like one recorder of a pair, displacements and "
                'reactions, but the other was not found. Name the reactions under "Shear file" on '
                "sheet Curves.",
                *broken,
            )
        table = inferred(
            picked(picked(table, DISPLACEMENT, picks.displacement), SHEAR, picks.shear)
        )
        return table, shears(table) or None

    def _curves(self, table: Table, picks: Picks) -> list[Found]:
        if table in self._partners.values() and not picks.displacement:
            return []
        table, forces = self._moves_and_forces(table, picks)
        by_case = defaultdict(list)
        for series in displacements(table):
            by_case[series.case].append(series)
        if (
            table.having("spectral", "acceleration")
            and not (by_case and forces)
            and not table.having("case")
        ):
            raise InputError(
                f"{table.grid.source}: this is an ADRS diagram or a spectrum, not a capacity "
                "curve; an ADRS curve is already divided by Γ. Export base shear against "
                "displacement."
            )
        found = []
        for case, moves in by_case.items():
            own = [each for each in forces or [] if not case or fold(each.case) in (fold(case), "")]
            own = own or (self._outside_shears(table, case) if case else [])
            found += curves_of_case(moves, own, picks.axis, picks.joint)
        if by_case and not found and any(map(has_only_envelopes, self.every_table())):
            raise InputError(f"{table.grid.source}: the base shear has no steps. {_ENVELOPES}")
        if by_case and not found:
            raise InputError(
                f"{table.grid.source}: there are displacements, but no base shear for them"
                f"{f' at the joint {picks.joint}' * bool(picks.joint)}. Export the base reactions "
                'too, or fill "Shear column" or "Shear file" on sheet Curves.'
            )
        if len(by_case) > 1:
            largest = max(abs(each.v.reach()) for each in found)
            found = [each for each in found if abs(each.v.reach()) >= NO_PUSH * largest]
        return found

    def contents(self, file: str, picks: Picks | None = None) -> Contents:
        """Return a file's curves; raise if the file itself cannot be read."""
        picks = picks or Picks()
        if (file, picks) in self._contents:
            return self._contents[file, picks]
        tables = self._read(file)
        sheets = list(dict.fromkeys(table.grid.sheet for table in tables))
        if picks.sheet and any(sheets):
            tables = [t for t in tables if fold(t.grid.sheet) == fold(picks.sheet)]
            if not tables:
                cure = suggestion(picks.sheet, sheets)
                raise InputError(f'{file}: no sheet "{picks.sheet}" holds a table. {cure}')
        contents = self._contents[file, picks] = Contents([], [])
        for table in tables:
            try:
                contents.curves.extend(self._curves(table, picks))
            except InputError as error:
                contents.reasons.append(str(error))
        return contents

    def why_no_curve(self, file: str, contents: Contents) -> str:
        """Return the message for a file that gives no curve."""
        if contents.reasons:
            return "\n".join(contents.reasons)
        tables = self.tables[file]
        if any(map(has_only_envelopes, tables)):
            cure = _ENVELOPES
        elif any(table.having("step type") and table.having("case") for table in tables):
            cure = "Export the pushover cases step by step, with displacements."
        elif any(table.having(SHEAR) for table in tables):
            cure = "It has forces, but no displacements for them."
        else:
            cure = (
                "Export displacement and base shear for every step, or name their columns on "
                "sheet Curves."
            )
        return f"{file}: no curve in this file. {cure}"
