"""A job's folder: its workbook, exports and records, read once."""

import hashlib
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from n2post.cells import fold
from n2post.errors import InputError
from n2post.exports.collection import Exports
from n2post.exports.files import LARGE_BYTES, read_grids, read_start
from n2post.exports.files.discovery import discover, named
from n2post.exports.files.stored import Stored, size_of, stream_of
from n2post.exports.programs.own_workbooks import is_project
from n2post.exports.records import read_record, record_files
from n2post.matching.assignment import Assignment
from n2post.model import Job, Record, Settings
from n2post.project.curves_sheet import Listings
from n2post.project.definition import Definition
from n2post.resources import PROJECT, REPORT_TEMPLATE, RESULTS

_NEARLY_PROJECT = re.compile(r"project(\.(xls[xmb]?|ods))+", re.IGNORECASE)

Snapshot = dict[Path, tuple[int, int]]


def existing_folder(path: Path) -> Path:
    """Return a job's folder, given it or its workbook."""
    if _NEARLY_PROJECT.fullmatch(path.name) and path.is_file():
        return path.parent
    if not path.is_dir():
        raise InputError(f"{path}: there is no such folder. Name the folder with the exports.")
    return path


def workbook_in(folder: Path) -> Path | None:
    """Return the folder's project.xlsx, whatever the case of its name."""
    return next((p for p in sorted(folder.iterdir()) if p.name.casefold() == PROJECT), None)


def _misnamed_workbooks(folder: Path) -> list[str]:
    """Return the cure for each project workbook that was saved as project.ods or the like."""
    cures = []
    for path in sorted(folder.iterdir()):
        if _NEARLY_PROJECT.fullmatch(path.name) and path.name.casefold() != PROJECT:
            with suppress(InputError):
                if any(is_project(grid.book) for grid in read_grids(path, path.name)):
                    cure = (
                        f'Rename it to {PROJECT}; where Windows hides extensions, to "project"'
                        if path.suffix.lower() == ".xlsx"
                        else f"Open it, and save it as an Excel workbook named {PROJECT}"
                    )
                    cures.append(f"{path.name} is not read: only {PROJECT} is. {cure}.")
    return cures


def refuse_misnamed_workbook(folder: Path) -> None:
    if cures := _misnamed_workbooks(folder):
        raise InputError(*cures)


def snapshot(folder: Path, listed: Collection[str] = ()) -> Snapshot:
    """Return the size and time of each input. Results and Excel's lock files are none."""
    files = [folder / file for file in (*discover(folder).files, *listed)]
    found = {}
    with suppress(OSError):  # the folder itself may be away for a while
        files += [*record_files(folder), workbook_in(folder) or folder / PROJECT]
    for path in [*files, folder / REPORT_TEMPLATE]:
        with suppress(OSError, ValueError):
            status = path.stat()
            found[path] = status.st_size, status.st_mtime_ns
    return found


def results_folder(folder: Path, inputs: Collection[str]) -> Path:
    """Return results/ in the letter case that it has, unless sheet Curves lists a file there."""
    found = named(folder, RESULTS)
    return folder / RESULTS if any(file.startswith(f"{found.name}/") for file in inputs) else found


def read_project(folder: Path) -> bytes:
    """Return the bytes of a job's workbook."""
    workbook = workbook_in(folder)
    if workbook is None:
        refuse_misnamed_workbook(folder)
        raise InputError(f'{folder} has no {PROJECT}. Write one with "n2post init".')
    read_start(workbook, PROJECT)
    return workbook.read_bytes()


class Folder:
    """Completes the definitions of one folder, without reading an export twice.

    `held` has the bytes of files that count in place of those on disk, the workbook among them.
    """

    def __init__(self, path: Path, held: Mapping[str, bytes]) -> None:
        self.path, self._held = path, held
        found, self._warnings = discover(path)
        self.files = sorted({*found, *held} - {PROJECT})
        self._warnings += _misnamed_workbooks(path)
        self._checksums: dict[str, str] = {}
        self._exports: dict[tuple[str | None, frozenset[str]], Exports] = {}

    def _stored(self, file: str) -> Stored:
        return self._held.get(file, self.path / file)

    def _checksum(self, file: str) -> str:
        if file not in self._checksums:
            with stream_of(self._stored(file)) as stream:
                self._checksums[file] = hashlib.file_digest(stream, "sha256").hexdigest()
        return self._checksums[file]

    def _is_read_unasked(self, file: str) -> bool:
        with suppress(OSError):
            return file in self.files and size_of(self._stored(file)) < LARGE_BYTES
        return False

    def exports(self, decimal: str | None = None, listed: Collection[str] = ()) -> Exports:
        """Return the folder's exports, and those that sheet Curves lists elsewhere."""
        wanted = frozenset(file for file in listed if not self._is_read_unasked(file))
        if (decimal, wanted) not in self._exports:
            stored = {file: self._stored(file) for file in (*self.files, *listed)}
            self._exports[decimal, wanted] = Exports(stored, decimal, wanted)
        return self._exports[decimal, wanted]

    def listings(self, definition: Definition) -> Listings:
        return Listings(definition.listings, self.path, self.files)

    def assignment(self, job: Job, listings: Listings) -> Assignment:
        exports = self.exports(job.settings.decimal_mark, listings.files)
        assignment = Assignment(job, exports, listings.faults)
        assignment.add_listed(listings.rows)
        assignment.add_unlisted(self.files, set(listings.files))
        return assignment

    def _records(self, settings: Settings, warnings: list[str]) -> dict[str, Record]:
        records: dict[str, Record] = {}
        for path in record_files(self.path):
            file = path.relative_to(self.path).as_posix()
            twin = next((f for f, r in records.items() if fold(r.name) == fold(path.stem)), None)
            try:
                record = read_record(
                    path, file, settings.record_unit, settings.decimal_mark, settings.record_step
                )
                if twin:
                    raise InputError(f"{file} and {twin} have the same name. Rename one.")
                records[file] = record
            except InputError as error:
                warnings.append(f"Left out of the time history: {error}")
        return records

    def complete(self, definition: Definition) -> Job:
        """Return the job with its curves and records, or raise all the mistakes at once."""
        listings = self.listings(definition)
        if definition.problems:
            raise InputError(*definition.problems, *(message for _, message in listings.faults))
        warnings = [*definition.job.warnings, *self._warnings]
        records = self._records(definition.job.settings, warnings)
        assignment = self.assignment(replace(definition.job, warnings=tuple(warnings)), listings)
        job = assignment.job()
        used = [*self._held.keys() & {PROJECT}, *sorted(assignment.files_used), *records]
        checksums = {file: self._checksum(file) for file in used}
        return replace(job, records=tuple(records.values()), checksums=checksums)
