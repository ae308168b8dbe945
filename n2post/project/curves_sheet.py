"""The rows of the Curves sheet, in the matcher's terms."""

import posixpath
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from n2post.errors import InputError, nearest
from n2post.exports.curves.found_curve import Units
from n2post.exports.programs.reading import Picks, degrees_of_freedom
from n2post.matching.listed_rows import Listing
from n2post.project.definition import CurvesRow
from n2post.project.reader import Row
from n2post.resources import PROJECT

_AFTER_SUFFIX = re.compile(r"(?:(?<=\.\w{3})|(?<=\.\w{4}))\s*\+")
_UNIT_COLUMNS = ("Displacement unit", "Shear unit")
_FILE_LIKENESS = 0.8
"""The exports of a job are named alike, so only a name this close (1 is the same) is offered."""


def _comparable(file: str) -> str:
    return unicodedata.normalize("NFC", file).casefold()


def split_files(typed: str) -> list[str]:
    """Split a sum of files only after a suffix, since a name may hold a plus: Push+X.out."""
    return [term.strip() for term in _AFTER_SUFFIX.split(typed) if term]


def _units(row: Row) -> Units:
    places = [row.cells[name].place for name in _UNIT_COLUMNS if name in row.cells]
    cells = " and ".join(places[:1] + [place.rpartition(" ")[2] for place in places[1:]])
    where = cells or f"{PROJECT}, sheet Curves"
    return Units(
        length=row.values.get("Displacement unit"),
        force=row.values.get("Shear unit"),
        cure=f'Fill "Displacement unit" and "Shear unit" in {where}.',
        overrule=True,
    )


class Listings:
    """`faults` has the case and the message of each missing file or bad cell."""

    def __init__(self, rows: Sequence[CurvesRow], folder: Path, found: Sequence[str]) -> None:
        self._folder, self._found = folder, found
        self._known = {_comparable(file): file for file in found} | {file: file for file in found}
        self.faults: list[tuple[str, str]] = []
        self.files: list[str] = []
        self.rows = [self._listing(row) for row in rows]

    def _resolved(self, typed: str) -> str:
        """Return a listed file's name here, as Windows would find it."""
        file = posixpath.normpath(typed.strip('"').replace("\\", "/"))
        return self._known.get(file) or self._known.get(_comparable(file), file)

    def _file(self, typed: str, place: str, case: str) -> str:
        file = self._resolved(typed)
        self.files.append(file)
        if file not in self._known and not posixpath.isfile(self._folder / file):
            meant = nearest(typed, self._found, _FILE_LIKENESS)
            hint = f' The nearest name is "{meant}".' if meant else ""
            cure = f"Put it in the folder, or correct or remove the row.{hint}"
            self.faults.append((case, f'{place}: there is no file "{typed}". {cure}'))
        return file

    def _beside(self, file: str, typed: str) -> str:
        """A bare name may mean the file in the same subfolder."""
        near = self._resolved(posixpath.join(posixpath.dirname(file), typed))
        return near if self._resolved(typed) not in self._known and near in self._known else typed

    def _shear_files(self, row: Row, file: str, case: str) -> tuple[str, ...]:
        typed = row.values.get("Shear file", "")
        terms = [typed] if self._resolved(typed) in self._known else split_files(typed)
        names = [self._beside(file, term) for term in terms]
        return tuple(self._file(name, row.place("Shear file"), case) for name in names)

    def _dofs(self, row: Row, case: str) -> tuple[int, ...]:
        try:
            return degrees_of_freedom(row.values.get("Degrees of freedom", ""))
        except InputError as error:
            self.faults.append((case, f"{row.place('Degrees of freedom')}: {error}"))
            return ()

    def _listing(self, listed: CurvesRow) -> Listing:
        row, case, level = listed
        values = row.values
        file = self._file(values["File"], row.place("File"), case)
        picks = Picks(
            sheet=values.get("Sheet"),
            displacement=values.get("Displacement column"),
            shear=values.get("Shear column"),
            shear_files=self._shear_files(row, file, case),
            joint=values.get("Joint"),
            dofs=self._dofs(row, case),
            is_listed=True,
        )
        return Listing(
            place=row.place("File"),
            file=file,
            case=case,
            level=level,
            export_case=values.get("Export case"),
            picks=picks,
            units=_units(row),
        )
