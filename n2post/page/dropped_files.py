"""Dropped files: which are taken, and why the others are not."""

import re
from collections.abc import Mapping
from pathlib import Path, PurePosixPath

from n2post.errors import InputError
from n2post.exports.files import read_start
from n2post.exports.files.discovery import is_left_out, may_be_export
from n2post.exports.files.grid import MOST_BYTES, too_large
from n2post.exports.files.stored import Stored, bytes_of, size_of
from n2post.resources import PROJECT

MOST_UNSAVED_BYTES = 5 * MOST_BYTES
LONGEST_NAME = 200  # bytes; most file systems take 255
_NOT_ON_WINDOWS = re.compile(
    r'[<>:"\\|?*\x00-\x1f]|^$|[. ]$|^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)', re.IGNORECASE
)


def _names_in(folder: Path) -> list[str]:
    return [path.name for path in folder.iterdir()] if folder.is_dir() else []


def check_name(folder: Path, file: str) -> None:
    """Raise unless a run would find a file of this relative name, inside the job's folder."""
    path = PurePosixPath(file)
    if any(_NOT_ON_WINDOWS.search(x) or len(x.encode()) > LONGEST_NAME for x in file.split("/")):
        raise InputError(f"{file}: not taken, since no file may be named so. Rename it.")
    if path.name.casefold() == PROJECT:
        raise InputError(f"{file}: not taken. To use this workbook, open the folder that it is in.")
    if not may_be_export(path.name):
        raise InputError(
            f"{file}: not taken, since it is hidden, or is no workbook or table such as xlsx, csv, "
            "txt, out or s2k. Accelerograms go into the job's folder records."
        )
    is_outside = not (folder / file).resolve().is_relative_to(folder.resolve())
    is_unread = any(is_left_out(Path(p), _names_in(folder / p)) for p in path.parents)
    if is_outside or is_unread or any((folder / p).is_file() for p in path.parents):
        raise InputError(f"{file}: not taken, since no export is read from there. Drop it alone.")


def check_size(file: str, size: int, held: Mapping[str, bytes]) -> None:
    if size > MOST_BYTES:
        raise too_large(file, f"{size / 1e6:,.0f} MB", "200 MB")
    if size + sum(map(len, held.values())) > MOST_UNSAVED_BYTES:
        raise InputError(
            f"{file}: not taken, since 1 GB of files is unsaved. Save, and drop it again."
        )


def is_new(folder: Path, file: str, data: bytes, held: Mapping[str, bytes]) -> bool:
    """Return False if this very file is there, and raise if another has its name in any case.

    Under a second name, a new export would stand beside the old one, which would go on counting.
    """
    read_start(data, file)
    path = PurePosixPath(file)
    taken: dict[str, Stored] = {name.casefold(): held[name] for name in held}
    for name in _names_in(folder / path.parent):
        taken[str(path.with_name(name)).casefold()] = folder / path.parent / name
    other = taken.get(file.casefold())
    if other is None:
        return True
    if size_of(other) == len(data) and bytes_of(other) == data:
        return False
    cure = (
        "undo the earlier drop" if isinstance(other, bytes) else f"copy it over the one in {folder}"
    )
    raise InputError(
        f"{file}: not taken, since another file has that name, and that one still counts. If yours "
        f"is a newer export, {cure}; if it is of another case, rename it."
    )
