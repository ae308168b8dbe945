"""A job's folder: its workbook, exports and records, read once."""

import hashlib
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from n2post.cells import fold
from n2post.errors import InputError
from n2post.exports.collection import Exports
from n2post.exports.files import read_grids
from n2post.exports.files.discovery import discover
from n2post.exports.programs.own import is_project
from n2post.exports.records import read_record, record_files
from n2post.matching.assignment import Assignment
from n2post.model import Job, Record, Settings
from n2post.project.book import read_book
from n2post.project.definition import Definition
from n2post.project.listings import Listings
from n2post.resources import PROJECT

_NEARLY_PROJECT = re.compile(r"project(\.(xls[xmb]?|ods))+", re.IGNORECASE)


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


class Folder:
    """Completes the definitions of one folder, without reading an export twice."""

    def __init__(self, path: Path) -> None:
        self.path = existing_folder(path)
        workbook = workbook_in(self.path)
        if workbook is None:
            refuse_misnamed_workbook(self.path)
            raise InputError(f'{self.path} has no {PROJECT}. Write one with "n2post init".')
        self.book = read_book(workbook)
        self._checksums = {PROJECT: self._checksum(workbook.name)}
        self._files, self._warnings = discover(self.path)
        self._warnings += _misnamed_workbooks(self.path)
        self._exports: dict[str | None, Exports] = {}

    def _checksum(self, file: str) -> str:
        with (self.path / file).open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()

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
        listings = Listings(definition.listings, self.path, self._files)
        if definition.problems:
            raise InputError(*definition.problems, *(message for _, message in listings.faults))
        warnings = [*definition.job.warnings, *self._warnings]
        records = self._records(definition.job.settings, warnings)
        job = replace(definition.job, warnings=tuple(warnings))
        decimal = job.settings.decimal_mark
        if decimal not in self._exports:
            paths = {file: self.path / file for file in (*self._files, *listings.files)}
            self._exports[decimal] = Exports(paths, decimal, set(listings.files))
        assignment = Assignment(job, self._exports[decimal], listings.faults)
        assignment.add_listed(listings.rows)
        assignment.add_unlisted(self._files, set(listings.files))
        job = assignment.job()
        used = [PROJECT, *sorted(assignment.files_used), *records]
        self._checksums |= {f: self._checksum(f) for f in used if f not in self._checksums}
        checksums = {file: self._checksums[file] for file in used}
        return replace(job, records=tuple(records.values()), checksums=checksums)
