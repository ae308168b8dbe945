"""A set of exports, read once, with displacements paired to forces across them."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from n2post.cells import fold
from n2post.errors import InputError, listed, suggestion
from n2post.exports import programs
from n2post.exports.building import Building, describe
from n2post.exports.curves.choose_curve import curves_of_case
from n2post.exports.curves.found_curve import Found
from n2post.exports.curves.groups import has_only_envelopes
from n2post.exports.curves.series import Series, added
from n2post.exports.curves.whole_shear import checked
from n2post.exports.files.stored import Stored
from n2post.exports.open_tables import open_tables
from n2post.exports.programs import opensees
from n2post.exports.programs.partners import closest
from n2post.exports.programs.reading import Picks, Reading, Siblings, columns_named
from n2post.exports.tables.table import Table
from n2post.progress import track

NO_PUSH = 1e-3
"""A case whose shear stays under this share of its table's largest is gravity, not a push."""
_ENVELOPES = (
    "The export holds only envelopes (Max and Min). Export the pushover cases with the output "
    "option Step-by-Step, not Envelopes. If that gives no steps, set each load case's Results "
    "Saved to Multiple States, and run it again."
)


class Contents(NamedTuple):
    """A file's curves, what its tables are, and the faults of those that could not be read."""

    curves: list[Found]
    readings: list[Reading]
    faults: list[str]

    @property
    def is_idle(self) -> bool:
        """Whether a reader knows the file, and knows that it holds no curve."""
        known = [each.idle_kind for each in self.readings if each.table.columns or each.idle_kind]
        return bool(known) and all(known) and not self.faults

    @property
    def has_only_envelopes(self) -> bool:
        return any(has_only_envelopes(each.table) for each in self.readings if not each.idle_kind)

    def other_use(self, gives_shears: bool) -> str:
        """Return what the file gives besides curves."""
        building = describe(self.readings)
        gives = {
            "base shears": gives_shears,
            "masses": building.masses,
            "heights": building.heights,
            "mode shapes": building.shapes,
        }
        return ", ".join(name for name, found in gives.items() if found)

    def why_no_curve(self, file: str) -> str:
        if self.faults:
            return "\n".join(self.faults)
        advice = next((each.advice for each in self.readings if each.advice), "")
        if self.is_idle:
            kinds = [each.idle_kind for each in self.readings if each.idle_kind]
            cure = f"It is {listed(list(dict.fromkeys(kinds)), 3)}. {advice}"
        elif self.has_only_envelopes:
            cure = _ENVELOPES
        elif any(each.forces for each in self.readings):
            cure = "It has forces, but no displacements for them."
        else:
            cure = advice or (
                "Export displacement and base shear for every step, or name their columns, or a "
                '"Shear file", on sheet Curves.'
            )
        return f"{file}: no curve in this file. {cure}"


def _summed(forces: Sequence[Series]) -> list[Series]:
    """Return one sum for each case and storey: the user has named the columns or files to add."""
    terms = defaultdict(list)
    for each in forces:
        terms[fold(each.case), each.storey, each.joint].append(each)
    return [added(parts) for parts in terms.values()]


class Exports:
    """`paths` gives each file's place by its name in messages; the `wanted` are read whole."""

    def __init__(
        self, paths: Mapping[str, Stored], decimal: str | None = None, wanted: Collection[str] = ()
    ) -> None:
        self.tables: dict[str, list[Table]] = {}
        self.failures: dict[str, InputError] = {}
        self._contents: dict[tuple[str, Picks], Contents] = {}
        self._readings: dict[tuple[Table, Picks], list[Reading]] = {}
        self._folders = defaultdict[str, Siblings](lambda: Siblings([], {}))
        for file in track(list(paths), "Reading exports"):
            folder = self._folders[file.rpartition("/")[0]]
            try:
                self.tables[file] = open_tables(
                    paths[file], file, decimal, is_wanted=file in wanted
                )
                folder.tables += self.tables[file]
            except InputError as error:
                self.failures[file] = folder.failures[file] = error

    def _tables_of(self, file: str) -> list[Table]:
        if file in self.failures:
            raise self.failures[file]
        return self.tables[file]

    def _tables_having(self, *roles: str) -> list[Table]:
        return [t for tables in self.tables.values() for t in tables if t.having(*roles)]

    def _read(self, table: Table, picks: Picks) -> list[Reading]:
        if (table, picks) not in self._readings:
            siblings = self._folders[table.grid.file.rpartition("/")[0]]
            self._readings[table, picks] = programs.read(table, picks, siblings)
        return self._readings[table, picks]

    @cached_property
    def readings(self) -> list[Reading]:
        """Those of every table that names load cases, storeys or joints."""
        found = []
        for table in self._tables_having("case", "storey", "joint"):
            with suppress(InputError):
                found += self._read(table, Picks())
        return [each for each in found if not each.idle_kind]

    @cached_property
    def building(self) -> Building:
        return describe(self.readings)

    @cached_property
    def building_read_backwards(self) -> Building:
        """The later table wins, so an old export beside a new one shows in one of the orders."""
        return describe(reversed(self.readings))

    @cached_property
    def _shears_by_case(self) -> dict[str, list[Series]]:
        found = defaultdict(list)
        for reading in self.readings:
            for series in reading.forces:
                if series.case:
                    found[fold(series.case)].append(series)
        return found

    def _shears_of_case(self, table: Table, case: str) -> list[Series]:
        options = self._shears_by_case.get(fold(case), [])
        nearest = closest(table, list(dict.fromkeys(series.table for series in options)))
        options = [series for series in options if series.table in nearest]
        best = [each for each in options if each.rank == max(other.rank for other in options)]
        sizes: dict[Table, float] = defaultdict(float)
        for each in best:
            sizes[each.table] = max(sizes[each.table], abs(each.reach()))
        if len(set(sizes.values())) > 1:
            raise InputError(
                f'{table.grid.source}: the base shear of "{case}" is in both '
                f"{' and '.join(each.grid.source for each in sizes)}, and they differ. Remove the "
                'old one, or name the right one under "Shear file" on sheet Curves.'
            )
        return [each for each in best if each.table is best[0].table]

    def _named_forces(self, tables: Sequence[Table], picks: Picks) -> list[Series]:
        """Return the forces of the best of these tables, in the columns that the user names."""
        having = [t for t in tables if not picks.shear or columns_named(t, picks.shear)] or tables
        own = Picks(shear=picks.shear, is_listed=True)
        options = [r.forces for table in having for r in self._read(table, own) if r.forces]
        options.sort(key=lambda forces: -forces[0].rank)
        if picks.shear:
            options = [_summed(forces) for forces in options]
        return [each for forces in options for each in forces]

    def _with_named_shear(self, table: Table, picks: Picks) -> list[Reading]:
        """Return a table's readings, with their forces from wherever the user says."""
        shear = picks.shear
        if picks.shear_files:
            sources = [self._tables_of(file) for file in picks.shear_files]
            if paired := opensees.read_with(table, picks, [tables[0] for tables in sources]):
                return paired
        elif shear and table.having("case") and not columns_named(table, shear):
            cased = self._tables_having("case")
            sources = [closest(table, [t for t in cased if columns_named(t, shear)]) or [table]]
        else:
            readings = self._read(table, picks)
            return [r._replace(forces=_summed(r.forces)) if shear else r for r in readings]
        forces = [each for tables in sources for each in self._named_forces(tables, picks)]
        forces = _summed(forces) if len(sources) > 1 else forces
        return [r._replace(forces=forces) for r in self._read(table, picks._replace(shear=None))]

    def _curves(self, reading: Reading, picks: Picks) -> list[Found]:
        table = reading.table
        by_case = defaultdict(list)
        for series in reading.moves:
            by_case[series.case].append(series)
        found = []
        for case, moves in by_case.items():
            own = [f for f in reading.forces if not case or fold(f.case) in (fold(case), "")]
            if case and not own:
                storeys = self.building.above_ground
                own = [checked(each, moves, storeys) for each in self._shears_of_case(table, case)]
            found += curves_of_case(moves, own, picks.axis, picks.joint)
        if by_case and not found and any(has_only_envelopes(r.table) for r in self.readings):
            raise InputError(f"{table.grid.source}: the base shear has no steps. {_ENVELOPES}")
        if by_case and not found:
            joint = f" at the joint {picks.joint}" if picks.joint else ""
            raise InputError(
                f"{table.grid.source}: there are displacements, but no base shear for them{joint}. "
                'Export the base reactions too, or fill "Shear column" or "Shear file" on sheet '
                "Curves."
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
        tables = self._tables_of(file)
        sheets = list(dict.fromkeys(table.grid.sheet for table in tables if table.columns))
        if picks.sheet and any(sheets):
            tables = [t for t in tables if t.columns and fold(t.grid.sheet) == fold(picks.sheet)]
            if not tables:
                cure = suggestion(picks.sheet, sheets)
                raise InputError(f'{file}: no sheet "{picks.sheet}" holds a table. {cure}')
        contents = self._contents[file, picks] = Contents(curves=[], readings=[], faults=[])
        for table in tables:
            try:
                for reading in self._with_named_shear(table, picks if table.columns else Picks()):
                    contents.readings.append(reading)
                    contents.curves.extend(self._curves(reading, picks))
            except InputError as error:
                contents.faults.append(str(error))
        return contents
